package dev.solenoid.distributed;

import dev.solenoid.graph.MeshPartition;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Seams;
import dev.solenoid.mesh.Simplices;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The messages that carry the pieces of a mesh to their ranks. Each is a series of sections, a
 * length and then that many numbers; {@link #pack} and {@link #unpack} list them in order.
 */
final class Parcels {
  private final LongArrayList[] parcels;
  private final int[] sectionStart;

  private Parcels(int parts) {
    parcels = new LongArrayList[parts];
    sectionStart = new int[parts];
    for (int part = 0; part < parts; part++) {
      parcels[part] = new LongArrayList();
      parcels[part].add(0);
    }
  }

  /** One parcel for each part, even for an empty one. */
  static Int2ObjectMap<long[]> pack(Mesh mesh, int[] components, MeshPartition partition) {
    int[] eachCell = new int[mesh.cellCount()];
    Arrays.setAll(eachCell, cell -> cell);
    Copies cells = new Copies(eachCell.length, eachCell, 1, partition);
    Copies vertices = new Copies(mesh.vertexCount(), mesh.cells(), mesh.dimension() + 1, partition);
    Copies facets = copies(mesh.facets(), partition);

    Parcels out = new Parcels(partition.parts());
    out.addCoordinates(mesh, vertices);
    out.addCells(mesh, vertices, partition);
    out.addCurvature(mesh, partition);
    out.addSeams(mesh.seams(), facets);
    out.addGaps(mesh, facets);
    out.addCellValues(eachCell, partition);
    out.addCellValues(components, partition);
    out.addGroups(mesh.facetGroups(), facets);
    out.addGroups(mesh.cellGroups(), cells);
    out.addShared(vertices);
    out.addShared(copies(mesh.edges(), partition));
    out.addShared(facets);

    Int2ObjectMap<long[]> byRank = new Int2ObjectOpenHashMap<>();
    for (int part = 0; part < partition.parts(); part++) {
      byRank.put(part, out.parcels[part].toLongArray());
    }
    return byRank;
  }

  static Piece unpack(long[] parcel, Outline outline) {
    LongBuffer in = LongBuffer.wrap(parcel);
    double[] coordinates = doubles(section(in));
    Mesh mesh = Mesh.adopt(outline.dimension(), coordinates, ints(section(in)));
    mesh = mesh.withCurvature(readCurvature(section(in), outline, mesh.cellCount()));
    mesh = mesh.withSeams(readSeams(section(in), outline, mesh.facetCount()));
    mesh = mesh.withGaps(readGaps(section(in), mesh.facetCount()));
    long[] keys = section(in);
    int[] components = ints(section(in));
    Groups facetGroups = readGroups(in, outline.facetGroups());
    Groups cellGroups = readGroups(in, outline.cellGroups());
    SortedMap<Integer, int[]> vertices = readShared(in);
    SortedMap<Integer, int[]> edges = readShared(in);
    SortedMap<Integer, int[]> facets = readShared(in);

    List<Border> borders = new ArrayList<>();
    int[] none = {};
    for (Map.Entry<Integer, int[]> shared : vertices.entrySet()) {
      int rank = shared.getKey();
      borders.add(
          new Border(
              rank,
              shared.getValue(),
              edges.getOrDefault(rank, none),
              facets.getOrDefault(rank, none)));
    }
    return new Piece(mesh.withGroups(facetGroups, cellGroups), keys, components, borders);
  }

  private static Copies copies(Simplices kind, MeshPartition partition) {
    return new Copies(kind.count(), kind.ofCells(), kind.perCell(), partition);
  }

  private void addCoordinates(Mesh mesh, Copies vertices) {
    for (int vertex = 0; vertex < mesh.vertexCount(); vertex++) {
      for (int copy = vertices.first(vertex); copy < vertices.first(vertex + 1); copy++) {
        for (int axis = 0; axis < mesh.dimension(); axis++) {
          parcels[vertices.part(copy)].add(Double.doubleToLongBits(mesh.coordinate(vertex, axis)));
        }
      }
    }
    endSection();
  }

  private void addCells(Mesh mesh, Copies vertices, MeshPartition partition) {
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = partition.part(cell);
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        parcels[part].add(vertices.localIn(part, mesh.cellVertex(cell, corner)));
      }
    }
    endSection();
  }

  /** Each curved cell's number in its part, and then its shifts. */
  private void addCurvature(Mesh mesh, MeshPartition partition) {
    int[] cellsSoFar = new int[parcels.length];
    for (int cell = 0; cell < mesh.cellCount() && !mesh.curvature().isNone(); cell++) {
      int part = partition.part(cell);
      double[] shifts = mesh.curvature().shifts(cell);
      if (shifts != null) {
        parcels[part].add(cellsSoFar[part]);
        for (double shift : shifts) {
          parcels[part].add(Double.doubleToLongBits(shift));
        }
      }
      cellsSoFar[part]++;
    }
    endSection();
  }

  private static Curvature readCurvature(long[] section, Outline outline, int cellCount) {
    LagrangeShape shape = new LagrangeShape(outline.dimension(), outline.degree());
    int length = 1 + shape.size() * shape.dimension();
    double[] @Nullable [] shifts = new double[section.length == 0 ? 0 : cellCount][];
    for (int start = 0; start < section.length; start += length) {
      shifts[(int) section[start]] =
          doubles(Arrays.copyOfRange(section, start + 1, start + length));
    }
    return new Curvature(shape, shifts);
  }

  /** Each periodic facet's number in its part, and then its pair. */
  private void addSeams(Seams seams, Copies facets) {
    for (int facet = 0; facet < facets.entityCount(); facet++) {
      if (seams.pair(facet) >= 0) {
        LongArrayList parcel = parcels[facets.part(facets.first(facet))];
        parcel.add(facets.local(facets.first(facet)));
        parcel.add(seams.pair(facet));
      }
    }
    endSection();
  }

  private static Seams readSeams(long[] section, Outline outline, int facetCount) {
    long[] pairs = new long[section.length == 0 ? 0 : facetCount];
    Arrays.fill(pairs, -1);
    for (int k = 0; k < section.length; k += 2) {
      pairs[(int) section[k]] = section[k + 1];
    }
    return new Seams(outline.periods(), outline.pairCount(), pairs);
  }

  /** Each round facet's number in its part, and then its gap. */
  private void addGaps(Mesh mesh, Copies facets) {
    for (int facet : mesh.facetsWithGaps()) {
      LongArrayList parcel = parcels[facets.part(facets.first(facet))];
      parcel.add(facets.local(facets.first(facet)));
      parcel.add(Double.doubleToLongBits(mesh.gap(facet)));
    }
    endSection();
  }

  private static double[] readGaps(long[] section, int facetCount) {
    double[] gaps = new double[section.length == 0 ? 0 : facetCount];
    for (int k = 0; k < section.length; k += 2) {
      gaps[(int) section[k]] = Double.longBitsToDouble(section[k + 1]);
    }
    return gaps;
  }

  private void addCellValues(int[] values, MeshPartition partition) {
    for (int cell = 0; cell < values.length; cell++) {
      parcels[partition.part(cell)].add(values[cell]);
    }
    endSection();
  }

  private void addGroups(Groups groups, Copies copies) {
    for (String key : groups.keys()) {
      for (int member : groups.members(key)) {
        for (int copy = copies.first(member); copy < copies.first(member + 1); copy++) {
          parcels[copies.part(copy)].add(copies.local(copy));
        }
      }
      endSection();
    }
  }

  /** Tells each copy of every other: that part in the high half, its own number in the low. */
  private void addShared(Copies copies) {
    for (int entity = 0; entity < copies.entityCount(); entity++) {
      int first = copies.first(entity);
      int end = copies.first(entity + 1);
      for (int copy = first; copy < end; copy++) {
        for (int other = first; other < end; other++) {
          if (other != copy) {
            long pair = (long) copies.part(other) << Integer.SIZE | copies.local(copy);
            parcels[copies.part(copy)].add(pair);
          }
        }
      }
    }
    endSection();
  }

  /** Fills in the length of the open section of every parcel, and opens the next. */
  private void endSection() {
    for (int part = 0; part < parcels.length; part++) {
      LongArrayList parcel = parcels[part];
      parcel.set(sectionStart[part], parcel.size() - sectionStart[part] - 1L);
      sectionStart[part] = parcel.size();
      parcel.add(0);
    }
  }

  private static Groups readGroups(LongBuffer in, Groups named) {
    return named.map(none -> ints(section(in)));
  }

  private static SortedMap<Integer, int[]> readShared(LongBuffer in) {
    long[] pairs = section(in);
    Arrays.sort(pairs);
    SortedMap<Integer, int[]> byRank = new TreeMap<>();
    int start = 0;
    for (int end = 1; end <= pairs.length; end++) {
      int rank = (int) (pairs[start] >> Integer.SIZE);
      if (end == pairs.length || pairs[end] >> Integer.SIZE != rank) {
        byRank.put(rank, ints(Arrays.copyOfRange(pairs, start, end)));
        start = end;
      }
    }
    return byRank;
  }

  private static long[] section(LongBuffer in) {
    long[] values = new long[(int) in.get()];
    in.get(values);
    return values;
  }

  private static int[] ints(long[] values) {
    int[] lowHalves = new int[values.length];
    for (int i = 0; i < values.length; i++) {
      lowHalves[i] = (int) values[i];
    }
    return lowHalves;
  }

  private static double[] doubles(long[] bits) {
    double[] values = new double[bits.length];
    for (int i = 0; i < bits.length; i++) {
      values[i] = Double.longBitsToDouble(bits[i]);
    }
    return values;
  }
}
