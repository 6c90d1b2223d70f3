package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Freudenthal's division of a simplex into equal ones, between equally spaced nodes. Immutable. */
public record Tiling(LagrangeShape nodes, List<int[]> pieces) {
  /** With so many steps along each edge. */
  public static Tiling of(int dimension, int steps) {
    LagrangeShape nodes = new LagrangeShape(dimension, steps);
    return new Tiling(
        nodes,
        between(
            IntStream.range(0, nodes.size())
                .mapToObj(
                    node ->
                        IntStream.rangeClosed(0, dimension)
                            .map(corner -> nodes.steps(node, corner))
                            .toArray())
                .toList()));
  }

  /**
   * The nodes at the corners of each piece, turned as the whole is. Each is a path that takes every
   * step once, where step {@code a} moves a unit of weight from corner {@code a} to the next.
   *
   * @param lattice each node's barycentric coordinates times the number of steps
   */
  public static List<int[]> between(List<int[]> lattice) {
    List<List<Integer>> nodes =
        lattice.stream().map(node -> Arrays.stream(node).boxed().toList()).toList();
    List<int[]> cells = new ArrayList<>();
    for (int start = 0; start < nodes.size(); start++) {
      addPaths(nodes, List.of(start), List.of(), false, cells);
    }
    return cells;
  }

  /** The true places of the nodes on an exterior facet, with three coordinates each. */
  public double[][] placesOn(Mesh mesh, int facet) {
    int d = mesh.dimension();
    int cell = mesh.facetCell(facet, 0);
    double[] corners = mesh.cellCorners(cell, new double[d * (d + 1)]);
    double[][] places = new double[nodes.size()][];
    for (int node = 0; node < places.length; node++) {
      DoubleArrayList weights = DoubleArrayList.wrap(nodes.weights(node));
      weights.add(mesh.cornerOpposite(facet), 0);
      places[node] = Arrays.copyOf(mesh.curvature().shiftAt(cell, weights.toDoubleArray()), 3);
      for (int k = 0; k < corners.length; k++) {
        places[node][k % d] += weights.getDouble(k / d) * corners[k];
      }
    }
    return places;
  }

  private static void addPaths(
      List<List<Integer>> nodes,
      List<Integer> path,
      List<Integer> steps,
      boolean mirrored,
      List<int[]> cells) {
    int dimension = nodes.get(0).size() - 1;
    if (steps.size() == dimension) {
      List<Integer> corners = new ArrayList<>(path);
      Collections.swap(corners, 0, mirrored ? 1 : 0);
      cells.add(corners.stream().mapToInt(Integer::intValue).toArray());
    }
    for (int step = 0; step < dimension; step++) {
      List<Integer> next = new ArrayList<>(nodes.get(path.get(path.size() - 1)));
      next.set(step, next.get(step) - 1);
      next.set(step + 1, next.get(step + 1) + 1);
      if (!steps.contains(step) && next.get(step) >= 0) {
        // Each pair of steps that is out of order mirrors the cell.
        boolean turned = mirrored;
        for (int earlier : steps) {
          turned ^= earlier > step;
        }
        addPaths(nodes, joined(path, nodes.indexOf(next)), joined(steps, step), turned, cells);
      }
    }
  }

  private static List<Integer> joined(List<Integer> list, int last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
