package dev.solenoid.study;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Offspring;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.measure.Comparison;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Goal;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Survey;
import dev.solenoid.model.AccuracyRequest;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.Surface;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Refines a mesh until the error bars of some figures meet a target: solve, estimate, mark, bisect,
 * and again. Where something stands in the way, it ends with the last good flow and names the
 * cause. An instance serves once, and all its methods are collective.
 */
final class Adaptation {
  /** A round's tolerance over the error that is expected of its mesh. */
  private static final double ROUND_TOLERANCE = 1e-2;

  /** The last tolerance over the target, at the most. */
  private static final double TOLERANCE_PER_ERROR = 1e-3;

  private static final double LOOSEST = 1e-4;
  private static final double TIGHTEST = 1e-13;

  /** A part of a bar that no refinement lowers is an obstacle above this share of the target. */
  private static final double LASTING = 0.9;

  /** The bars have stalled if so much growth has not lowered them to this share. */
  private static final double STALLED_GROWTH = 16;

  private static final double STALLED_SHARE = 0.7;

  /** With less room than this for growth, another round is not worth its cost. */
  private static final double LEAST_ROOM = 1.1;

  private final Round.Task task;
  private final AccuracyRequest request;
  private final ErrorControl.Observer observer;
  private final List<Rounds.Entry> history = new ArrayList<>();

  /** What smoothing the round walls changed in the figures of the first mesh; null without any. */
  private @Nullable Figures smoothing;

  private double cellsOfHeap = Double.POSITIVE_INFINITY;

  private final Sizing sizing = new Sizing();

  /** Whether a {@code where} does so on the first mesh. It then picks anew in every round. */
  private boolean cutsFacets;

  private double bestError = Double.POSITIVE_INFINITY;
  private double cellsAtBest;

  Adaptation(Statement given, Study.Plan plan, Survey survey, ErrorControl.Observer observer) {
    task = new Round.Task(given, plan, survey, observer);
    request = given.accuracy();
    this.observer = observer;
  }

  /** Takes the study on the first mesh, and the second solve that would smooth that mesh. */
  Verdict run(Simulation first, SecondSolve smooth, Study.Result result) {
    Round round =
        new Round(task, first, result, task.given().options().tolerance(), request.figures());
    DistributedMesh mesh = first.adaptiveMesh().mesh();
    cutsFacets = round.cutsFacets();
    Pace pace = new Pace(mesh.dimension(), task.given().method().order());
    try {
      if (Surface.hasGaps(mesh, false)) {
        measureSmoothing(round, smooth);
      }
      while (true) {
        // The dual flow is only for another round, so it waits if this one may be the last.
        if (pace.wasMeantToArrive(round.result().flow().totalMeshError())) {
          check(round, true);
          if (isReached(round)) {
            return end(round, "");
          }
        }
        Marking marking = round.marking();
        pace.advance(round.cells(), marking.total(), round.result().flow().totalMeshError());
        if (round.bars() != null || pace.needsCheck()) {
          check(round, pace.expectsTarget());
          if (isReached(round)) {
            return end(round, "");
          }
          pace.calibrate(requireProspect(round));
        }

        Round next = refine(round, marking, pace);
        record(round);
        round = next;
      }
    } catch (InputException obstacle) {
      return end(round, String.valueOf(obstacle.getMessage()));
    }
  }

  /** Flat facets stay as they are in every round, and so does their error. It is measured once. */
  private void measureSmoothing(Round round, SecondSolve smooth) {
    double allowed = solverShare(round);
    Figures change = solveSecond(smooth, round, allowed).figures();
    smooth.release();
    change.add(-1, solveSecond(SecondSolve.onSameMesh(round.simulation), round, allowed).figures());
    smoothing = change;
  }

  private Bars solveSecond(SecondSolve second, Round round, double allowed) {
    return second.solve(
        task.given(), task.plan(), round.result().flow(), allowed, task.survey(), observer);
  }

  /** Gives a round its bars. One that may be the last is first solved to the full tolerance. */
  private void check(Round round, boolean mayBeLast) {
    if (mayBeLast) {
      tighten(round);
    }
    if (round.bars() != null) {
      return;
    }
    Solution flow = round.result().flow();
    SecondSolve second = SecondSolve.onSameMesh(round.simulation);
    if (mayBeLast) {
      round.simulation.release();
      observer.released();
    }
    Bars bars = solveSecond(second, round, SecondSolve.allowedError(flow, finalTolerance(round)));
    cellsOfHeap = second.mostCells();
    if (smoothing != null) {
      bars.figures().add(1, smoothing);
      bars = new Bars(bars.flow(), bars.figures(), new Comparison(flow, bars.flow(), true));
    }
    round.bound(bars);
    if (!mayBeLast && isReached(round)) {
      check(round, true);
    }
  }

  private void tighten(Round round) {
    try {
      round.tighten(finalTolerance(round));
    } catch (InputException failure) {
      throw new InputException("The solve to the full tolerance failed: " + failure.getMessage());
    }
  }

  private double finalTolerance(Round round) {
    return Math.min(task.given().options().tolerance(), solverShare(round));
  }

  /** The tolerance at which the solver's error has no part in the target. */
  private double solverShare(Round round) {
    double amplification = round.chosen().stream().mapToDouble(Goal::amplification).max().orElse(1);
    return Math.max(TIGHTEST, TOLERANCE_PER_ERROR * request.target() / Math.max(1, amplification));
  }

  private boolean isReached(Round round) {
    return round.worst().error() <= request.target() || (round.bars() != null && round.isRigid());
  }

  /**
   * Returns by what factor refinement must still lower the bars, or throws why it cannot. A figure
   * whose lasting error exceeds the target is refined only until the rest is as small.
   */
  private double requireProspect(Round round) {
    Comparison comparison = Objects.requireNonNull(round.bars()).comparison();
    Map<String, Double> changes = smoothing == null ? Map.of() : smoothing.byName();
    double excess = 0;
    for (Goal goal : round.chosen()) {
      double lasting =
          goal.ofShape(comparison, changes)
              + (round.isTight(finalTolerance(round)) ? goal.ofSolver(comparison) : 0);
      double allowed = lasting < LASTING * request.target() ? request.target() - lasting : lasting;
      excess = Math.max(excess, (goal.error() - lasting) / allowed);
    }
    Goal worst = round.worst();
    if (!Double.isFinite(excess)) {
      throw new InputException("That figure has no finite bar on this mesh.");
    }
    if (excess <= 1) {
      throw new InputException(
          worst.ofSolver(comparison) > worst.ofShape(comparison, changes)
              ? "The solver's own error and round-off are in the way, which no mesh lowers. Ask for less."
              : shapeObstacle());
    }
    // A bar that leaps up, far above round-off, has found something that coarser meshes missed.
    if (worst.error() < STALLED_SHARE * bestError
        || STALLED_SHARE * worst.error() > Math.max(bestError, LOOSEST)) {
      bestError = worst.error();
      cellsAtBest = (double) round.cells();
    } else if (round.cells() >= STALLED_GROWTH * cellsAtBest) {
      throw new InputException(
          "The bar has stopped falling as the mesh is refined. Round-off may be in the way, or the figure may have no finite value.");
    }
    return excess;
  }

  private String shapeObstacle() {
    if (smoothing == null) {
      return "The smooth surface that was built from the mesh's vertices is itself a guess, which refinement does not improve. Start from a mesh with more facets on the round walls, or from a curved one.";
    }
    return "Flat facets on a round wall are in the way, since refinement leaves them flat. If they are the true shape, set smooth = false there. Otherwise "
        + (task.given().meshing().curved() && task.given().method().hasCurvedCells()
            ? "set smooth = true, or use a curved mesh."
            : "allow curved cells, with \"mcs\" or \"mcs-gradient\" at order 2 or more and method.curved = true; a mesh without curves also needs smooth = true.");
  }

  private Round refine(Round round, Marking marking, Pace pace) {
    double cells = (double) round.cells();
    double most = Math.min((double) request.maxCells(), cellsOfHeap);
    if (marking.total() == 0) {
      throw new InputException(
          "No cell shows any error, so the rest of the bar is round-off. Ask for less.");
    }
    double growth = pace.growth(sizing.growthOfBulk(marking, round.cells()));
    Sizing.Finer finer =
        (most < LEAST_ROOM * cells
                ? Optional.<Sizing.Finer>empty()
                : sizing.bisect(round.simulation.adaptiveMesh(), marking, growth, most))
            .orElseThrow(this::lackOfRoom);
    if (finer.cells() == round.cells()) {
      throw new InputException(
          "The cells with the greatest errors cannot be halved: they are too small for the digits of their coordinates, or too curved for their thickness.");
    }
    return solveOn(finer.children(), finer.cells(), round, pace);
  }

  private InputException lackOfRoom() {
    return new InputException(
        request.maxCells() <= cellsOfHeap
            ? String.format(
                Locale.ROOT,
                "A finer mesh would exceed accuracy.max_cells = %d. Raise that, or try a higher order.",
                request.maxCells())
            : "A finer mesh would not fit in the heap of %s. Raise it with JAVA_OPTS=-Xmx<size>, use more machines, or try another order."
                .formatted(MemoryEstimate.size(MemoryEstimate.heap())));
  }

  private Round solveOn(Offspring children, long count, Round round, Pace pace) {
    double expected = pace.plan(count) ? 0 : ROUND_TOLERANCE * pace.expectedMeshError();
    round.simulation.release();
    observer.released();
    try {
      return round.next(
          children, Math.max(finalTolerance(round), expected < LOOSEST ? expected : LOOSEST));
    } catch (InputException failure) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "The solve on the next mesh, of %,d cells, failed: %s",
              count,
              failure.getMessage()));
    }
  }

  private void record(Round round) {
    history.add(round.entry());
    observer.round(history.size() - 1, history.get(history.size() - 1));
  }

  /** The last flow gets its full tolerance and its bars, also where the target is out of reach. */
  private Verdict end(Round round, String obstacle) {
    String cause = obstacle;
    try {
      check(round, true);
    } catch (InputException failure) {
      String message = String.valueOf(failure.getMessage());
      cause = obstacle.equals(message) ? obstacle : (obstacle + " " + message).strip();
    }
    record(round);
    round.simulation.release();
    boolean reached = isReached(round);
    if (reached && (cutsFacets || round.cutsFacets())) {
      reached = false;
      cause =
          "But the edge of a \"where\" runs through facets, and the bars cannot see that error. Start from a mesh that follows the edge.";
    }
    Goal worst = round.worst();
    String note =
        "The target of %s was not reached%s. %s"
            .formatted(
                Wording.number(request.target()),
                round.bars() == null
                    ? ""
                    : String.format(
                        Locale.ROOT,
                        ": on %,d cells, the bar of %s is %.1e of its size",
                        round.cells(),
                        worst.name(),
                        worst.error()),
                cause);
    return new Verdict(
        round.simulation,
        round.result(),
        round.bars(),
        new Rounds(request.target(), reached, List.copyOf(history)),
        reached ? List.of() : List.of(note));
  }
}
