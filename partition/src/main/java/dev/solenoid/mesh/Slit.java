package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Opens a mesh along some interior facets, so that each becomes two exterior ones. A vertex gets a
 * copy for each set of its cells that the slit separates. That leaves the vertices of a free rim
 * single, so a facet with only such corners is first divided round its centre, with its two cells.
 */
public final class Slit {
  private final Mesh mesh;
  private final int d;
  private final DoubleArrayList coordinates;

  /** The new vertex at each corner of each old cell. */
  private final int[] corners;

  /** By the old cell's corner opposite, the new vertex at the centre of a divided facet. */
  private final Int2IntOpenHashMap centres = new Int2IntOpenHashMap();

  private Slit(Mesh mesh) {
    this.mesh = mesh;
    d = mesh.dimension();
    coordinates = new DoubleArrayList(mesh.coordinates());
    corners = mesh.cells();
  }

  /** The opened mesh, in which each group has both sides of its facets. Exterior facets stay. */
  public static Mesh open(Mesh mesh, BitSet facets) {
    Slit slit = new Slit(mesh);
    slit.separateVertices(facets);
    facets.stream().filter(facet -> !mesh.isExterior(facet)).forEach(slit::divideIfJoined);
    return slit.build();
  }

  private void separateVertices(BitSet open) {
    BitSet onSlit = new BitSet();
    open.stream()
        .filter(facet -> !mesh.isExterior(facet))
        .forEach(
            facet ->
                IntStream.range(0, d).forEach(c -> onSlit.set(mesh.facets().vertex(facet, c))));
    BitSet done = new BitSet();
    BitSet taken = new BitSet();
    for (int slot = 0; slot < corners.length; slot++) {
      int vertex = mesh.cellVertex(slot / (d + 1), slot % (d + 1));
      if (onSlit.get(vertex) && !done.get(slot)) {
        flood(slot, vertex, taken.get(vertex) ? addMeanOf(vertex) : vertex, open, done);
        taken.set(vertex);
      }
    }
  }

  /** Gives a copy to all cells round a vertex that can be reached without crossing the slit. */
  private void flood(int first, int vertex, int copy, BitSet open, BitSet done) {
    IntArrayList stack = IntArrayList.of(first);
    done.set(first);
    while (!stack.isEmpty()) {
      int slot = stack.popInt();
      int cell = slot / (d + 1);
      corners[slot] = copy;
      for (int corner = 0; corner <= d; corner++) {
        int next = mesh.neighbour(cell, corner);
        if (next >= 0
            && corner != slot % (d + 1)
            && !open.get(mesh.facets().ofCell(cell, corner))) {
          int nextSlot = slotOf(next, c -> mesh.cellVertex(next, c) == vertex);
          if (!done.get(nextSlot)) {
            done.set(nextSlot);
            stack.add(nextSlot);
          }
        }
      }
    }
  }

  private void divideIfJoined(int facet) {
    int[] vertices = facetCorners(opposite(facet, 0));
    if (Arrays.equals(vertices, facetCorners(opposite(facet, 1)))) {
      centres.put(opposite(facet, 0), addMeanOf(vertices));
      centres.put(opposite(facet, 1), addMeanOf(vertices));
      int cell = mesh.facetCell(facet, 0);
      double[] shift =
          mesh.curvature().shiftAt(cell, weightsOf(cell, centres.get(opposite(facet, 0))));
      for (int i = coordinates.size() - 2 * d; i < coordinates.size(); i++) {
        coordinates.set(i, coordinates.getDouble(i) + shift[i % d]);
      }
    }
  }

  private int addMeanOf(int... vertices) {
    for (int axis = 0; axis < d; axis++) {
      double sum = 0;
      for (int vertex : vertices) {
        sum += coordinates.getDouble(vertex * d + axis);
      }
      coordinates.add(sum / vertices.length);
    }
    return coordinates.size() / d - 1;
  }

  private int slotOf(int cell, IntPredicate corner) {
    return cell * (d + 1) + IntStream.rangeClosed(0, d).filter(corner).findFirst().orElseThrow();
  }

  private int opposite(int facet, int side) {
    int cell = mesh.facetCell(facet, side);
    return slotOf(cell, corner -> mesh.facets().ofCell(cell, corner) == facet);
  }

  private int[] facetCorners(int opposite) {
    int first = opposite - opposite % (d + 1);
    return IntStream.rangeClosed(first, first + d)
        .filter(slot -> slot != opposite)
        .map(slot -> corners[slot])
        .toArray();
  }

  /** The simplex, or its pieces if it holds a whole facet that is divided. */
  private Stream<int[]> divide(int[] simplex, int opposite) {
    if (!centres.containsKey(opposite)) {
      return Stream.of(simplex);
    }
    IntSet facet = new IntOpenHashSet(facetCorners(opposite));
    if (Arrays.stream(simplex).filter(facet::contains).count() < d) {
      return Stream.of(simplex);
    }
    return Arrays.stream(facetCorners(opposite))
        .mapToObj(
            old ->
                Arrays.stream(simplex)
                    .map(vertex -> vertex == old ? centres.get(opposite) : vertex)
                    .toArray());
  }

  private Mesh build() {
    IntArrayList cells = new IntArrayList(corners.length);
    int[] firstPiece = new int[mesh.cellCount() + 1];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      List<int[]> pieces =
          List.of(Arrays.copyOfRange(corners, cell * (d + 1), (cell + 1) * (d + 1)));
      for (int slot = cell * (d + 1); slot < (cell + 1) * (d + 1); slot++) {
        int opposite = slot;
        if (centres.containsKey(slot)) {
          pieces = pieces.stream().flatMap(piece -> divide(piece, opposite)).toList();
        }
      }
      for (int[] piece : pieces) {
        Arrays.sort(piece);
        cells.addElements(cells.size(), piece);
      }
      firstPiece[cell + 1] = firstPiece[cell] + pieces.size();
    }
    Mesh opened = Mesh.adopt(d, coordinates.toDoubleArray(), cells.toIntArray());
    Groups ofFacets =
        mesh.facetGroups()
            .map(
                members ->
                    Arrays.stream(members).flatMap(facet -> sidesOf(facet, opened)).toArray());
    Groups ofCells =
        mesh.cellGroups()
            .map(
                members ->
                    Arrays.stream(members)
                        .flatMap(cell -> IntStream.range(firstPiece[cell], firstPiece[cell + 1]))
                        .toArray());
    return opened
        .withGroups(ofFacets, ofCells)
        .withNotes(mesh.notes())
        .withCurvature(curvatureOf(opened, firstPiece));
  }

  private Curvature curvatureOf(Mesh opened, int[] firstPiece) {
    if (mesh.curvature().isNone()) {
      return mesh.curvature();
    }
    MeshCheck.run(opened, cell -> "the mesh, after opening a curved baffle");
    Bends bends = new Bends(opened, mesh.curvature().shape().degree());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int whole = cell;
      for (int piece = firstPiece[cell];
          piece < firstPiece[cell + 1] && mesh.curvature().isCurved(cell);
          piece++) {
        double[][] places = new double[d + 1][];
        for (int corner = 0; corner <= d; corner++) {
          places[corner] = weightsOf(cell, opened.cellVertex(piece, corner));
        }
        bends.fitCell(piece, shares -> shiftInPiece(whole, places, shares));
      }
    }
    return bends.curvature();
  }

  /** The barycentric coordinates of a new vertex in an old cell. */
  private double[] weightsOf(int cell, int vertex) {
    double[] weights = new double[d + 1];
    for (int corner = 0; corner <= d; corner++) {
      int slot = cell * (d + 1) + corner;
      if (corners[slot] == vertex) {
        weights[corner] = 1;
      } else if (centres.getOrDefault(slot, -1) == vertex) {
        Arrays.fill(weights, 1.0 / d);
        weights[corner] = 0;
      }
    }
    return weights;
  }

  private double[] shiftInPiece(int cell, double[][] places, double[] shares) {
    double[] weights = new double[d + 1];
    double[] ofCorners = new double[d];
    for (int corner = 0; corner <= d; corner++) {
      double[] shift = mesh.curvature().shiftAt(cell, places[corner]);
      for (int i = 0; i <= d; i++) {
        weights[i] += shares[corner] * places[corner][i];
      }
      for (int x = 0; x < d; x++) {
        ofCorners[x] += shares[corner] * shift[x];
      }
    }
    double[] shift = mesh.curvature().shiftAt(cell, weights);
    Arrays.setAll(shift, x -> shift[x] - ofCorners[x]);
    return shift;
  }

  private IntStream sidesOf(int facet, Mesh opened) {
    return IntStream.range(0, mesh.isExterior(facet) ? 1 : 2)
        .map(side -> opposite(facet, side))
        .flatMap(slot -> divide(facetCorners(slot), slot).mapToInt(opened.facets()::find));
  }
}
