package dev.solenoid.flow;

import dev.solenoid.fault.Wording;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How a solve ended. Relative errors are those of the worst connected part.
 *
 * @param residual the true residual over the right-hand side
 * @param history the relative residual before the first iteration and after each one
 * @param errorEstimate the algebraic error of the velocity over the velocity, in the L2 norm
 * @param imbalance the error in the balance of mass or of forces, over the flow's own
 * @param notes what the user should know of the accuracy, in sentences
 * @param steps those of a nonlinear problem, whose history joins those of its linear solves
 * @param linear {@link LinearSolver#DIRECT} if it came to a factorisation, and else {@link
 *     LinearSolver#ITERATIVE}
 * @param course that of a flow in time, whose other figures here are those of its last step
 * @param scalars that of the scalars which the flow carries
 */
public record Convergence(
    Outcome outcome,
    double residual,
    List<Double> history,
    double errorEstimate,
    double imbalance,
    List<String> notes,
    Optional<Steps> steps,
    LinearSolver linear,
    Optional<Course> course,
    ScalarEffort scalars) {
  /** The errors must fall below this times the tolerance. */
  public static final double ERROR_PER_TOLERANCE = 100;

  /** Why it stopped. */
  public enum Outcome {
    CONVERGED,
    ITERATION_LIMIT,
    STAGNATED,
    /** Round-off leaves fewer than three digits. */
    ROUND_OFF,
    /** The steps of a nonlinear solve found no solution. */
    NO_STEADY_STATE,
    BREAKDOWN
  }

  public boolean converged() {
    return outcome == Outcome.CONVERGED && scalars.converged();
  }

  /** The larger of the error estimate and the imbalance. */
  public double error() {
    return Math.max(errorEstimate, imbalance);
  }

  public int iterations() {
    return course
        .map(whole -> (int) Math.min(Integer.MAX_VALUE, whole.iterations()))
        .orElse(history.size() - 1);
  }

  /** This, as the last step of a flow in time. */
  public Convergence ending(Course whole) {
    Outcome result = whole.failure().isEmpty() || !converged() ? outcome : Outcome.BREAKDOWN;
    return new Convergence(
        result,
        residual,
        history,
        errorEstimate,
        imbalance,
        notes,
        Optional.empty(),
        linear,
        Optional.of(whole),
        scalars);
  }

  Convergence after(Steps taken) {
    return new Convergence(
        outcome,
        residual,
        history,
        errorEstimate,
        imbalance,
        notes,
        Optional.of(taken),
        linear,
        course,
        scalars);
  }

  /** The same flow, with the scalars that it carries. */
  public Convergence with(ScalarEffort effort) {
    return new Convergence(
        outcome, residual, history, errorEstimate, imbalance, notes, steps, linear, course, effort);
  }

  /** This solve and a later one as one: the worse figures, and the histories joined. */
  public Convergence and(Convergence later) {
    return new Convergence(
        converged() ? later.outcome : outcome,
        Math.max(residual, later.residual),
        Stream.concat(history.stream(), later.history.stream().skip(1)).toList(),
        Math.max(errorEstimate, later.errorEstimate),
        Math.max(imbalance, later.imbalance),
        Stream.concat(notes.stream(), later.notes.stream()).distinct().toList(),
        steps,
        linear == LinearSolver.DIRECT ? linear : later.linear,
        course,
        scalars.and(later.scalars));
  }

  /** This solve, which went on from an earlier one of the same problem, with both histories. */
  public Convergence following(Convergence earlier) {
    return new Convergence(
        outcome,
        residual,
        earlier.and(this).history,
        errorEstimate,
        imbalance,
        notes,
        steps,
        linear,
        course,
        scalars);
  }

  /** How far a solve that failed has come, in a sentence. */
  public String shortfall(double tolerance) {
    if (course.isPresent()) {
      return course.get().failure();
    }
    if (!scalars.converged()) {
      return scalars.failure();
    }
    return String.format(
            Locale.ROOT,
            "not converged: after %s the residual is %.2e, the velocity's error estimate %.1e and the imbalance of mass and forces %.1e. A tolerance of %s needs the last two below %s.",
            Wording.count(iterations(), "iteration"),
            residual,
            errorEstimate,
            imbalance,
            Wording.number(tolerance),
            Wording.number(ERROR_PER_TOLERANCE * tolerance))
        + steps
            .filter(taken -> outcome == Outcome.NO_STEADY_STATE)
            .map(taken -> " " + taken.advice(linear))
            .orElse("");
  }
}
