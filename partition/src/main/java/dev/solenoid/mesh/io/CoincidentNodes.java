package dev.solenoid.mesh.io;

import dev.solenoid.mesh.Mesh;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds boundary vertices that lie on one another, as where two parts were meshed separately. */
final class CoincidentNodes {
  /** Vertices coincide within this fraction of the shortest edge at either. */
  private static final double TOLERANCE = 1e-4;

  /** At most 1 long, and oblique, so that the vertices of a flat wall spread out along it. */
  private static final double[] SWEEP = {0.7548776662, 0.5698402910, 0.3247179572};

  private CoincidentNodes() {}

  /** A contact for each vertex that lies on a later one. */
  static List<Contact> find(Mesh mesh) {
    double[] reach = reaches(mesh);
    int[] order = IntStream.range(0, reach.length).filter(v -> Double.isFinite(reach[v])).toArray();
    double[] along = new double[reach.length];
    for (int vertex : order) {
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        along[vertex] += SWEEP[axis] * (mesh.coordinate(vertex, axis) - mesh.coordinate(0, axis));
      }
    }
    IntArrays.quickSort(order, (a, b) -> Double.compare(along[a], along[b]));
    double[] points = mesh.coordinates();
    int[] cells = aCellOfEachVertex(mesh);
    List<Contact> found = new ArrayList<>();
    for (int i = 0; i < order.length; i++) {
      int a = order[i];
      for (int j = i + 1; j < order.length && along[order[j]] - along[a] <= reach[a]; j++) {
        if (distance(mesh, a, order[j]) <= Math.min(reach[a], reach[order[j]])) {
          found.add(Contact.at(points, a, mesh.dimension(), cells[a], cells[order[j]]));
          break;
        }
      }
    }
    return found;
  }

  /** How near another vertex must be to coincide; infinite for interior vertices. */
  private static double[] reaches(Mesh mesh) {
    double[] reach = new double[mesh.vertexCount()];
    Arrays.fill(reach, Double.POSITIVE_INFINITY);
    BitSet onBoundary = new BitSet();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      for (int corner = 0; corner < mesh.dimension() && mesh.isExterior(facet); corner++) {
        onBoundary.set(mesh.facets().vertex(facet, corner));
      }
    }
    // Interior edges count too: the two faces of a thin layer are near, but rightly apart.
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        int a = mesh.cellVertex(cell, corner);
        for (int step = 1; step <= mesh.dimension() && onBoundary.get(a); step++) {
          int b = mesh.cellVertex(cell, (corner + step) % (mesh.dimension() + 1));
          reach[a] = Math.min(reach[a], TOLERANCE * distance(mesh, a, b));
        }
      }
    }
    return reach;
  }

  private static double distance(Mesh mesh, int a, int b) {
    double sum = 0;
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      double difference = mesh.coordinate(a, axis) - mesh.coordinate(b, axis);
      sum += difference * difference;
    }
    return Math.sqrt(sum);
  }

  private static int[] aCellOfEachVertex(Mesh mesh) {
    int[] cells = new int[mesh.vertexCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        cells[mesh.cellVertex(cell, corner)] = cell;
      }
    }
    return cells;
  }
}
