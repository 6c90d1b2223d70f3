package dev.solenoid.study;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.MeshError;
import dev.solenoid.measure.ScalarFigures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Problem;
import dev.solenoid.problem.Boundary;
import dev.solenoid.time.Ledger;
import dev.solenoid.time.Statistics;
import dev.solenoid.time.Stepper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Simulation}'s flow in time, with its figures at each step and their statistics. It holds
 * nothing that grows with the steps. All methods that compute are collective.
 */
public final class Evolution implements AutoCloseable {
  private final Simulation simulation;
  private final Stepper stepper;
  private final Gauge gauge;
  private List<String> names;
  private Statistics statistics;

  /** The worst step's energy of the mesh error, and the greatest dissipation. */
  private double[] extremes = new double[2];

  private final ScalarExtremes scalarExtremes;
  private @Nullable Solution newest;

  /** Measures the flow at a time. Collective. */
  @FunctionalInterface
  public interface Gauge {
    Measurement measure(Solution flow, double time);
  }

  /**
   * A flow with its figures.
   *
   * @param values those in the order of the {@link #names}; NaN for one that it lacks
   */
  public record Sample(Stepper.Moment moment, Measurement measured, double[] values) {}

  /** Takes a simulation whose statement is one in time. */
  public Evolution(Simulation simulation, Gauge gauge) {
    this.simulation = simulation;
    this.gauge = gauge;
    Problem problem = simulation.problem();
    stepper = new Stepper(problem, simulation.solver(), simulation.heap());
    Solution rest = simulation.atRest();
    List<String> all = new ArrayList<>(gauge.measure(rest, 0).figures().byName().keySet());
    // A fluid at rest has none.
    if (problem.boundaries().conditions().stream()
            .map(Boundary::condition)
            .anyMatch(each -> each.hasData() || !each.type().fixesNormal())
        || !problem.physics().spaces().mesh().periods().isEmpty()) {
      all.add(all.indexOf(Measurement.MESH_ERROR) + 1, Measurement.PRESSURE_DROP);
    }
    all.addAll(ScalarFigures.namesOfMotion(rest.scalars(), passable(problem)));
    scalarExtremes = new ScalarExtremes(problem);
    names = all.stream().distinct().toList();
    statistics = new Statistics(names, problem.statement().schedule().averageFrom());
  }

  /** The named boundaries through which fluid can pass. */
  private List<String> passable(Problem problem) {
    DistributedMesh mesh = problem.physics().spaces().mesh();
    BitSet closed = new BitSet();
    problem.boundaries().conditions().stream()
        .filter(each -> each.condition().type().fixesNormal() && !each.condition().hasData())
        .forEach(each -> Arrays.stream(each.facets()).forEach(closed::set));
    return problem.scalars().isEmpty()
        ? List.of()
        : problem.groups().entrySet().stream()
            .filter(
                group ->
                    mesh.communicator()
                            .sum(
                                Arrays.stream(group.getValue())
                                    .filter(facet -> !closed.get(facet))
                                    .count())
                        > 0)
            .map(Map.Entry::getKey)
            .toList();
  }

  /** Those of all figures that the flow may have at some time. Not collective. */
  public List<String> names() {
    return names;
  }

  public Stepper stepper() {
    return stepper;
  }

  /** See {@link Stepper#advance}. */
  public List<Sample> advance(Monitor monitor) {
    List<Sample> samples = new ArrayList<>();
    newest = null;
    for (Stepper.Moment moment : stepper.advance(monitor)) {
      MeshError error = moment.flow().meshError();
      extremes[0] = Math.max(extremes[0], error.energy());
      extremes[1] = Math.max(extremes[1], error.reference());
      error.standFor(extremes[0], extremes[1]);
      scalarExtremes.add(moment.flow().scalars());
      Measurement measured = gauge.measure(moment.flow(), moment.time());
      Map<String, Double> figures = measured.figures().byName();
      double[] values =
          names.stream().mapToDouble(name -> figures.getOrDefault(name, Double.NaN)).toArray();
      statistics.add(moment, values);
      samples.add(new Sample(moment, measured, values));
      newest = moment.flow();
    }
    return samples;
  }

  /** The flow at the time reached, and how the whole run has gone. */
  public Study.Result result() {
    Solution flow =
        newest != null
            ? newest
            : stepper.time() > 0 ? stepper.flowAt(stepper.time()) : simulation.atRest();
    flow.meshError().standFor(extremes[0], extremes[1]);
    scalarExtremes.add(flow.scalars());
    return new Study.Result(
        flow,
        flow.convergence().ending(stepper.course()),
        new Figures(),
        stepper.notes(),
        () -> flow.meshError().reducibleShares());
  }

  /** Not collective. */
  public Figures statistics() {
    return statistics.figures();
  }

  /** Stores all that it would go on from, or takes that up. */
  public void keep(Ledger ledger) {
    stepper.keep(ledger);
    extremes = ledger.numbers(extremes);
    // A later release may have more figures, but a history keeps its columns.
    names = ledger.texts(names);
    if (ledger.isReading()) {
      statistics = new Statistics(names, simulation.problem().statement().schedule().averageFrom());
    }
    statistics.keep(ledger);
    scalarExtremes.keep(ledger);
  }

  @Override
  public void close() {
    stepper.close();
  }
}
