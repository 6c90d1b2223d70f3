package dev.solenoid.cli;

import static dev.solenoid.cli.MeshFaultsTest.FAULTS;
import static dev.solenoid.cli.MeshFaultsTest.advice;
import static dev.solenoid.cli.MeshFaultsTest.assertSays;
import static dev.solenoid.mesh.Jacobians.curvedMeasure;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the advice on files and on periodic pairs to a flow that is known. */
@Timeout(120)
class ConversionTest {
  private static final String BOX = "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 4, 1, 1};\n";

  /** Poiseuille's flow between plates, at the rate 1. */
  private static final String PLATES =
      """
      mesh = "new.msh"
      fluid.viscosity = 1
      [boundary]
      in = { where = "x < 1e-5", type = "pressure", value = 48 }
      out = { where = "x > 4 - 1e-5", type = "pressure", value = 0 }
      sides = { where = "z * (1 - z) < 1e-5", type = "slip" }
      "*".type = "wall"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "stl, -2, gmsh, new.msh",
    "bdf, -3, gmsh, new.msh",
    "msh, -3 -format msh1, gmsh, new.msh",
    "su2, -3, meshio, new.vtu"
  })
  void theAdvisedCommandGivesTheFlow(String ending, String flags, String program, String result)
      throws Exception {
    Files.writeString(folder.resolve("box.geo"), BOX + "Mesh.MeshSizeMin = 1;\n");
    follow("gmsh", "gmsh box.geo " + flags + " -o box." + ending);
    Path file = folder.resolve("it's a \"$box\"." + ending);
    follow(program, advice(describe(Files.move(folder.resolve("box." + ending), file))));
    assertEquals(1, flowBetweenPlates(result), 1e-6);
  }

  @Test
  void aBodyInsideASurfaceIsNotFilled() throws Exception {
    Files.writeString(folder.resolve("box.geo"), BOX + "Box(2) = {1, .25, .25, .5, .5, .5};\n");
    follow("gmsh", "gmsh -2 box.geo -o box.stl");
    follow("gmsh", advice(describe(folder.resolve("box.stl"))));
    assertEquals(4 - 0.125, MeshReader.read(folder.resolve("new.msh")).measure(), 1e-12);
  }

  @Test
  void gridsKeepOnlyTheirFluidAndPiecesAreJoined() throws Exception {
    Path image = FAULTS.resolve("vti-advice/image.vti");
    assertSays(describe(image), 2, "Threshold", "the solid will be fluid");
    Path legacy = folder.resolve("image.vtk");
    Files.writeString(
        legacy, "# vtk DataFile Version 3.0\nrock\nASCII\nDATASET STRUCTURED_POINTS\n");
    assertSays(describe(legacy), 2, "Threshold");

    String python = "/usr/bin/python3 ";
    assumeTrue(
        Shell.run(folder, python + "-c 'import vtkmodules'").status() == 0, "VTK is not installed");
    Path script = Path.of("src/test/python/convert_grids.py").toAbsolutePath();
    follow("python3", python + "'" + script + "' '" + image + "'");
    Run pores = run(image.resolveSibling("case.toml"), "threshold.vtu");
    assertEquals(2.249e-4, pores.solved().at("/boundaries/out/flux").asDouble(), 1e-7);
    assertSays(describe(folder.resolve("apart.vtu")), 0, "Clean to Grid");
    assertEquals(1, flowBetweenPlates("clean.vtu"), 1e-6);
  }

  @Test
  void gmshsCurvedCellsNeedItsOwnFormat() throws Exception {
    Path files = FAULTS.resolve("gmsh-medit-order");
    assertSays(describe(files.resolve("quad2.mesh")), 2, "Gmsh writes curved cells", "as .msh");
    follow("gmsh", "gmsh -2 -order 2 '" + files.resolve("quad.geo") + "' -o new.msh");
    Mesh disc = MeshReader.read(folder.resolve("new.msh"));
    assertEquals(Math.PI, curvedMeasure(disc), 1e-3);
    assertEquals(List.of("10"), disc.boundaryNames());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void parabolicCellsOfAUniversalFileKeepTheirShape(int kind) throws Exception {
    Path tube = Path.of("../partition/src/test/resources/dev/solenoid/mesh/io/tube.geo");
    follow(
        "gmsh",
        "gmsh -3 '%s' -setnumber kind %s -order 2 -string 'Mesh.SecondOrderIncomplete = 1;' -o t.unv"
            .formatted(tube.toAbsolutePath(), kind));
    Mesh mesh = MeshReader.read(folder.resolve("t.unv"));
    assertEquals(0.75 * Math.PI, curvedMeasure(mesh), 2e-4);
    assertEquals(List.of(), mesh.notes());
  }

  @ParameterizedTest
  @CsvSource({
    "rotational-periodic, a rotation of 60 degrees, mesh the whole ring",
    "rock-advice, the sample is not periodic, Drive it by pressure"
  })
  void noTranslationIsAdvisedWhereThereIsNone(String fault, String cause, String remedy) {
    Run run = Run.of(FAULTS.resolve(fault).resolve("case.toml"), folder, 2);
    assertSays(run, 2, cause, remedy);
    assertFalse(run.err().contains("Translate"), run.err());
  }

  /** The length has more digits than a message usually shows. */
  @Test
  void theAdvisedTranslationMakesAPair() throws Exception {
    String geometry =
        """
        SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 4 / 3, 1}; MeshSize{1} = 0.1;
        Physical Curve("left") = {4}; Physical Curve("right") = {2}; Physical Surface(1) = {1};
        """;
    Path caseFile =
        Files.writeString(
            folder.resolve("case.toml"),
            """
            mesh = "new.msh"
            fluid = { viscosity = 1, force = [12, 0] }
            boundary = { right = { type = "periodic", partner = "left" }, "*".type = "wall" }
            """);
    Files.writeString(folder.resolve("new.geo"), geometry);
    follow("gmsh", "gmsh -2 new.geo");
    List<String> lines = run(caseFile, "new.msh").err().lines().toList();
    String line =
        lines.get(lines.size() - 1).replace("tag of left", "4").replace("tag of right", "2");
    Files.writeString(folder.resolve("new.geo"), geometry + line + "\n");
    follow("gmsh", "gmsh -2 new.geo");
    assertEquals(
        1, run(caseFile, "new.msh").solved().at("/boundaries/right/flux").asDouble(), 1e-6);
  }

  private double flowBetweenPlates(String mesh) throws IOException {
    Path caseFile = Files.writeString(folder.resolve("case.toml"), PLATES);
    return run(caseFile, mesh).solved().at("/boundaries/out/flux").asDouble();
  }

  private Run run(Path caseFile, String mesh) {
    return Run.of(
        caseFile,
        folder.resolve("out"),
        1,
        "--mesh=" + folder.resolve(mesh),
        "--set=output.report=false");
  }

  private Run describe(Path mesh) {
    return Run.command(folder, "mesh", mesh.toString());
  }

  private void follow(String program, String command) throws IOException, InterruptedException {
    MeshFaultsTest.follow(folder, program, command);
  }
}
