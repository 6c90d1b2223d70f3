package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.AdaptiveMesh;
import dev.solenoid.distributed.Offspring;
import dev.solenoid.fault.InputException;
import dev.solenoid.field.Fields;
import dev.solenoid.field.Inheritance;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Goal;
import dev.solenoid.measure.GoalErrors;
import dev.solenoid.measure.Goals;
import dev.solenoid.measure.Reading;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Survey;
import dev.solenoid.model.Statement;
import dev.solenoid.notes.ProblemNotes;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One mesh of an {@link Adaptation}, with its study. All methods that compute are collective. */
final class Round {
  /** The dual's residual, over the root of the mesh error. More would blur its own error. */
  private static final double DUAL_REDUCTION = 0.05;

  private static final double LOOSEST_DUAL = 1e-2;
  private static final double TIGHTEST_DUAL = 1e-6;

  /** The tolerance that a target needs follows the figures' sizes, which change a little. */
  private static final double SLACK = 1.5;

  /** What all rounds have in common. */
  record Task(Statement given, Study.Plan plan, Survey survey, Monitor monitor) {}

  private final Task task;
  final Simulation simulation;
  private final List<String> names;
  private Study.Result result;
  private double tolerance;
  private Figures figures = new Figures();
  private List<Goal> goals = List.of();
  private @Nullable Bars bars;
  private @Nullable State dualGuess;
  private Optional<Fields> dual = Optional.empty();

  /**
   * Takes a study that has converged.
   *
   * @param names those of the chosen figures; none for the default
   */
  Round(
      Task task, Simulation simulation, Study.Result result, double tolerance, List<String> names) {
    this.task = task;
    this.simulation = simulation;
    this.result = result;
    this.tolerance = tolerance;
    this.names = measure().orDefault(names);
    goals = goals().named(this.names);
  }

  private Goals measure() {
    figures = task.survey.measure(result.flow(), simulation.problem().groups()).figures();
    figures.addAll(result.figures());
    return goals();
  }

  private Goals goals() {
    return new Goals(figures, task.given.accuracy().origin());
  }

  /** The next round, on some children of this one's cells. It starts from this flow. */
  Round next(Offspring children, double nextTolerance) {
    AdaptiveMesh.Moved moved = simulation.adaptiveMesh().balance(children);
    Simulation finer = simulation.on(moved.mesh());
    Study study = state(finer, nextTolerance);
    Spaces spaces = finer.problem().physics().spaces();
    State guess = Inheritance.of(result.flow().fields(), children, moved, spaces);
    finer.startScalarsFrom(
        Inheritance.of(result.flow().scalars().state().cells(), children, moved, spaces));
    Study.Result solved = run(study, finer, FlowSolver.completed(guess, finer.discretisation()));
    Round next = new Round(task, finer, solved, nextTolerance, names);
    next.dualGuess =
        dual.map(fields -> Inheritance.of(fields, children, moved, spaces)).orElse(null);
    return next;
  }

  private Study state(Simulation on, double to) {
    Statement statement = task.given.with(task.given.options().withTolerance(to));
    Study study = task.plan.of(statement, on.meshFor(statement));
    on.update(study.first());
    study.check(on);
    return study;
  }

  private Study.Result run(Study study, Simulation on, State guess) {
    Study.Result solved = study.run(on, guess, task.monitor);
    if (!solved.convergence().converged()) {
      on.release();
      throw new InputException(
          "it has " + solved.convergence().shortfall(study.first().options().tolerance()));
    }
    return solved;
  }

  boolean isTight(double needed) {
    return tolerance <= SLACK * needed;
  }

  /** Goes on to a tighter tolerance if need be, which voids the bars. */
  void tighten(double to) {
    if (isTight(to)) {
      return;
    }
    Study study = state(simulation, to);
    simulation.startScalarsFrom(result.flow().scalars().state().cells());
    Study.Result later =
        run(
            study,
            simulation,
            FlowSolver.completed(
                result.flow().state().on(simulation.problem().physics().spaces()),
                simulation.discretisation()));
    result =
        new Study.Result(
            later.flow(),
            later.convergence().following(result.convergence()),
            later.figures(),
            later.notes(),
            later.shares());
    tolerance = to;
    bars = null;
    goals = measure().named(names);
  }

  /** Each cell's share of the chosen figures' errors. */
  Marking marking() {
    Solution flow = result.flow();
    double reduction = DUAL_REDUCTION * Math.sqrt(flow.meshError().total());
    double bounded = reduction < LOOSEST_DUAL ? Math.max(TIGHTEST_DUAL, reduction) : LOOSEST_DUAL;
    GoalErrors errors =
        GoalErrors.of(
            flow,
            simulation.problem().groups(),
            task.survey,
            goals,
            result.shares().get(),
            problem -> simulation.solver().solveRoughly(problem, dualGuess, bounded));
    dual = errors.dualFlow();
    return new Marking(flow.discretisation().mesh(), errors.byCell());
  }

  void bound(Bars found) {
    bars = found;
    found.addTo(figures);
    goals = goals().named(names);
  }

  /** Whether a {@code where} takes some facets whole of which it means only a part. */
  boolean cutsFacets() {
    return !ProblemNotes.ofCutFacets(
            result.flow().discretisation().problem(), simulation.problem().rules())
        .isEmpty();
  }

  /** Whether all flows of the study are at rest or rigid, which any mesh holds exactly. */
  boolean isRigid() {
    return simulation.communicator().sum(Arrays.stream(result.shares().get()).sum()) == 0
        && result.flow().totalMeshError() == 0;
  }

  Study.Result result() {
    return result;
  }

  List<Goal> chosen() {
    return goals;
  }

  @Nullable Bars bars() {
    return bars;
  }

  long cells() {
    return result.flow().discretisation().mesh().globalCellCount();
  }

  /** The chosen figure whose bar is the greatest share of its size. */
  Goal worst() {
    return goals.stream().max(Comparator.comparingDouble(Goal::error)).orElseThrow();
  }

  Rounds.Entry entry() {
    Map<String, Reading> readings = new LinkedHashMap<>();
    goals.forEach(goal -> readings.putAll(goal.readings()));
    return new Rounds.Entry(
        cells(),
        simulation.unknowns(),
        result.convergence().iterations(),
        result.flow().meshError().total(),
        worst().error(),
        readings);
  }
}
