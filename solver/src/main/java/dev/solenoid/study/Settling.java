package dev.solenoid.study;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.model.Problem;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarFaults;
import dev.solenoid.transport.ScalarState;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Finds the steady state that time would reach from some first scalars. It takes {@link
 * PseudoStep}s that follow the true course to a few percent, until they have nearly come to rest,
 * and then lets {@link Anderson} finish. That could end on an unstable state, such as conduction in
 * a layer that is heated from below. So the result is disturbed, and if that grows, the steps go on
 * from there.
 *
 * <p>An instance serves once, and all its methods are collective.
 */
final class Settling {
  /** Each of {@code solver.max_steps} allows so many steps, which are cheaper than Newton's. */
  private static final int STEPS_PER_STEP = 10;

  /** The first step over the crossing time, and that over the longest. */
  private static final double FIRST = 1e-4;

  /** The error that a step aims at, and that at which it is taken again. */
  private static final double AIM = 0.02;

  private static final double REFUSED = 0.15;
  private static final double MOST_GROWTH = 2;
  private static final double CUT = 0.6;
  private static final int MOST_REFUSALS = 20;

  /** Steps that turn back are too long, unless they shrink by this. */
  private static final double DAMPED = 0.6;

  /** The acceleration starts below this change in a step. */
  private static final double NEAR = 1e-2;

  /** It keeps so many steps, in at most this share of the heap. */
  private static final int DEPTH = 30;

  private static final double HEAP_SHARE = 0.15;

  /** It has failed if its best change is so many steps old. */
  private static final int PATIENCE = 25;

  /** The size of the disturbance, and the steps for which it is watched. */
  private static final double DISTURBANCE = 1e-4;

  private static final int WATCHED = 10;

  private final Problem problem;
  private final PseudoStep stepping;
  private final Changes changes;
  private final Monitor monitor;
  private final SharedHeap heap;
  private final double tolerance;
  private final long mostSteps;
  private PseudoStep.Point point;
  private double length;
  private double elapsed;
  private double change = 1;
  private int steps;
  private String failure = "";

  Settling(
      Problem problem,
      PseudoStep stepping,
      Changes changes,
      PseudoStep.Point start,
      SharedHeap heap,
      Monitor monitor) {
    this.problem = problem;
    this.stepping = stepping;
    this.changes = changes;
    this.heap = heap;
    this.monitor = monitor;
    point = start;
    tolerance = problem.statement().options().tolerance();
    mostSteps = (long) STEPS_PER_STEP * problem.statement().options().maxSteps();
    length = FIRST * changes.crossingTime(start.flow());
  }

  /** The last one. Not collective. */
  PseudoStep.Point point() {
    return point;
  }

  /** That of the last step. Not collective. */
  double length() {
    return length;
  }

  ScalarEffort run() {
    double near = NEAR;
    double horizon = length / AIM;
    PseudoStep.Point settled = null;
    while (march(near, horizon)) {
      horizon = 0;
      PseudoStep.Point start = point;
      if (isSettled()) {
        break;
      }
      if (!accelerate()) {
        point = start;
        near /= 3;
      } else if (!stepping.mayBeUnstable()
          || (settled != null && changes.length(changes.between(settled, point)) < DISTURBANCE)) {
        break;
      } else {
        settled = point;
        if (!escape()) {
          break;
        }
      }
    }
    return new ScalarEffort(stepping.iterations(), steps, change, failure);
  }

  /**
   * The error is the change times the steps that the slowest mode takes, which are about those so
   * far.
   */
  private boolean isSettled() {
    return change * Math.max(1, Math.min(Convergence.ERROR_PER_TOLERANCE, elapsed / length))
        <= 10 * tolerance;
  }

  private PseudoStep.@Nullable Point step(PseudoStep.Point from) {
    steps++;
    heap.collectGarbage();
    if (steps % STEPS_PER_STEP == 0) {
      monitor.step(
          steps, String.format(Locale.ROOT, "pseudo-time, in steps of %.1e", length), change);
    }
    try {
      return stepping.from(from, length, change);
    } catch (InputException fault) {
      if (steps == 1) {
        throw fault;
      }
      stepping.fail(String.valueOf(fault.getMessage()));
      return null;
    }
  }

  /** Follows the course in time until it is near its end. Returns false if it has failed. */
  private boolean march(double near, double horizon) {
    PseudoStep.Point before = null;
    double lastLength = length;
    boolean isLimited = false;
    int refusals = 0;
    while (steps < mostSteps) {
      PseudoStep.Point next = step(point);
      Turn turn =
          next == null
              ? new Turn(Double.NaN, Double.NaN, 1, 0)
              : turn(before, next, length / lastLength, Math.max(1, horizon / (elapsed + length)));
      if (next == null || !(turn.error() <= REFUSED)) {
        length /= 4;
        if (++refusals > MOST_REFUSALS) {
          return fail(
              next == null
                  ? "They may grow without bound. However short a step, " + stepping.failure()
                  : "They may grow without bound.");
        }
        continue;
      }
      refusals = 0;
      change = turn.change();
      elapsed += length;
      before = point;
      point = next;
      lastLength = length;
      boolean swings = turn.cosine() < 0 && turn.ratio() > DAMPED;
      double crossing = changes.crossingTime(point.flow());
      isLimited |= swings || length > crossing;
      if (elapsed > horizon
          && (isLimited || change == 0)
          && change < near
          && !(swings && turn.ratio() > 1)) {
        return true;
      }
      length *=
          swings
              ? CUT
              : Math.min(
                  isLimited ? Math.sqrt(MOST_GROWTH) : MOST_GROWTH, Math.sqrt(AIM / turn.error()));
      length = Math.min(length, crossing / FIRST);
    }
    return fail(
        "The true state may be unsteady: give [time] to follow it, or else raise solver.max_steps.");
  }

  /**
   * A step beside the one before: its length, its local error, and the cosine and the ratio between
   * them.
   */
  private record Turn(double change, double error, double cosine, double ratio) {}

  private Turn turn(
      PseudoStep.@Nullable Point before, PseudoStep.Point next, double stretch, double growth) {
    changes.scaleBy(next, growth);
    double[] own = changes.between(point, next);
    double size = changes.length(own);
    if (before == null) {
      return new Turn(size, elapsed == 0 && Double.isFinite(size) ? 0 : size, 1, 0);
    }
    double[] last = changes.between(before, point);
    double lastSize = changes.length(last);
    double product = changes.dot(own, last);
    double distance =
        Math.sqrt(
            Math.max(
                0, size * size - 2 * stretch * product + stretch * stretch * lastSize * lastSize));
    return new Turn(
        size, distance * stretch / (1 + stretch), product / size / lastSize, size / lastSize);
  }

  private boolean fail(String advice) {
    failure =
        String.format(
                Locale.ROOT,
                "no steady state of the scalars was found in %s of pseudo-time; the last changed them by %.1e. %s",
                Wording.count(steps, "step"),
                change,
                advice)
            + ScalarFaults.adviceOnReactions(problem.scalars());
    return false;
  }

  /** Returns whether it has come to rest. */
  private boolean accelerate() {
    Spaces spaces = problem.physics().spaces();
    double bytes =
        heap.total(
            3.0
                * Double.BYTES
                * spaces.mesh().cellCount()
                * (spaces.layout().unknowns()
                    + point.scalars().count() * spaces.layout().cellModes()));
    Communicator communicator = spaces.mesh().communicator();
    Anderson<PseudoStep.Point> anderson =
        new Anderson<>(
            communicator,
            (int)
                Math.max(
                    3,
                    Math.min(DEPTH, communicator.min(HEAP_SHARE * MemoryEstimate.heap() / bytes))));
    double best = Double.POSITIVE_INFINITY;
    for (int bestAt = steps; steps < mostSteps && steps - bestAt < PATIENCE; ) {
      PseudoStep.Point next = step(point);
      if (next == null) {
        return false;
      }
      double[] own = changes.between(point, next);
      change = changes.length(own);
      if (isSettled()) {
        point = next;
        return true;
      }
      if (!(change < REFUSED)) {
        return false;
      }
      if (change < 0.9 * best) {
        best = change;
        bestAt = steps;
      }
      double[] weights = anderson.add(next, own);
      point = PseudoStep.Point.sum(anderson.results(), weights);
    }
    return false;
  }

  /**
   * Disturbs the state at rest. Returns whether that keeps growing, and then follows it until it is
   * large.
   */
  private boolean escape() {
    PseudoStep.Point rest = point;
    double restChange = change;
    PseudoStep.Point present = new PseudoStep.Point(rest.flow(), disturbed(rest.scalars()));
    double[] last = changes.between(rest, present);
    change = DISTURBANCE;
    int rises = 0;
    for (int watched = 0; steps < mostSteps && (watched < WATCHED || rises > 0); watched++) {
      present = step(present);
      if (present == null) {
        break;
      }
      double[] distance = changes.between(rest, present);
      double size = changes.length(distance);
      double product = changes.dot(distance, last);
      rises =
          product > changes.dot(last, last) && product > 0.9 * size * changes.length(last)
              ? rises + 1
              : 0;
      last = distance;
      if (rises > 1 && size > 2 * REFUSED) {
        point = present;
        return true;
      }
    }
    change = restChange;
    return false;
  }

  /** With some long waves, which no symmetry of a mesh cancels. */
  private ScalarState disturbed(ScalarState scalars) {
    Spaces spaces = scalars.spaces();
    DistributedMesh mesh = spaces.mesh();
    ScalarState result = scalars.copy();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[] centre = Centres.ofCell(mesh, cell);
      int part = mesh.component(cell);
      double phase = 0;
      for (int x = 0; x < mesh.dimension(); x++) {
        phase +=
            (4 - x) * (centre[x] - spaces.parts().centre(part, x)) / spaces.parts().length(part);
      }
      for (int s = 0; s < result.count(); s++) {
        result.cells().coefficients()[result.cells().start(cell, s)] +=
            DISTURBANCE * changes.sizes()[s] * (Math.sin(phase + 1 + s) + Math.sin(3 * phase + 2));
      }
    }
    return result;
  }
}
