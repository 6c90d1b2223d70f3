package dev.solenoid.study;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.InputException;
import dev.solenoid.measure.Resultant;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A boundary that moves as a whole. Its motions are the unit translations along the axes, and then
 * the unit rotations about them through its centre; in 2D, only that about z.
 *
 * @param centre the centroid of its true surface
 */
record RigidBody(String name, int dimension, double[] centre, double area, List<Sample> samples) {
  /** A flow rate below this share of speed times area is the error of the surface's shape. */
  private static final double LEAK = 1e-4;

  /** A quadrature point of this rank's part of the surface. */
  record Sample(int part, double area, double[] place, double[] normal) {}

  /** Collective. */
  static RigidBody of(String name, DistributedMesh mesh, int[] facets) {
    int d = mesh.dimension();
    Quadrature rule = Quadrature.of(d - 1, 4 * mesh.curvature().shape().degree());
    CellGeometry geometry = new CellGeometry(d);
    FacetPoint point = new FacetPoint();
    List<Sample> samples = new ArrayList<>();
    double[] sums = new double[4];
    for (int facet : facets) {
      int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
      for (int q = 0; q < rule.size(); q++) {
        point.moveTo(geometry, side, rule.points()[q]);
        double area = rule.weights()[q] * geometry.facet(side).measure() * point.stretch();
        double[] place = point.place().clone();
        double[] normal = point.normal().clone();
        samples.add(new Sample(mesh.component(mesh.facetCell(facet, 0)), area, place, normal));
        Arrays.setAll(sums, x -> sums[x] + area * (x < 3 ? place[x] : 1));
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    double[] centre = Arrays.stream(sums, 0, 3).map(moment -> moment / sums[3]).toArray();
    return new RigidBody(name, d, centre, sums[3], samples);
  }

  int motions() {
    return dimension * (dimension + 1) / 2;
  }

  private int axis(int motion) {
    return motion < dimension ? motion : dimension == 2 ? 2 : motion - 3;
  }

  /** What tables call a motion. */
  String label(int motion) {
    return name + (motion < dimension ? " along " : " about ") + "xyz".charAt(axis(motion));
  }

  private double velocity(int motion, int component, double[] place) {
    int axis = axis(motion);
    if (motion < dimension) {
      return component == axis ? 1 : 0;
    }
    int other = 3 - axis - component;
    return component == axis
        ? 0
        : (component == (axis + 2) % 3 ? 1 : -1) * (place[other] - centre[other]);
  }

  List<ScalarField> velocity(int motion) {
    return IntStream.range(0, dimension)
        .mapToObj(
            component ->
                motion < dimension
                    ? ScalarField.constant(velocity(motion, component, centre))
                    : (ScalarField)
                        (x, y, z) -> velocity(motion, component, new double[] {x, y, z}))
        .toList();
  }

  /** The force or torque of a flow that works against each motion. */
  DoubleStream resistance(Resultant load) {
    double[] torque = load.torque().about(centre);
    return IntStream.range(0, motions())
        .mapToDouble(motion -> 0 - (motion < dimension ? load.force() : torque)[axis(motion)]);
  }

  /** The mean over the surface of the product of two motions' velocities. Collective. */
  double[][] products(Communicator communicator) {
    int n = motions();
    double[] sums = new double[n * n];
    for (Sample sample : samples) {
      for (int k = 0; k < n * n * dimension; k++) {
        int pair = k / dimension;
        sums[pair] +=
            sample.area()
                / area
                * velocity(pair / n, k % dimension, sample.place())
                * velocity(pair % n, k % dimension, sample.place());
      }
    }
    communicator.allReduce(sums, sums.length, Reduction.SUM);
    return IntStream.range(0, n)
        .mapToObj(i -> Arrays.copyOfRange(sums, i * n, (i + 1) * n))
        .toArray(double[][]::new);
  }

  /** Refuses a motion that would change the volume of an enclosed fluid. Collective. */
  void requireRoomToMove(Spaces spaces) {
    for (int motion = 0; motion < motions(); motion++) {
      double[] sums = new double[2 * spaces.parts().count()];
      for (Sample sample : samples) {
        double[] velocity = new double[3];
        for (int x = 0; x < dimension; x++) {
          velocity[x] = velocity(motion, x, sample.place());
        }
        sums[2 * sample.part()] += sample.area() * Vectors.dot(velocity, sample.normal());
        sums[2 * sample.part() + 1] += sample.area() * Math.sqrt(Vectors.dot(velocity, velocity));
      }
      spaces.parts().sum(sums);
      for (int part = 0; part < spaces.parts().count(); part++) {
        if (spaces.isEnclosed(part) && Math.abs(sums[2 * part]) > LEAK * sums[2 * part + 1]) {
          throw new InputException(
              "the body \"%s\" cannot %s %s: that would change the volume of %s, which is enclosed. Make one of its boundaries a \"pressure\" outlet."
                  .formatted(
                      name,
                      motion < dimension ? "move along" : "turn about",
                      "xyz".charAt(axis(motion)),
                      spaces.parts().name(part)));
        }
      }
    }
  }
}
