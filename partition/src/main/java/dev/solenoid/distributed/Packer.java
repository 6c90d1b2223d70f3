package dev.solenoid.distributed;

import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;

/** Puts the cells of a piece into {@link Parcel}s. Not collective. */
final class Packer {
  private final Piece piece;
  private final Mesh mesh;
  private final int corners;
  private final Memberships ofFacets;
  private final Memberships ofCells;

  /** Each vertex's place in the parcel that is being packed, or -1. */
  private final int[] places;

  /**
   * The groups of each member, as chains through {@code entries}: a group's index, then the next.
   */
  private record Memberships(int[] first, IntArrayList entries) {
    static Memberships of(Groups groups, int count) {
      Memberships all = new Memberships(new int[count], new IntArrayList());
      Arrays.fill(all.first, -1);
      List<String> keys = groups.keys();
      for (int group = 0; group < keys.size(); group++) {
        for (int member : groups.members(keys.get(group))) {
          all.entries.add(group);
          all.entries.add(all.first[member]);
          all.first[member] = all.entries.size() - 2;
        }
      }
      return all;
    }

    void write(int member, int place, LongArrayList out) {
      for (int at = first[member]; at >= 0; at = entries.getInt(at + 1)) {
        add(out, place, entries.getInt(at));
      }
    }
  }

  Packer(Piece piece) {
    this.piece = piece;
    mesh = piece.mesh();
    corners = mesh.dimension() + 1;
    ofFacets = Memberships.of(mesh.facetGroups(), mesh.facetCount());
    ofCells = Memberships.of(mesh.cellGroups(), mesh.cellCount());
    places = new int[mesh.vertexCount()];
    Arrays.fill(places, -1);
  }

  Parcel pack(int[] cells) {
    int[] vertices = verticesOf(cells);
    int d = mesh.dimension();
    long[] keys = new long[vertices.length];
    long[] coordinates = new long[vertices.length * d];
    for (int i = 0; i < vertices.length; i++) {
      places[vertices[i]] = i;
      keys[i] = piece.vertices().places()[vertices[i]];
      for (int axis = 0; axis < d; axis++) {
        coordinates[i * d + axis] = Double.doubleToLongBits(mesh.coordinate(vertices[i], axis));
      }
    }
    LongArrayList entries = new LongArrayList(cells.length * (Parcel.LINEAGE + corners));
    LongArrayList curved = new LongArrayList();
    LongArrayList seams = new LongArrayList();
    LongArrayList gaps = new LongArrayList();
    LongArrayList facetGroups = new LongArrayList();
    LongArrayList cellGroups = new LongArrayList();
    for (int place = 0; place < cells.length; place++) {
      writeCell(cells[place], entries);
      writeShifts(cells[place], place, curved);
      writeSides(cells[place], place, seams, gaps, facetGroups);
      ofCells.write(cells[place], place, cellGroups);
    }
    for (int vertex : vertices) {
      places[vertex] = -1;
    }
    return new Parcel(
        keys,
        coordinates,
        entries.toLongArray(),
        curved.toLongArray(),
        seams.toLongArray(),
        gaps.toLongArray(),
        facetGroups.toLongArray(),
        cellGroups.toLongArray());
  }

  private int[] verticesOf(int[] cells) {
    IntArrayList found = new IntArrayList();
    for (int cell : cells) {
      for (int corner = 0; corner < corners; corner++) {
        int vertex = mesh.cellVertex(cell, corner);
        if (places[vertex] < 0) {
          places[vertex] = 0;
          found.add(vertex);
        }
      }
    }
    int[] vertices = found.toIntArray();
    Arrays.sort(vertices);
    return vertices;
  }

  private void writeCell(int cell, LongArrayList out) {
    out.add(piece.cells().keys()[cell]);
    add(out, piece.cells().components()[cell], piece.cells().halvings()[cell]);
    for (int corner = 0; corner < corners; corner++) {
      out.add(places[mesh.cellVertex(cell, corner)]);
    }
  }

  private void writeShifts(int cell, int place, LongArrayList out) {
    double[] shifts = mesh.curvature().shifts(cell);
    if (shifts != null) {
      out.add(place);
      for (double shift : shifts) {
        out.add(Double.doubleToLongBits(shift));
      }
    }
  }

  private void writeSides(
      int cell, int place, LongArrayList seams, LongArrayList gaps, LongArrayList groups) {
    for (int corner = 0; corner < corners; corner++) {
      int facet = mesh.facets().ofCell(cell, corner);
      int side = place * corners + corner;
      if (mesh.seams().pair(facet) >= 0) {
        add(seams, side, mesh.seams().pair(facet));
      }
      if (mesh.gap(facet) != 0) {
        add(gaps, side, Double.doubleToLongBits(mesh.gap(facet)));
      }
      ofFacets.write(facet, side, groups);
    }
  }

  private static void add(LongArrayList out, long first, long second) {
    out.add(first);
    out.add(second);
  }
}
