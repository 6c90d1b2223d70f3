package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A case in {@code known-flows}, with the true values of its figures in a JSON file beside it.
 * Those are exact or published where they can be, and else from this solver at order 4 to 6 on a
 * far finer mesh, which is graded towards any corner.
 */
record KnownFlow(String name) {
  static final Path FOLDER = Path.of("src/test/resources/dev/solenoid/cli/known-flows");

  /** The true error of one number, and its bar. */
  record Miss(String figure, double error, double bar) {}

  static List<KnownFlow> all() throws IOException {
    try (Stream<Path> files = Files.list(FOLDER)) {
      return files
          .map(file -> String.valueOf(file.getFileName()))
          .filter(file -> file.endsWith(".json"))
          .sorted()
          .map(file -> new KnownFlow(file.replace(".json", "")))
          .toList();
    }
  }

  Run run(Path folder, int ranks, String... flags) {
    Stream<String> fixed = Stream.of("--set=output.fields=false", "--set=output.report=false");
    return Run.of(
        FOLDER.resolve(name + ".toml"),
        folder,
        ranks,
        Stream.concat(fixed, Stream.of(flags)).toArray(String[]::new));
  }

  /** Those of all figures whose true value is known. */
  List<Miss> misses(JsonNode summary) throws IOException {
    List<Miss> misses = new ArrayList<>();
    new ObjectMapper()
        .readTree(FOLDER.resolve(name + ".json").toFile())
        .forEachEntry(
            (figure, truth) -> {
              JsonNode bar = summary.requiredAt("/uncertainty" + pointer(figure));
              assertTrue(bar.isNumber(), name + " has no bar for " + figure);
              double error =
                  Math.abs(summary.requiredAt(pointer(figure)).asDouble() - truth.asDouble());
              // The true values have eleven digits.
              error = Math.max(0, error - 1e-10 * Math.abs(truth.asDouble()));
              misses.add(new Miss(figure, error, bar.asDouble()));
            });
    return misses;
  }

  /** Where a figure is in the summary. */
  static String pointer(String figure) {
    return "/"
        + figure
            .replaceFirst("\\.x$", ".0")
            .replaceFirst("\\.y$", ".1")
            .replaceFirst("\\.z$", ".2")
            .replace('.', '/');
  }
}
