package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A full disk and a kill leave earlier results whole. */
@Timeout(240)
class InterruptedOutputTest {
  private static final Pattern PIECE = Pattern.compile("Source=\"(.*?)\"");
  private static final String CASE =
      """
      mesh = { box = [3, 2] }
      fluid = { viscosity = 1, force = ["sin(5 * y)", "x * y"] }
      boundary."*".type = "wall"
      output.lines.across = { from = [0, 0.3], to = [1, 0.6], points = 5 }
      """;

  @TempDir Path directory;
  private Path caseFile;
  private Path folder;
  private Map<String, String> earlier;

  @BeforeEach
  void solveOnce() throws IOException {
    caseFile = Files.writeString(directory.resolve("case.toml"), CASE);
    folder = directory.resolve("out");
    Run.of(caseFile, folder, 3).solved();
    earlier = files();
  }

  /** A limit on a file's size, in kB, fails a write as a full disk does, and needs no root. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1  | 2 | cannot write results | --refine 0
          16 | 1 | .vtu                 | --refine 3
          16 | 1 | report.html          | --refine 0
          16 | 1 | report.html          | --set output.fields=false
          5  | 1 | summary.json         | --set output.report=false --set "output.probes=[$points]"
          """)
  void aFullDiskChangesNothing(int limit, int status, String blamed, String flags)
      throws Exception {
    Shell shell =
        Shell.run(
            directory,
            """
            points=$(printf '[0.5, 0.5],%%.0s' {1..100})
            ulimit -f %s
            "$JAVA" -XX:-UsePerfData -XX:TieredStopAtLevel=1 dev.solenoid.cli.Main \\
              run case.toml --out out --ranks 2 --quiet --order 1 %s
            """
                .formatted(limit, flags));
    assertEquals(status, shell.status(), shell.output());
    assertTrue(shell.output().contains(blamed), shell.output());
    assertFalse(shell.output().contains("\tat "), shell.output());
    assertEquals(earlier, files());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void atEveryStepEachResultIsTheEarlierOrTheFinalOne(boolean fields) throws Exception {
    List<String> before = results(earlier);
    Set<List<String>> states = new LinkedHashSet<>();
    try (PausedRun run = start("--set=output.fields=" + fields)) {
      while (run.advance()) {
        Map<String, String> now = files();
        if (states.add(results(now)) && states.size() == 2) {
          // Once one result is replaced, the others need no more room.
          assertTrue(now.values().stream().filter(text -> text.contains("\"ranks\"")).count() > 1);
        }
      }
      assertEquals(0, run.status());
    }
    List<String> after = results(files());
    assertTrue(states.contains(before) && states.contains(after), "the stops span the writing");
    for (int result = 0; result < before.size(); result++) {
      assertNotEquals(before.get(result), after.get(result));
      for (List<String> state : states) {
        assertTrue(List.of(before.get(result), after.get(result)).contains(state.get(result)));
      }
    }
  }

  @Test
  void theNextRunRemovesWhatAKilledOneLeft() throws Exception {
    try (PausedRun run = start()) {
      while (files().entrySet().stream()
          .noneMatch(file -> file.getKey().contains("/.rank-") && !file.getValue().isEmpty())) {
        assertTrue(run.advance(), "a piece is seen half written");
      }
    }
    Map<String, String> left = files();
    assertTrue(left.size() > earlier.size());
    assertTrue(left.entrySet().containsAll(earlier.entrySet()));

    Run.of(caseFile, folder, 3).solved();
    assertEquals(earlier.size(), files().size());
  }

  private PausedRun start(String... flags) throws Exception {
    List<String> arguments =
        new ArrayList<>(
            List.of("run", caseFile.toString(), "--out=" + folder, "--ranks=2", "--order=1"));
    arguments.addAll(List.of(flags));
    return new PausedRun(arguments, Map.of());
  }

  /** What a reader gets: the summary, the report, the line, and each index with all its pieces. */
  private static List<String> results(Map<String, String> files) {
    return List.of(
        files.getOrDefault("summary.json", ""),
        files.getOrDefault("report.html", ""),
        files.getOrDefault("lines/across.csv", ""),
        withPieces("solution.pvtu", files),
        withPieces("surface.pvtu", files));
  }

  private static String withPieces(String name, Map<String, String> files) {
    String index = files.getOrDefault(name, "");
    return index + PIECE.matcher(index).results().map(piece -> files.get(piece.group(1))).toList();
  }

  private Map<String, String> files() throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.skip(1).toList()) {
        String text = Files.isDirectory(file) ? "" : Files.readString(file, ISO_8859_1);
        contents.put(folder.relativize(file).toString(), text);
      }
    }
    return contents;
  }
}
