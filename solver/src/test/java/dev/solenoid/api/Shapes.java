package dev.solenoid.api;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.study.Flows;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Meshes that are images of the unit square or cube. */
final class Shapes {
  private Shapes() {}

  /** The box with {@code n} cells along each axis, and each vertex moved. */
  static Domain mapped(int d, int n, UnaryOperator<double[]> map) {
    return copies(d, n, 1, (copy, point) -> map.apply(point));
  }

  /** Where a copy has a vertex. */
  interface Placement {
    double[] of(int copy, double[] point);
  }

  /** Boxes that share no vertices. */
  static Domain copies(int d, int n, int count, Placement placement) {
    Mesh box = Flows.box(d, n);
    int vertices = box.vertexCount();
    double[] unit = box.coordinates();
    double[] coordinates = new double[count * unit.length];
    for (int vertex = 0; vertex < count * vertices; vertex++) {
      int at = vertex % vertices * d;
      double[] point = Arrays.copyOf(Arrays.copyOfRange(unit, at, at + d), 3);
      System.arraycopy(placement.of(vertex / vertices, point), 0, coordinates, vertex * d, d);
    }
    int[] one = box.cells();
    int[] cells = new int[count * one.length];
    Arrays.setAll(cells, k -> one[k % one.length] + k / one.length * vertices);
    return Domain.of(d, coordinates, cells);
  }

  /** The first {@code d} of three components. */
  static double[] vector(int d, double x, double y, double z) {
    return Arrays.copyOf(new double[] {x, y, z}, d);
  }
}
