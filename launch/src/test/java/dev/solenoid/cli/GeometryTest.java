package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.api.Domain;
import dev.solenoid.cad.Drawing;
import dev.solenoid.files.Draft;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases whose mesh is a geometry, which the installed Gmsh meshes. */
@Timeout(120)
class GeometryTest {
  private static final String SLOT =
      """
      SetFactory("OpenCASCADE");
      DefineConstant[width = {1, Name "width"}];
      Rectangle(1) = {0, 0, 0, 4, width};
      """;

  /** Gmsh numbers a rectangle's sides from the bottom. The flow rate is the width cubed. */
  private static final String CASE =
      """
      mesh = "slot.geo"
      constants = { width = 2, drop = 48, across = "y" }
      fluid.viscosity = 1
      output = { fields = false, report = false }
      boundary.4 = { type = "pressure", value = "drop" }
      boundary.2 = { type = "pressure", value = 0 }
      boundary."*".type = "wall"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void constantsShapeTheGeometry(int ranks) throws Exception {
    gmsh("gmsh -version");
    write("slot.geo", SLOT);
    assertEquals(8, flowRate(ranks), 1e-6);
    assertEquals(0.125e-6, flowRate(ranks, "constants.width=0.5", "scale=1e-3"), 1e-12);
  }

  @Test
  void theMeshIsMadeAgainOnlyWhenItsInputChanges() throws Exception {
    gmsh("gmsh -version");
    write("slot.geo", "Include \"a shape.geo\";\n");
    write("a shape.geo", SLOT);
    flowRate(1);
    Path kept = kept().get(0);
    Files.setLastModifiedTime(kept, FileTime.fromMillis(0));
    assertEquals(4, flowRate(1, "constants.drop=24"), 1e-6);
    assertEquals(List.of(kept), kept());
    assertEquals(0, Files.getLastModifiedTime(kept).toMillis());

    Files.writeString(kept, "$MeshFormat\n");
    assertEquals(8, flowRate(1), 1e-6);
    write("a shape.geo", SLOT.replace("4, width", "8, width"));
    assertEquals(4, flowRate(1), 1e-6);
    flowRate(1, "mesh_size=0.5");
    assertEquals(3, kept().size());
  }

  @Test
  void aSweepOverARadiusEqualsRunsOnMeshesMadeApart() throws Exception {
    Path post = Run.MESHES.resolve("post.toml").toAbsolutePath();
    Files.copy(post.resolveSibling("post.geo"), folder.resolve("post.geo"));
    gmsh(
        "for r in 0.1 0.3; do gmsh -2 -order 2 -clmax 0.2 -setnumber radius $r post.geo -o $r.msh; done");
    Path out = folder.resolve("sweep");
    String plain = "--set=output.report=false";
    Run sweep =
        Run.command(
            out,
            "sweep",
            post.toString(),
            "--vary=constants.radius=0.1,0.3",
            "--out=" + out,
            "--ranks=2",
            plain);
    assertEquals(0, sweep.status(), sweep.err());
    List<String> rows = Files.readAllLines(out.resolve("sweep.csv"));
    int column = List.of(rows.get(0).split(",", -1)).indexOf("pressure_drop");
    int row = 1;
    for (String radius : List.of("0.1", "0.3")) {
      Run apart =
          Run.of(
              post, folder.resolve("out"), 1, "--mesh=" + folder.resolve(radius + ".msh"), plain);
      double drop = apart.solved().get("pressure_drop").asDouble();
      assertEquals(drop, Double.parseDouble(rows.get(row++).split(",", -1)[column]), 1e-6 * drop);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"step", "brep"})
  void cadGetsCurvedCellsAndNumberedFacesAndItsSolidsJoin(String ending) throws Exception {
    write(
        "pipe.geo",
        "SetFactory(\"OpenCASCADE\"); Cylinder(1) = {0, 0, 0, 1, 0, 0, 1}; Cylinder(2) = {1, 0, 0, 1, 0, 0, 1};\n");
    gmsh("gmsh pipe.geo -0 -o pipe." + ending);
    Path file =
        Files.move(folder.resolve("pipe." + ending), folder.resolve("it's a \"$pipe\"." + ending));
    Run run = Run.command(folder, "mesh", file.toString(), "--json");
    assertEquals(0, run.status(), run.err());
    JsonNode found = new ObjectMapper().readTree(run.out());
    assertEquals(2 * Math.PI, found.get("curved_measure").asDouble(), 2e-3);
    assertEquals(1, found.get("components").asInt());
    assertEquals(4, found.get("boundaries").size());
    assertFalse(found.get("boundaries").has("untagged"));
    assertEquals(2, found.get("cell_groups").size());
  }

  @Test
  void checkKeepsNoMeshAndTheApiMeshesToo() throws Exception {
    gmsh("gmsh -version");
    Path slot = write("slot.geo", SLOT);
    assertEquals(
        0, Run.command(folder, "check", write("never-run.toml", CASE).toString()).status());
    assertFalse(Files.exists(Path.of("results", "never-run")));
    assertEquals(
        List.of("1", "2", "3", "4"), Domain.mesh(slot, 1, Map.of("width", 2.0)).boundaryNames());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Mesh 2;",
        "Mesh.MeshSizeFactor = 4;",
        "Physical Surface(7) = {1};",
        "Mesh.SaveAll = 1; Mesh.MshFileVersion = 2.2;"
      })
  void theSizeAndTheNumbersHoldWhateverTheScriptEndsWith(String line) throws Exception {
    gmsh("gmsh -version");
    write("slot.geo", SLOT + line + "\n");
    JsonNode found = run(1, "mesh_size=0.25").solved();
    assertEquals(8, found.requiredAt("/boundaries/2/flux").asDouble(), 1e-6);
    assertEquals(2.3 * 8 * 16, found.requiredAt("/mesh/cells").asInt(), 60);
  }

  @Test
  void aSizeInTheWrongUnitAndFacesWithoutASolidAreRefused() throws Exception {
    write(
        "shell.geo",
        "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Delete{Volume{1};}\n");
    gmsh("gmsh shell.geo -0 -o shell.step");
    assertRefused(run(1, "mesh=shell.step"), "faces but no solid");
    write("slot.geo", SLOT);
    assertRefused(run(1, "mesh_size=1e-10"), "before scale");
  }

  @Test
  void aFileThatAFieldReadsCountsAsInput() throws IOException {
    Drawing drawing =
        new Drawing(write("a.geo", "Field[1].FileName = \"sizes\";"), 0, Map.of(), null);
    write("sizes", "1");
    String before = drawing.digestOfFiles();
    write("sizes", "2");
    assertNotEquals(before, drawing.digestOfFiles());
  }

  @Test
  void gmshsErrorsComeOutAsOurs() throws Exception {
    gmsh("gmsh -version");
    write("slot.geo", SLOT + "Lin(9) = {1, 2};\n");
    assertRefused(run(3), "'slot.geo', line 4: syntax error");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          width = 3;                             | slot.geo:4: this sets width
          width *= 3;                            | DefineConstant[width
          DefineConstant[across = 1];            | must therefore be a finite number
          SystemCall "true";                     | SystemCall can run a command
          s = "//"; System "true";               | System can run a command
          Field[1] = ExternalProcess;            | can run a command
          Include "other.geo";                   | other.geo:2: NonBlockingSystemCall
          Merge "other.geo";                     | other.geo:2
          Merge "other.Step";                    | other.Step:1
          width[] = {1, 2};                      | this sets width
          Merge "tool.py";                       | as a program
          Include StrCat("other", ".geo");       | plain name
          Include "absent.geo";                  | there is no file
          """)
  void refusesBeforeGmshRuns(String line, String cause) throws IOException {
    write("other.geo", "/* System */\nNonBlockingSystemCall \"true\";\n");
    write("other.Step", "System \"true\";");
    write("slot.geo", SLOT + line + "\n");
    assertRefused(run(2), cause);
  }

  @Test
  void theOptionsBesideAScriptAreCheckedToo() throws IOException {
    write("slot.geo", SLOT);
    write("slot.geo.opt", "SystemCall \"true\";\n");
    assertRefused(run(1), "slot.geo.opt:1");
  }

  @Test
  void aSizeNeedsAGeometry() throws IOException {
    assertRefused(run(1, "mesh=slot.msh", "mesh_size=1"), "mesh_size is for a geometry");
  }

  private static void assertRefused(Run run, String cause) {
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  private List<Path> kept() {
    return Draft.entries(folder.resolve("out/gmsh"), ".*");
  }

  private double flowRate(int ranks, String... settings) throws IOException {
    return run(ranks, settings).solved().requiredAt("/boundaries/2/flux").asDouble();
  }

  private Run run(int ranks, String... settings) throws IOException {
    return ScalarCaseTest.run(folder, CASE, ranks, settings);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  /** Skips the test if Gmsh is not installed. */
  private void gmsh(String command) throws IOException, InterruptedException {
    MeshFaultsTest.follow(folder, "gmsh", command);
  }

  @Test
  void aThinChipFromCadHasNoFlatCell() throws Exception {
    gmsh("gmsh -version");
    Run run = Run.command(folder, "mesh", Run.MESHES.resolve("chip.step").toString(), "--json");
    assertTrue(
        new ObjectMapper().readTree(run.out()).requiredAt("/quality/worst_distortion").asDouble()
            < 10,
        run.out());
  }
}
