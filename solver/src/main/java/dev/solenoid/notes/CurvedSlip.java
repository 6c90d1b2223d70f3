package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.problem.Surface;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The note on slip along a curve of flat facets. The fluid may pass through neither facet at a
 * bend, so it stops there, and the wall acts more like one without slip the better the flow is
 * resolved. Facets that are themselves curved follow the wall, and get no note.
 */
final class CurvedSlip {
  /** A sharper bend is a true corner. */
  private static final double SHARPEST = Math.toRadians(42);

  /** A bend is two normals and the number of its boundary. */
  private static final int BEND = 7;

  private CurvedSlip() {}

  /** Collective. */
  static Optional<String> note(StokesProblem problem) {
    List<Boundary> slip =
        problem.boundaries().stream()
            .filter(boundary -> boundary.condition().type() == BoundaryCondition.Type.SLIP)
            .toList();
    if (slip.isEmpty()) {
      return Optional.empty();
    }
    DistributedMesh mesh = problem.mesh();
    // Only rank 0 gets any bends, in an order that does not depend on the ranks.
    SortedSet<double[]> bends = new TreeSet<>(Arrays::compare);
    for (double[] received :
        mesh.communicator()
            .exchangeDoubles(Int2ObjectMaps.singleton(0, bends(mesh, slip)))
            .values()) {
      for (int at = 0; at < received.length; at += BEND) {
        bends.add(Arrays.copyOfRange(received, at, at + BEND));
      }
    }
    long[] curved = curved(bends, slip.size());
    mesh.communicator().allReduce(curved, curved.length, Reduction.MAX);
    List<String> names =
        IntStream.range(0, curved.length)
            .filter(b -> curved[b] > 0)
            .mapToObj(b -> slip.get(b).name())
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Slip on the curved %s cannot be had with flat facets: the bends between them hold back the fluid that crosses them, and more so with refinement or a higher order. Curve the wall, with a higher-order mesh or with smooth = true on the boundary; that takes order 2 or more, and the scheme mcs or mcs-gradient. If you know the velocity there, you can give that instead."
                .formatted(Phrases.boundaries(names)));
  }

  /** This rank's distinct bends. Collective. */
  private static double[] bends(DistributedMesh mesh, List<Boundary> slip) {
    Surface surface =
        new Surface(
            mesh, slip.stream().flatMapToInt(b -> Arrays.stream(flatFacets(mesh, b))).toArray());
    SortedSet<double[]> bends = new TreeSet<>(Arrays::compare);
    for (int b = 0; b < slip.size(); b++) {
      for (int facet : flatFacets(mesh, slip.get(b))) {
        for (int corner = 0; corner < mesh.dimension(); corner++) {
          double[][] normals = surface.normalsAt(facet, corner);
          if (!Arrays.equals(normals[0], normals[1])
              && Surface.angle(normals[0], normals[1]) < SHARPEST) {
            double[] bend = Arrays.copyOf(normals[0], BEND);
            System.arraycopy(normals[1], 0, bend, 3, 3);
            bend[BEND - 1] = b;
            bends.add(bend);
          }
        }
      }
    }
    return bends.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private static int[] flatFacets(DistributedMesh mesh, Boundary boundary) {
    return Arrays.stream(boundary.facets()).filter(facet -> !Surface.isBent(mesh, facet)).toArray();
  }

  /** 1 for each boundary with a bend that is part of a curve. */
  private static long[] curved(Collection<double[]> bends, int boundaries) {
    record Link(int first, int second, int boundary) {}
    NormalGraph graph = new NormalGraph();
    List<Link> links = new ArrayList<>();
    for (double[] bend : bends) {
      int first = graph.direction(Arrays.copyOfRange(bend, 0, 3));
      int second = graph.direction(Arrays.copyOfRange(bend, 3, 6));
      graph.link(first, second);
      links.add(new Link(first, second, (int) bend[BEND - 1]));
    }
    long[] curved = new long[boundaries];
    for (Link link : links) {
      if (curved[link.boundary()] == 0 && graph.isCurveBetween(link.first(), link.second())) {
        curved[link.boundary()] = 1;
      }
    }
    return curved;
  }
}
