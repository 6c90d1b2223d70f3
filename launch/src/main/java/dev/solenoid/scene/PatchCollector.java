package dev.solenoid.scene;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Tiling;
import dev.solenoid.mesh.Triples;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes each rank's boundary facets to rank 0, in a bounded number of patches. Where they are too
 * many, it merges the corners in each cell of a grid, and drops the facets that then have no area
 * (Rossignac and Borrel, 1993). The constructor and {@link #gather} are collective.
 */
final class PatchCollector {
  /** The page takes 4/3 of this, and a few megabytes for all else. */
  private static final double MOST_BYTES = 6e6;

  /** Up to so many facets are drawn in two steps along each edge; a twentieth as many in four. */
  private static final int MOST_DIVIDED = 30_000;

  /** The grid has at least so many cells each way, so that a thin channel keeps both its walls. */
  private static final int LEAST_CELLS = 8;

  /** The width of a 2D mesh's ribbon, as a share of the diagonal. */
  private static final double RIBBON = 0.006;

  private final Communicator communicator;
  private final int d;
  private final int width;
  private final Tiling tiling;
  private final int[] corners;
  private final int[] mirrored;
  private List<WallPatch> patches = new ArrayList<>();

  /**
   * @param facets the number that this rank will add
   * @param isLinear whether their shape and their fields are
   */
  PatchCollector(
      Communicator communicator, int dimension, int fields, int facets, boolean isLinear) {
    this.communicator = communicator;
    d = dimension;
    width = 3 + fields;
    long all = communicator.sum((long) facets);
    int steps =
        isLinear || all > Math.min(MOST_DIVIDED, mostPatches() / 2)
            ? 1
            : 20 * all > MOST_DIVIDED ? 2 : 4;
    tiling = Tiling.of(d - 1, steps);
    LagrangeShape nodes = tiling.nodes();
    corners =
        IntStream.range(0, d)
            .map(corner -> find(node -> nodes.steps(node, corner) == steps))
            .toArray();
    mirrored =
        IntStream.range(0, nodes.size())
            .map(
                image ->
                    find(
                        node ->
                            nodes.steps(node, 0) == nodes.steps(image, 1)
                                && nodes.steps(node, 1) == nodes.steps(image, 0)))
            .toArray();
  }

  private int find(IntPredicate test) {
    return IntStream.range(0, tiling.nodes().size()).filter(test).findFirst().orElseThrow();
  }

  /** Of the undivided kind. A node takes two bytes for each coordinate, and one for each field. */
  private double mostPatches() {
    return MOST_BYTES / (2 + (d == 2 ? 4 : 3) * (width + 3));
  }

  /** Where a facet's nodes are wanted. */
  Tiling tiling() {
    return tiling;
  }

  /** Takes a facet's nodes, and the corner of its cell that it lacks. */
  void add(int boundary, double[][] nodes, double[] apex) {
    double[] first = nodes[corners[0]];
    double[] normal =
        cross(
            minus(nodes[corners[1]], first),
            d == 2 ? new double[] {0, 0, 1} : minus(nodes[corners[2]], first));
    boolean facesIn = dot(normal, minus(apex, first)) > 0;
    patches.add(
        new WallPatch(
            boundary,
            facesIn
                ? Arrays.stream(mirrored).mapToObj(node -> nodes[node]).toArray(double[][]::new)
                : nodes));
  }

  /** Only rank 0's has any patches. */
  Patchwork gather() {
    Box box =
        Box.round(patches.stream().flatMap(patch -> Stream.of(patch.nodes()))).joined(communicator);
    double size = 0;
    List<WallPatch> all = patches;
    while (communicator.sum((long) patches.size()) > mostPatches()) {
      size = size == 0 ? box.diagonal() * Math.pow(mostPatches(), -1.0 / (d - 1)) / 8 : 1.25 * size;
      ToLongFunction<double[]> cell = grid(box, size);
      patches =
          all.stream()
              .filter(patch -> Stream.of(patch.nodes()).mapToLong(cell).distinct().count() == d)
              .toList();
    }
    List<WallPatch> gathered = sendToFirst();
    if (size > 0) {
      merge(gathered, grid(box, size));
    }
    if (d == 2) {
      return ribbon(gathered, size > 0, box);
    }
    return new Patchwork(
        gathered,
        tiling.pieces(),
        IntStream.range(0, tiling.nodes().size()).mapToObj(tiling.nodes()::weights).toList(),
        size > 0,
        box);
  }

  private static ToLongFunction<double[]> grid(Box box, double size) {
    return node -> {
      long cell = 0;
      for (int x = 0; x < 3; x++) {
        long cells = (long) Math.min(1 << 20, Math.max(LEAST_CELLS, box.extent(x) / size));
        cell = cell << 21 | (long) (cells * (node[x] - box.low()[x]) / box.extent(x));
      }
      return cell;
    };
  }

  private List<WallPatch> sendToFirst() {
    int count = tiling.nodes().size();
    DoubleArrayList own = new DoubleArrayList();
    for (WallPatch patch : communicator.rank() == 0 ? List.<WallPatch>of() : patches) {
      own.add(patch.boundary());
      Stream.of(patch.nodes()).forEach(node -> own.addElements(own.size(), node));
    }
    List<WallPatch> gathered = new ArrayList<>(communicator.rank() == 0 ? patches : List.of());
    for (double[] parcel :
        communicator.exchangeDoubles(Int2ObjectMaps.singleton(0, own.toDoubleArray())).values()) {
      for (int at = 0; at < parcel.length; at += 1 + count * width) {
        double[][] nodes = new double[count][];
        for (int node = 0; node < count; node++) {
          nodes[node] =
              Arrays.copyOfRange(parcel, at + 1 + node * width, at + 1 + (node + 1) * width);
        }
        gathered.add(new WallPatch((int) parcel[at], nodes));
      }
    }
    return gathered;
  }

  /** Moves the nodes of each cell to their mean, which closes the gaps. */
  private static void merge(List<WallPatch> patches, ToLongFunction<double[]> cell) {
    Map<Long, List<double[]>> byCell =
        patches.stream()
            .flatMap(patch -> Stream.of(patch.nodes()))
            .collect(Collectors.groupingBy(cell::applyAsLong));
    for (List<double[]> nodes : byCell.values()) {
      double[] mean = Triples.mean(nodes);
      nodes.forEach(node -> System.arraycopy(mean, 0, node, 0, 3));
    }
  }

  /** Each node gets a twin outside the fluid. */
  private Patchwork ribbon(List<WallPatch> lines, boolean isThinned, Box box) {
    int count = tiling.nodes().size();
    List<WallPatch> wide = new ArrayList<>();
    for (WallPatch line : lines) {
      double[][] nodes = Arrays.copyOf(line.nodes(), 2 * count);
      for (int node = 0; node < count; node++) {
        double[] along = minus(nodes[Math.min(node + 1, count - 1)], nodes[Math.max(node - 1, 0)]);
        nodes[count + node] = nodes[node].clone();
        System.arraycopy(
            plus(nodes[node], RIBBON * box.diagonal(), unit(cross(along, new double[] {0, 0, 1}))),
            0,
            nodes[count + node],
            0,
            2);
      }
      wide.add(new WallPatch(line.boundary(), nodes));
    }
    List<int[]> triangles =
        tiling.pieces().stream()
            .flatMap(
                ends ->
                    Stream.of(
                        new int[] {ends[0], count + ends[0], ends[1]},
                        new int[] {ends[1], count + ends[0], count + ends[1]}))
            .toList();
    return new Patchwork(
        wide, triangles, Collections.nCopies(2 * count, new double[] {1, 1, 1}), isThinned, box);
  }
}
