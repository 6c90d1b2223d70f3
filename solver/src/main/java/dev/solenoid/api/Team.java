package dev.solenoid.api;

import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Survey;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import dev.solenoid.study.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The simulations of some thread ranks. It has no threads between calls. */
final class Team {
  static final Survey GAUGE = new Survey(new double[3], List.of(), false);

  private final ThreadRanks threads;
  private final List<Simulation> ranks;
  private final List<ErrorControl> controls;

  /** What a study has found, with all notes. */
  record Findings(
      Figures figures, double meshError, List<String> notes, Optional<AdaptedMesh> adapted) {
    double[][] rows(String group, String key) {
      return Permeability.copy(figures.group(group).find(key).orElseThrow().rows());
    }
  }

  Team(int count) {
    SolenoidException.require(count > 0, "ranks must be positive, not " + count + ".");
    threads = new ThreadRanks(count);
    ranks = threads.perform(Simulation::new);
    controls = threads.perform(c -> new ErrorControl(ranks.get(c.rank())));
  }

  ThreadRanks threads() {
    return threads;
  }

  Simulation of(int rank) {
    return ranks.get(rank);
  }

  /** Each rank's result of a job, which gets its rank's number too. */
  <T> List<T> each(BiFunction<Simulation, Integer, T> job) {
    return SolenoidException.translating(
        () -> threads.perform(c -> job.apply(ranks.get(c.rank()), c.rank())));
  }

  /** A fault can catch the matrices in the middle of an exchange, so they are then built again. */
  <T> List<T> withMatrices(BiFunction<Simulation, Integer, T> job) {
    boolean done = false;
    try {
      List<T> results = each(job);
      done = true;
      return results;
    } finally {
      if (!done) {
        ranks.forEach(Simulation::release);
        controls.forEach(ErrorControl::release);
      }
    }
  }

  void update(Statement statement) {
    each(
        (simulation, rank) -> {
          simulation.update(statement);
          controls.get(rank).prepare(statement, SteadyStudy.REPEATED, GAUGE);
          return rank;
        });
  }

  /**
   * What a rank makes of a result. A missed target is only a note, but missing bars are a fault.
   */
  Verdict conclude(int rank, Statement statement, Study.Plan plan, Study.Result result) {
    Verdict verdict =
        controls.get(rank).conclude(statement, plan, result, GAUGE, ErrorControl.Observer.NONE);
    SolenoidException.require(
        verdict.notes().isEmpty() || verdict.bars() != null, String.join(" ", verdict.notes()));
    return verdict;
  }

  Findings study(Statement statement, Study.Plan plan) {
    List<Verdict> verdicts =
        each(
            (simulation, rank) -> {
              Study study = plan.of(statement, simulation.meshFor(statement));
              simulation.update(study.first());
              study.check(simulation);
              controls.get(rank).prepare(statement, plan, GAUGE);
              Study.Result result = study.run(simulation, null, Monitor.NONE);
              requireConverged(result.convergence(), statement);
              return conclude(rank, statement, plan, result);
            });
    List<String> notes = each((first, rank) -> notesOf(verdicts.get(rank), statement, plan)).get(0);
    Study.Result result = verdicts.get(0).result();
    verdicts.get(0).bound(result.figures());
    return new Findings(
        result.figures(),
        result.flow().meshError().total(),
        notes,
        AdaptedMesh.of(threads, verdicts));
  }

  private static List<String> notesOf(Verdict verdict, Statement statement, Study.Plan plan) {
    Simulation last = verdict.simulation();
    Study study = plan.of(statement, last.meshFor(statement));
    last.update(study.first());
    Study.Result result = verdict.result();
    return Stream.of(
            last.meshNotes(),
            study.check(last),
            last.notes(),
            result.convergence().notes(),
            result.notes(),
            result.flow().meshError().notes(),
            verdict.notes())
        .flatMap(List::stream)
        .toList();
  }

  static OptionalDouble unlessUnknown(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** The error bars of some figures, by the figures' names. */
  static Map<String, Double> bars(Figures figures) {
    return figures
        .uncertainty()
        .orElseThrow(
            () ->
                new SolenoidException(
                    "there are no error bars: call estimate(true) before the solve."))
        .byName();
  }

  static void requireConverged(Convergence convergence, Statement statement) {
    SolenoidException.require(
        convergence.converged(), convergence.shortfall(statement.options().tolerance()));
  }
}
