package dev.solenoid.api;

import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import dev.solenoid.output.WallShear;
import dev.solenoid.particles.Tracks;
import dev.solenoid.study.Evolution;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import dev.solenoid.study.Verdict;
import dev.solenoid.time.Statistics;
import dev.solenoid.time.Stepper;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A flow that is taken through time, one {@link #step} after another. It holds no threads between
 * calls, and is not for several threads at once.
 */
public final class UnsteadyFlow {
  private final Team team;
  private final List<Rank> ranks;
  private final Deque<Reached> ahead = new ArrayDeque<>();
  private @Nullable Reached present;
  private boolean hasFailed;

  private record Rank(
      Evolution evolution, WallShear means, List<String> notes, List<Tracks> particles) {}

  private record Reached(double time, Flow flow) {}

  UnsteadyFlow(Statement statement, int count) {
    team = new Team(count);
    team.update(statement);
    ranks =
        team.each(
            (simulation, rank) ->
                new Rank(
                    new Evolution(
                        simulation,
                        (flow, time) -> Team.GAUGE.measure(flow, simulation.problem().groups())),
                    new WallShear(simulation.discretisation(), statement.schedule().averageFrom()),
                    Stream.concat(simulation.meshNotes().stream(), simulation.notes().stream())
                        .toList(),
                    new ArrayList<>()));
  }

  /**
   * Takes the next step, or returns false at the end.
   *
   * @throws SolenoidException if the data have a fault or the flow blows up. The last flow stays,
   *     but no step can follow.
   */
  public boolean step() {
    SolenoidException.require(!hasFailed, "no step can follow one that has failed.");
    if (ahead.isEmpty() && !stepper().isOver()) {
      hasFailed = true;
      List<List<Evolution.Sample>> samples =
          team.each((simulation, rank) -> advance(simulation, ranks.get(rank)));
      SolenoidException.require(
          stepper().course().failure().isEmpty(), stepper().course().failure());
      hasFailed = false;
      for (int i = 0; i < samples.get(0).size(); i++) {
        int index = i;
        List<Flow.Part> parts =
            IntStream.range(0, ranks.size())
                .mapToObj(rank -> part(rank, samples.get(rank).get(index)))
                .toList();
        ahead.add(
            new Reached(samples.get(0).get(i).moment().time(), new Flow(team.threads(), parts)));
      }
    }
    boolean goesOn = !ahead.isEmpty();
    present = goesOn ? ahead.remove() : present;
    return goesOn;
  }

  private static List<Evolution.Sample> advance(Simulation simulation, Rank rank) {
    List<Evolution.Sample> samples = rank.evolution().advance(Monitor.NONE);
    samples.forEach(sample -> rank.means().add(sample.moment()));
    if (rank.particles().isEmpty() && !samples.isEmpty()) {
      rank.particles().addAll(simulation.trace(samples.get(0).moment().flow()));
    }
    return samples.stream().filter(sample -> sample.moment().isStep()).toList();
  }

  private Flow.Part part(int rank, Evolution.Sample sample) {
    Solution flow = sample.moment().flow();
    Simulation simulation = team.of(rank);
    Study.Result result = SteadyStudy.resultOf(flow);
    List<String> notes =
        Stream.of(ranks.get(rank).notes(), stepper().notes(), sample.measured().notes())
            .flatMap(List::stream)
            .toList();
    return new Flow.Part(
        flow,
        new Verdict(simulation, result, null, null, List.of()),
        simulation.problem().groups(),
        sample.measured(),
        ranks.get(rank).particles(),
        notes);
  }

  private Stepper stepper() {
    return ranks.get(0).evolution().stepper();
  }

  /** Takes all the steps that are left, and returns the last flow. */
  public Flow finish() {
    boolean goesOn = true;
    while (goesOn) {
      goesOn = step();
    }
    return flow();
  }

  /** The time at which the last step has ended. */
  public double time() {
    return present == null ? 0 : present.time();
  }

  /** The flow at that time. It stays as it is when more steps are taken. */
  public Flow flow() {
    SolenoidException.require(present != null, "there is no flow before the first step.");
    return Objects.requireNonNull(present).flow();
  }

  /** Those taken so far. */
  public long steps() {
    return stepper().course().steps() - ahead.size();
  }

  /** The steps that were tried, but had to be shorter. */
  public long rejectedSteps() {
    return stepper().course().rejected();
  }

  /**
   * For each of {@link Flow#figures} so far: its {@code min}, {@code min_at}, {@code max}, {@code
   * max_at} and {@code mean}, by names such as {@code boundaries.wall.force.x.max}.
   */
  public Map<String, Double> statistics() {
    return ranks.get(0).evolution().statistics().group(Statistics.KEY).byName();
  }

  /**
   * As {@link Flow#writeVtk(Path, String)}; the surface also has the means of the wall shear so
   * far.
   */
  public Path writeVtk(Path folder, String format) {
    return flow().writeVtk(folder, format, rank -> ranks.get(rank).means());
  }
}
