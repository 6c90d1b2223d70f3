package dev.solenoid.time;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.flow.Balance;
import dev.solenoid.model.Problem;
import dev.solenoid.model.Schedule;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarSolver;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The error of one step, by Milne's device: its distance from the extrapolation of the earlier
 * levels, over {@code a (t - t0)}. Here {@code a} is the new level's weight in the backward
 * difference, and {@code t0} the oldest level's time.
 *
 * <p>The error of the velocity is measured against its root mean square, and that of the {@link
 * Windkessels}' stores against the pressure. Both pass through zero, so neither counts for less
 * than a share of the greatest that it has had, or by its data is going to have. All methods are
 * collective.
 */
final class LocalError {
  static final double OF_THE_GREATEST = 0.25;

  /** A flow that starts from rest is measured by its size after this share of the run. */
  static final double HORIZON = 1e-3;

  /** A velocity below this share of what the pressure could drive is round-off. */
  private static final double NOISE = 1e-11;

  /**
   * A flow that the scalars drive, and that is so much slower than their diffusion, may be only
   * their round-off.
   */
  private static final double LEAST_PECLET = 1e-3;

  private final Spaces spaces;
  private final Schedule schedule;
  private final Signals signals;
  private final Windkessels windkessels;
  private final double[] viscosity;
  private final double[] cellSizes;
  private final double leastSpeed;

  /** So far. */
  private Sizes greatest = new Sizes(0, 0, 0);

  /** The last time at which the fluid had never moved; far back if it moves from the start. */
  private double restUntil;

  /**
   * The last step's distance from its extrapolation, in the mean normal velocity of each owned
   * facet.
   */
  private final double[] lastMiss;

  /** Those of the velocity, of the stores above their boundaries' values, and of the data. */
  private record Sizes(double speed, double stored, double strength) {}

  LocalError(Problem problem, Signals signals, Windkessels windkessels) {
    this.signals = signals;
    this.windkessels = windkessels;
    spaces = problem.physics().spaces();
    schedule = problem.statement().schedule();
    viscosity = problem.physics().viscosity();
    leastSpeed =
        problem.flowFollowsScalars()
            ? LEAST_PECLET * ScalarSolver.diffusiveSpeed(spaces, problem.scalars())
            : 0;
    lastMiss = new double[spaces.mesh().facets().ownedCount()];
    cellSizes =
        IntStream.range(0, viscosity.length)
            .mapToDouble(
                cell -> Math.pow(spaces.parts().cellVolume(cell), 1.0 / spaces.mesh().dimension()))
            .toArray();
  }

  /** The greatest so far, with those of another level. */
  private Sizes with(Sizes present) {
    return new Sizes(
        Math.max(greatest.speed(), present.speed()),
        Math.max(greatest.stored(), present.stored()),
        Math.max(greatest.strength(), present.strength()));
  }

  private Sizes sizesOf(Level level, double[] values) {
    return new Sizes(
        distance(level.flow(), null),
        windkessels.distance(level.stores(), values),
        signals.strength(level.time()));
  }

  void accept(Level level, double[] values) {
    greatest = with(sizesOf(level, values));
    restUntil =
        greatest.speed() == 0 ? level.time() : level.time() == 0 ? -schedule.end() : restUntil;
  }

  /**
   * The error over what the tolerance allows.
   *
   * @param share that of the distance which is the error
   * @param mass the multiple of the mass matrix in the step
   * @param solverError relative, if the solve was not made for this tolerance
   */
  double of(
      Level level,
      Level predicted,
      double[] values,
      double share,
      double mass,
      double solverError) {
    Sizes present = sizesOf(level, values);
    Sizes sizes = with(present);
    double early = HORIZON * schedule.end() / (level.time() - restUntil);
    double growth = Math.max(sizes.strength() > 0 ? 1 / sizes.strength() : 1, early);
    double speed = Math.max(present.speed(), OF_THE_GREATEST * growth * sizes.speed());
    double[] ofPressure = pressureAndItsSpeed(level.flow(), mass);
    double pressure =
        Math.max(
            Math.max(ofPressure[0], present.stored()),
            OF_THE_GREATEST
                * Math.max(growth, HORIZON * schedule.end() / level.time())
                * sizes.stored());
    double allowed = schedule.localError() + 3 * solverError;
    return share
        * Math.max(
            Balance.ratio(
                distance(level.flow(), predicted.flow()),
                allowed * Math.max(speed, leastSpeed) + NOISE * ofPressure[1]),
            Balance.ratio(
                windkessels.distance(level.stores(), predicted.stores()),
                allowed * pressure
                    + NOISE * windkessels.distance(values, new double[values.length])));
  }

  /**
   * Whether a step misses its extrapolation the other way than the last did, as no smooth flow
   * does.
   */
  boolean alternates(State flow, State predicted) {
    double product = 0;
    for (int facet = 0; facet < lastMiss.length; facet++) {
      int at = facet * spaces.layout().blockSize();
      double miss = flow.unknowns().facets()[at] - predicted.unknowns().facets()[at];
      product += miss * lastMiss[facet];
      lastMiss[facet] = miss;
    }
    return spaces.mesh().communicator().sum(product) < 0;
  }

  /**
   * The root mean square on the fastest connected part, up to a factor. It is that of the facets'
   * normal velocities: the tangential ones have no mass, so a short step leaves them inexact.
   */
  private double distance(State flow, @Nullable State other) {
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    double[] squares = new double[spaces.parts().count()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double sum = 0;
      for (int f = 0; f < layout.facets(); f++) {
        int first = mesh.cellFacet(cell, f) * layout.blockSize();
        for (int k = first; k < first + layout.normalModes(); k++) {
          double difference =
              flow.unknowns().facets()[k] - (other == null ? 0 : other.unknowns().facets()[k]);
          sum += difference * difference;
        }
      }
      squares[mesh.component(cell)] +=
          sum * spaces.parts().cellVolume(cell) / spaces.parts().volume(mesh.component(cell));
    }
    return Math.sqrt(Arrays.stream(spaces.parts().sum(squares)).max().orElse(0));
  }

  /** The root mean squares of the pressure, and of the speed that it could drive across a cell. */
  private double[] pressureAndItsSpeed(State flow, double mass) {
    double[] sums = new double[3];
    for (int cell = 0; cell < viscosity.length; cell++) {
      double pressure = flow.unknowns().pressures()[cell * spaces.layout().pressureModes()];
      double speed = pressure / (viscosity[cell] / cellSizes[cell] + mass * cellSizes[cell]);
      double volume = spaces.parts().cellVolume(cell);
      sums[0] += volume * pressure * pressure;
      sums[1] += volume * speed * speed;
      sums[2] += volume;
    }
    spaces.parts().sum(sums);
    return new double[] {Math.sqrt(sums[0] / sums[2]), Math.sqrt(sums[1] / sums[2])};
  }

  void keep(Ledger ledger) {
    double[] stored =
        ledger.numbers(greatest.speed(), greatest.stored(), greatest.strength(), restUntil);
    greatest = new Sizes(stored[0], stored[1], stored[2]);
    restUntil = stored[3];
  }
}
