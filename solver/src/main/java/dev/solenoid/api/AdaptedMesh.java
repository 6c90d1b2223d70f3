package dev.solenoid.api;

import dev.solenoid.files.Draft;
import dev.solenoid.measure.Reading;
import dev.solenoid.output.AdaptedFile;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.study.Rounds;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.Verdict;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The mesh that {@link Stokes#target} has led to, and the way there. Immutable. */
public final class AdaptedMesh {
  private final ThreadRanks team;
  private final List<Simulation> parts;
  private final Rounds rounds;

  private AdaptedMesh(ThreadRanks team, List<Simulation> parts, Rounds rounds) {
    this.team = team;
    this.parts = parts;
    this.rounds = rounds;
  }

  /** Takes each rank's verdict. */
  static Optional<AdaptedMesh> of(ThreadRanks team, List<Verdict> verdicts) {
    return Optional.ofNullable(verdicts.get(0).rounds())
        .map(
            rounds ->
                new AdaptedMesh(team, verdicts.stream().map(Verdict::simulation).toList(), rounds));
  }

  /**
   * Whether the error bars meet the target. If not, the result's notes say what stood in the way.
   */
  public boolean reached() {
    return rounds.reached();
  }

  /** For each mesh from the first, its {@code cells} and the chosen figures by their names. */
  public List<Map<String, Double>> history() {
    List<Map<String, Double>> history = new ArrayList<>();
    for (Rounds.Entry entry : rounds.history()) {
      Map<String, Double> numbers = new LinkedHashMap<>(Map.of("cells", (double) entry.cells()));
      numbers.putAll(entry.numbers(Reading::value));
      history.add(numbers);
    }
    return history;
  }

  /** Writes the last mesh in Gmsh's format, in place of an earlier file, and returns its path. */
  public Path write(Path file) {
    Draft.Content content = team.perform(c -> AdaptedFile.of(parts.get(c.rank()))).get(0);
    try (Draft draft = new Draft(file)) {
      draft.fill(content);
      return draft.publish();
    } catch (UncheckedIOException e) {
      throw new SolenoidException(e);
    }
  }
}
