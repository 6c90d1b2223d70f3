package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.flow.Convergence.Outcome;
import dev.solenoid.flow.FlowEquations.Judged;
import dev.solenoid.flow.FlowEquations.Round;
import dev.solenoid.krylov.KrylovResult;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Solves linear {@link FlowEquations}: {@code x += K^-1 r(x)}, which is one step of Newton's
 * method, taken to the tolerance. A small residual is not yet a right answer, so more rounds follow
 * until the {@link Accuracy} is reached or stops improving.
 */
final class DefectCorrection {
  /** The least that a round is asked to lower the residual by. */
  static final double SHALLOWEST = 0.3;

  /**
   * A first pressure may meet the tolerance before any velocity is found, so the first round lowers
   * what it leaves by at least this times the tolerance.
   */
  private static final double BEYOND_FIRST_PRESSURE = 10;

  /** A later round aims this far below what seems needed, since each ends in a residual. */
  private static final double MARGIN = 0.3;

  /** Less will do when only the residual is short of its target, since GMRES sees that itself. */
  private static final double RESIDUAL_MARGIN = 0.9;

  /** A round has gained if it divides the residual, or the least error so far, by this. */
  private static final double GAIN = 4;

  /** Only a round this deep shows, by gaining nothing, that round-off is reached. */
  private static final double CONCLUSIVE = 1e-2;

  private final FlowEquations equations;
  private final SolverOptions options;

  DefectCorrection(FlowEquations equations, SolverOptions options) {
    this.equations = equations;
    this.options = options;
  }

  /** Starts from a guess, which stays as it is, or from rest. Collective. */
  Solved run(@Nullable State guess) {
    if (equations.residual() == 0 || !Double.isFinite(equations.residual())) {
      return equations.conclude(
          equations.judge(), equations.residual() == 0 ? Outcome.CONVERGED : Outcome.BREAKDOWN);
    }
    equations.start(guess);
    IntPredicate parts = part -> true;
    double reduction =
        Math.min(
            guess == null ? BEYOND_FIRST_PRESSURE * options.tolerance() : SHALLOWEST,
            equations.neededReduction());
    double leastError = Double.POSITIVE_INFINITY;
    while (true) {
      double before = equations.residual();
      Round round = equations.correct(parts, reduction);
      Judged judged = equations.judge();
      Accuracy accuracy = judged.accuracy();
      double error = accuracy.worstUnsettled();
      boolean gained = GAIN * equations.residual() < before || GAIN * error < leastError;
      leastError = Math.min(leastError, error);
      Outcome outcome = outcomeAfter(round, error, gained);
      if (outcome != null) {
        return equations.conclude(judged, outcome);
      }
      parts = part -> error == 0 || !accuracy.isSettled(part);
      double needed = error == 0 ? equations.neededReduction() : accuracy.attainable() / error;
      reduction =
          error == 0 && gained
              ? RESIDUAL_MARGIN * needed
              : Math.min(gained ? SHALLOWEST : CONCLUSIVE, MARGIN * needed);
    }
  }

  /** Why to stop, or null to go on. */
  private @Nullable Outcome outcomeAfter(Round round, double error, boolean gained) {
    KrylovResult result = round.result();
    if (error == 0 && equations.meetsTolerance()) {
      return Outcome.CONVERGED;
    }
    if (result.stop() == KrylovResult.Stop.BREAKDOWN || Double.isNaN(error)) {
      return Outcome.BREAKDOWN;
    }
    // An old space has the rounding of its first vectors, so only a new one can show a limit.
    boolean stuck = !gained && !round.resumed();
    if (stuck && result.residual() <= CONCLUSIVE) {
      return Outcome.ROUND_OFF;
    }
    if (equations.iterations() >= options.maxIterations()) {
      return Outcome.ITERATION_LIMIT;
    }
    return stuck && !result.converged() ? Outcome.STAGNATED : null;
  }
}
