package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Layout;
import dev.solenoid.flow.Balance;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.model.Problem;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarSolver;
import java.util.Arrays;
import java.util.List;

/**
 * Measures the changes between {@link PseudoStep.Point}s as vectors, whose length is the root mean
 * square over each field's size. A flow counts only if it has inertia, since it otherwise follows
 * from the scalars. All methods that compute are collective.
 */
final class Changes {
  /** Changes below this share of a scalar's level, over the tolerance, are round-off. */
  private static final double ROUND_OFF = 1e-13;

  /** A flow that carries so little beside diffusion is as good as at rest. */
  private static final double LEAST_PECLET = 1e-2;

  private final Spaces spaces;
  private final boolean withFlow;
  private final double[] levels;
  private final double[] floors;
  private final double volume;
  private final double diffusiveSpeed;
  private final double length;
  private double[] sizes = {};
  private double speed;

  Changes(Problem problem, List<ScalarData> data, boolean withFlow) {
    this.withFlow = withFlow;
    spaces = problem.physics().spaces();
    Parts parts = spaces.parts();
    levels = problem.carried().means();
    floors = ScalarSolver.reach(data, levels);
    Arrays.setAll(
        floors,
        s ->
            Math.max(
                floors[s],
                ROUND_OFF * Math.abs(levels[s]) / problem.statement().options().tolerance()));
    volume = parts.volume();
    length = parts.greatestLength();
    diffusiveSpeed = ScalarSolver.diffusiveSpeed(spaces, problem.scalars());
  }

  /** The time in which a flow, or else the slowest diffusion, crosses the mesh. */
  double crossingTime(State flow) {
    return length / Math.max(diffusiveSpeed, speedOf(flow));
  }

  private double speedOf(State flow) {
    return Arrays.stream(Balance.meanSpeeds(spaces, flow.unknowns().facets())).max().orElseThrow();
  }

  /**
   * Takes the sizes from a point.
   *
   * @param growth the factor by which fields that start from nothing are yet to grow
   */
  void scaleBy(PseudoStep.Point point, double growth) {
    sizes = point.scalars().spreads(levels);
    Arrays.setAll(
        sizes,
        s ->
            Math.max(
                floors[s] > 0 && floors[s] >= sizes[s] ? floors[s] : growth * sizes[s],
                Double.MIN_NORMAL));
    speed = withFlow ? Math.max(growth * speedOf(point.flow()), LEAST_PECLET * diffusiveSpeed) : 0;
  }

  /** Each scalar's. Not collective. */
  double[] sizes() {
    return sizes;
  }

  /** This rank's part. Not collective. */
  double[] between(PseudoStep.Point from, PseudoStep.Point to) {
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    CellField cells = to.scalars().cells();
    int ofScalars = cells.start(mesh.cellCount(), 0);
    double[] vector =
        Storage.doubles(
            ofScalars + (withFlow ? (long) mesh.facets().ownedCount() * layout.normalModes() : 0));
    for (int k = 0; k < mesh.cellCount() * sizes.length; k++) {
      double share = Math.sqrt(spaces.parts().cellVolume(k / sizes.length) / volume);
      for (int i = k * cells.modes(); i < (k + 1) * cells.modes(); i++) {
        vector[i] =
            share
                * (cells.coefficients()[i] - from.scalars().cells().coefficients()[i])
                / sizes[k % sizes.length];
      }
    }
    for (int facet = 0; facet < mesh.facets().ownedCount() && withFlow; facet++) {
      double share =
          Math.sqrt(spaces.parts().cellVolume(mesh.facetCell(facet, 0)) / volume) / speed;
      for (int r = 0, at = facet * layout.blockSize(); r < layout.normalModes(); r++) {
        vector[ofScalars + facet * layout.normalModes() + r] =
            share
                * (to.flow().unknowns().facets()[at + r] - from.flow().unknowns().facets()[at + r]);
      }
    }
    return vector;
  }

  double dot(double[] one, double[] other) {
    return spaces
        .mesh()
        .communicator()
        .sum(Kernels.get().dot(one, 0, other, 0, one.length - Storage.PADDING));
  }

  double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }
}
