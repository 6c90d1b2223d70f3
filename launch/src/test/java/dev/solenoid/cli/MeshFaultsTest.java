package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mesh files that are easily misread, and the advice for those that are refused. */
@Timeout(120)
class MeshFaultsTest {
  static final Path FAULTS =
      Path.of("src/test/resources/dev/solenoid/cli/mesh-faults").toAbsolutePath();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aNumberWithNetgensPlaceholderNameIsOneFace(int ranks) throws IOException {
    JsonNode boundaries = run("netgen-unnamed", ranks).solved().get("boundaries");
    assertEquals(-21.47, boundaries.requiredAt("/inlet/force/0").asDouble(), 0.005);
    assertEquals(5, boundaries.requiredAt("/default/area").asDouble(), 1e-12);
    assertEquals(1, boundaries.requiredAt("/default/flux").asDouble(), 1e-5);
    assertEquals(1, boundaries.requiredAt("/2/area").asDouble(), 1e-12);
    assertEquals(1, boundaries.requiredAt("/2/flux").asDouble(), 1e-5);
  }

  @Test
  void thePlaceholderNameIsStillAllItsFaces() throws IOException {
    String conditions =
        "--set=boundary={inlet={type='inflow', flow_rate=1}, default={type='pressure', value=0}}";
    JsonNode boundaries = run("netgen-unnamed", 3, conditions).solved().get("boundaries");
    assertEquals(-9.57, boundaries.requiredAt("/inlet/force/0").asDouble(), 0.005);
    assertEquals(2, boundaries.size());
  }

  @Test
  void meshAndInitShowTheNumbersBehindThePlaceholder() throws IOException {
    Path cube = FAULTS.resolve("netgen-unnamed/cube.vol");
    JsonNode mesh = describe(cube);
    assertEquals("{\"inlet\":6,\"default\":30}", mesh.get("boundaries").toString());
    assertEquals(6, mesh.requiredAt("/default_boundaries/2").asInt());
    String template = Run.command(folder, "init", cube.toString()).out();
    assertTrue(template.contains("\n# [boundary.2]  # 6 facets\n"), template);
    Path caseFile = Files.writeString(folder.resolve("case.toml"), template);
    assertEquals(0, Run.command(folder, "check", caseFile.toString()).status());
  }

  @Test
  void netgensRecordsMayCrossLines() throws IOException {
    JsonNode mesh = describe(FAULTS.resolve("netgen-wrapped/plate.vol"));
    assertEquals(16, mesh.get("cells").asInt());
    assertEquals("{\"1\":4,\"2\":2,\"3\":4,\"4\":2}", mesh.get("boundaries").toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"split22_1.msh", "split41g_1.msh"})
  void onePartOfASplitMeshGetsANote(String name) throws IOException {
    Path file = FAULTS.resolve("split-mesh").resolve(name);
    assertEquals(92, describe(file).get("cells").asInt());
    assertSays(Run.command(folder, "mesh", file.toString()), 0, "one part of a split mesh");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void unjoinedPartsGetANote(int ranks) {
    String caseFile = FAULTS.resolve("unjoined-parts/case.toml").toString();
    String[] words = {
      "touch without sharing facets",
      "nothing can flow from the part with \"inlet\" to the part with \"outlet\""
    };
    assertSays(run("unjoined-parts", ranks), 0, words);
    assertSays(Run.command(folder, "check", caseFile, "--ranks=" + ranks), 0, words);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anotherPlaneAndAnotherFormatAreRefusedByName(int ranks) {
    assertSays(run("xz-plane", ranks), 2, "flat, but not in the xy plane", "For a 2D model");
    assertSays(run("meshio-ansys", ranks), 2, "ANSYS format", "meshio's default for .msh");
  }

  @Test
  void theAdvisedRotationGivesTheChannel() throws Exception {
    String geometry = Files.readString(FAULTS.resolve("xz-plane/m.geo"));
    Files.writeString(folder.resolve("m.geo"), geometry + advice(run("xz-plane", 1)) + "\n");
    follow(folder, "gmsh", "gmsh -2 m.geo -o new.msh");
    JsonNode summary = run("xz-plane", 1, "--mesh=" + folder.resolve("new.msh")).solved();
    assertEquals(1, summary.requiredAt("/boundaries/outlet/flux").asDouble(), 1e-5);
  }

  @Test
  void theAdvisedCoherenceJoinsTheParts() throws Exception {
    assertSays(run("unjoined-parts", 1), 0, "\"Coherence;\"");
    String geometry = Files.readString(FAULTS.resolve("unjoined-parts/two.geo"));
    Files.writeString(
        folder.resolve("two.geo"), geometry.replaceFirst("Physical", "Coherence; Physical"));
    follow(folder, "gmsh", "gmsh -3 two.geo -o new.msh");
    assertEquals(1, describe(folder.resolve("new.msh")).get("components").asInt());
    assertEquals("", Run.command(folder, "mesh", folder.resolve("new.msh").toString()).err());
  }

  @Test
  void theAdvisedConversionsWorkAndKeepMeditsTags() throws Exception {
    follow(folder, "meshio", advice(run("meshio-ansys", 1)));
    assertEquals(1.0 / 6, describe(folder.resolve("new.msh")).get("measure").asDouble(), 1e-15);

    Path medit =
        Files.writeString(
            folder.resolve("it's flat.mesh"),
            "MeshVersionFormatted 2\nDimension 2\nVertices\n3\n0 0 0\n1 0 0\n0 1 0\n"
                + "Edges\n1\n1 2 7\nTriangles\n1\n1 2 3 1\nEnd\n");
    assertEquals(1, describe(medit).requiredAt("/boundaries/7").asInt());
    follow(folder, "meshio", "meshio convert *.mesh \"it's old.vtk\"");
    follow(
        folder,
        "meshio",
        advice(Run.command(folder, "mesh", folder.resolve("it's old.vtk").toString())));
    assertEquals(1, describe(folder.resolve("new.vtu")).requiredAt("/boundaries/7").asInt());
  }

  /** The indented line of a refusal. */
  static String advice(Run refused) {
    return refused.err().lines().filter(line -> line.startsWith("  ")).findFirst().orElseThrow();
  }

  static void follow(Path folder, String program, String command)
      throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin", program)), program + " is not installed");
    Shell shell = Shell.run(folder, "PATH=/usr/bin:$PATH\n" + command);
    assertEquals(0, shell.status(), shell.output());
  }

  private Run run(String fault, int ranks, String... flags) {
    return Run.of(FAULTS.resolve(fault).resolve("case.toml"), folder, ranks, flags);
  }

  private JsonNode describe(Path mesh) throws IOException {
    Run run = Run.command(folder, "mesh", mesh.toString(), "--json");
    assertEquals(0, run.status(), run.err());
    return new ObjectMapper().readTree(run.out());
  }

  static void assertSays(Run run, int status, String... phrases) {
    assertEquals(status, run.status(), run.err());
    for (String phrase : phrases) {
      assertTrue(run.err().contains(phrase), run.err());
    }
  }
}
