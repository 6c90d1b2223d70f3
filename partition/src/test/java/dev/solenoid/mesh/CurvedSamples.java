package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Curved meshes for tests. */
public final class CurvedSamples {
  private CurvedSamples() {}

  /** The image under a cubic shear, which keeps volumes. */
  public static Mesh sheared(Mesh straight) {
    UnaryOperator<double[]> map =
        x -> {
          double[] image = x.clone();
          image[0] += 0.03 * x[1] * x[1] * (x[1] + x[x.length - 1]);
          return image;
        };
    Mesh mesh = moved(straight, map);
    Bends bends = new Bends(mesh, 3);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int own = cell;
      bends.fitCell(
          cell,
          weights -> {
            double[] shift = map.apply(place(straight, own, weights));
            double[] plain = place(mesh, own, weights);
            Arrays.setAll(shift, x -> shift[x] - plain[x]);
            return shift;
          });
    }
    return mesh.withCurvature(bends.curvature());
  }

  static Mesh moved(Mesh mesh, UnaryOperator<double[]> map) {
    int d = mesh.dimension();
    double[] all = mesh.coordinates();
    return mesh.withCoordinates(
        IntStream.range(0, mesh.vertexCount())
            .mapToObj(v -> map.apply(Arrays.copyOfRange(all, v * d, (v + 1) * d)))
            .flatMapToDouble(Arrays::stream)
            .toArray());
  }

  /** A quarter of a ring, or of a tube of length 1, from the radius 1 on. */
  static Mesh ring(int dimension, int along, int across, UnaryOperator<Double> height) {
    Mesh box =
        BoxMesh.of(
            Arrays.copyOf(new int[] {across, along, 2}, dimension),
            Arrays.copyOf(new double[] {1, Math.PI / 2, 1}, dimension));
    return moved(
        box,
        x -> {
          double[] image = x.clone();
          image[0] = (1 + height.apply(x[0])) * Math.cos(x[1]);
          image[1] = (1 + height.apply(x[0])) * Math.sin(x[1]);
          return image;
        });
  }

  static Mesh smoothed(Mesh mesh, int refinements, String... names) {
    BitSet facets = new BitSet();
    Arrays.stream(names)
        .flatMapToInt(n -> Arrays.stream(mesh.boundaryFacets(n)))
        .forEach(facets::set);
    return Curving.of(mesh, facets, refinements);
  }

  static double[] place(Mesh mesh, int cell, double[] weights) {
    double[] place = mesh.curvature().shiftAt(cell, weights);
    for (int corner = 0; corner < weights.length; corner++) {
      for (int x = 0; x < place.length; x++) {
        place[x] += weights[corner] * mesh.coordinate(mesh.cellVertex(cell, corner), x);
      }
    }
    return place;
  }

  /** All cells that have a node give it the same shift. */
  public static void assertConforms(Mesh mesh) {
    LagrangeShape shape = mesh.curvature().shape();
    int d = mesh.dimension();
    Map<List<Integer>, double[]> seen = new HashMap<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[] shifts = mesh.curvature().shifts(cell);
      for (int node = 0; node < shape.size(); node++) {
        List<Integer> key = new ArrayList<>();
        for (int corner = 0; corner <= d; corner++) {
          key.addAll(Collections.nCopies(shape.steps(node, corner), mesh.cellVertex(cell, corner)));
        }
        double[] shift =
            shifts == null ? new double[d] : Arrays.copyOfRange(shifts, node * d, (node + 1) * d);
        assertArrayEquals(seen.computeIfAbsent(key, any -> shift), shift, 0);
      }
    }
  }
}
