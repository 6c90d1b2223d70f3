package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases that deserve a note, and cases that deserve no refusal. */
class NotesTest {
  private static final Path FAULTS = Path.of("src/test/resources/dev/solenoid/faults");

  @TempDir Path folder;

  private static Path fault(String name) {
    return FAULTS.resolve(name).resolve("case.toml");
  }

  private static List<String> notes(JsonNode summary) {
    assertTrue(summary.get("notes").isArray());
    return Run.notesOnInput(summary);
  }

  private Run check(Path file, String... flags) {
    return Run.command(
        folder,
        Stream.concat(Stream.of("check", file.toString(), "--ranks", "3"), Stream.of(flags))
            .toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          baffle-in-wall-group  | "wall" has 7 interior facets  | get no condition
          curved-slip           | curved boundary "outer"       | cannot be had
          unfitted-density-jump | force jumps inside 41 cells   | should follow the interface
          unfitted-density-jump | viscosity jumps inside        | factor of up to 55.6
          smooth-viscosity      | factor of up to 1.8           | finer mesh helps, where a higher order does not
          thin-porous-layer     | permeability jumps inside 16  | should follow the interface
          where-cuts-facets     | cuts through 2 facets         | length of 0.125, while the condition holds on about 0.1.
          unjoined-parts        | from inlet to outlet          | not joined to boundary "outlet"
          probe-on-round-wall   | (0.540302, 0.841471)          | nearest point of the mesh
          """)
  void aNoteIsShownEverywhereAndIsTheSameOnAnyRanks(String name, String finding, String detail)
      throws IOException {
    List<String> notes = notes(Run.of(fault(name), folder, 1).solved());
    assertTrue(
        notes.stream().anyMatch(note -> note.contains(finding) && note.contains(detail)),
        notes::toString);
    Run run = Run.of(fault(name), folder, 3, "--quiet");
    assertEquals(notes, notes(run.solved()));
    String head = Files.readString(folder.resolve("report.html")).split("</header>", -1)[0];
    Run check = check(fault(name));
    for (String note : notes) {
      assertTrue(run.err().contains(note), run.err());
      assertTrue(check.err().contains(note), check.err());
      assertTrue(head.contains(note.replace("\"", "&quot;").replace("'", "&#39;")), head);
    }
    assertEquals(0, check.status());
    assertFalse(check.out().contains("No faults found."), check.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"airplane", "cavity", "channel", "duct", "pillars", "sinker", "sphere"})
  void theExamplesGetNoNote(String name) {
    Run check = check(Run.MESHES.resolve(name + ".toml"));
    assertEquals("", check.err());
    assertTrue(check.out().endsWith("No faults found.\n"), check.out());
  }

  @Test
  void aGroupLeftToTheRestAndARefinedCurveKeepTheirNotes() throws IOException {
    Path baffle = fault("baffle-in-wall-group");
    Path rest =
        Files.writeString(
            folder.resolve("rest.toml"), Files.readString(baffle).replace(".wall]", ".'*']"));
    String mesh = baffle.resolveSibling("baffle.msh").toString();
    assertTrue(check(rest, "--mesh", mesh).err().contains("7 interior facets"));
    assertTrue(check(fault("curved-slip"), "--refine", "2").err().contains("cannot be had"));
  }

  @Test
  void aNameInANoteStaysText() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.toml"),
            Files.readString(fault("where-cuts-facets")).replace(".slot", ".\"<b>%s\\u001b\""));
    Run run = Run.of(file, folder, 1);
    assertTrue(notes(run.solved()).get(0).contains("<b>%s\u001b"));
    assertTrue(run.err().contains("\"<b>%s?\""), run.err());
    assertFalse(Files.readString(folder.resolve("report.html")).contains("<b>"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aTangentialVelocityOnACurvedWallIsSolved(int ranks) throws IOException {
    Path file = fault("tangential-ellipse");
    JsonNode summary = Run.of(file, folder, ranks).solved();
    assertEquals(0, summary.requiredAt("/boundaries/rim/flux").asDouble(), 1e-12);
    assertEquals(0.375, summary.requiredAt("/probes/0/velocity/0").asDouble(), 1e-3);
    assertEquals(0, check(file, "--refine", "2").status());
    Path leaking =
        Files.writeString(
            folder.resolve("leak.toml"),
            Files.readString(file).replace("[\"-sin", "[\"0.02*x-sin"));
    Run leak = Run.of(leaking, folder, ranks, "--mesh", file.resolveSibling("ell.msh").toString());
    assertTrue(leak.err().contains("no solution exists"), leak.err());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anInletWithRoundedCoordinatesIsFlat(int ranks) throws IOException {
    JsonNode summary = Run.of(fault("nearly-flat-inlet"), folder, ranks).solved();
    assertEquals(167.7, summary.requiredAt("/boundaries/inlet/mean_pressure").asDouble(), 0.05);
    assertEquals(-1, summary.requiredAt("/boundaries/inlet/flux").asDouble(), 1e-13);
    assertEquals(List.of(), notes(summary));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aProbeOnARoundWallTakesTheWallsValue(int ranks) throws IOException {
    JsonNode probe =
        Run.of(fault("probe-on-round-wall"), folder, ranks).solved().requiredAt("/probes/0");
    assertEquals(Math.cos(1), probe.requiredAt("/point/0").asDouble(), 1e-15);
    assertEquals(0, probe.requiredAt("/velocity/0").asDouble(), 1e-3);
    assertEquals(1.3e-4, probe.get("distance").asDouble(), 1e-5);
  }

  /** Shear flow in the unit cube, with a list of probes on line 5 and something after it. */
  private Path shear(List<String> probes, String after) throws IOException {
    return Files.writeString(
        folder.resolve("case.toml"),
        """
        mesh = { box = [3, 3, 3] }
        fluid.viscosity = 1
        boundary."*" = { type = "velocity", value = ["y + 2 * z", 0, 0] }
        [output] # probes = [[9, 9, 9]]
        """
            + ("probes = [ # [\n" + String.join(",\n", probes) + ",\n]\n" + after));
  }

  @Test
  void manyProbesAreAllInTheSummaryButNotInTheTables() throws IOException {
    Random random = new Random(1);
    List<String> probes = new ArrayList<>();
    for (int i = 0; i < 100_000; i++) {
      probes.add(random.doubles(3, -0.01, 1.01).boxed().toList().toString());
    }
    Run run = Run.of(shear(probes, ""), folder, 3);
    JsonNode summary = run.solved();
    assertEquals(probes.size(), summary.get("probes").size());
    for (int i = 0; i < probes.size(); i++) {
      JsonNode probe = summary.get("probes").get(i);
      List<Double> point = probe.get("point").valueStream().map(JsonNode::asDouble).toList();
      assertEquals(probes.get(i), point.toString());
      double expected = clamped(point.get(1)) + 2 * clamped(point.get(2));
      assertEquals(expected, probe.get("velocity").get(0).asDouble(), 1e-5);
    }
    assertEquals(1, notes(summary).size());
    assertTrue(run.out().lines().count() < 300 && run.out().contains("99,800 more probes"));
    assertTrue(Files.size(folder.resolve("report.html")) < 2_000_000);

    probes.replaceAll(probe -> "[5, 5, 5]");
    Run refused = check(shear(probes, ""));
    assertTrue(refused.err().lines().count() < 20 && refused.err().contains("99,990 more"));
  }

  private static double clamped(double coordinate) {
    return Math.max(0, Math.min(1, coordinate));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [+1, "1/2", 5e-1]  | fields = 3 | case.toml:8: output.fields must be
          [0x1, 0.5_0, 0]    | fields = 3 | case.toml:8: output.fields must be
          [01, 0, 0]         | ''         | case.toml:6: not valid TOML
          [1., 0, 0]         | ''         | case.toml:6: not valid TOML
          [1 0, 0]           | ''         | case.toml:6: not valid TOML
          [1, 0, 0]          | fields     | case.toml:8: not valid TOML
          [1, 0, 2]          | ''         | case.toml:5: output.probes[0] = (1, 0, 2) lies outside
          """)
  void aListOfProbesIsReadAsAnyOtherToml(String probe, String after, String expected)
      throws IOException {
    Run check = check(shear(List.of(probe), after));
    assertTrue(check.err().startsWith(expected), check.err());
  }
}
