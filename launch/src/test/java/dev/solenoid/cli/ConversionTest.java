package dev.solenoid.cli;

import static dev.solenoid.cli.MeshFaultsTest.FAULTS;
import static dev.solenoid.cli.MeshFaultsTest.advice;
import static dev.solenoid.cli.MeshFaultsTest.assertSays;
import static dev.solenoid.mesh.Jacobians.curvedMeasure;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.solenoid.cad.Drawing;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the advice on files and on periodic pairs to a flow that is known. */
@Timeout(120)
class ConversionTest {
  private static final String BOX = "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 4, 1, 1};\n";

  private static final String COARSE_BOX = BOX + "Mesh.MeshSizeMin = 1;\n";

  /** Quadrilaterals on one side, which pyramids join to the tetrahedra. */
  private static final String PYRAMIDS =
      "Transfinite Curve{1:4} = 3; Transfinite Surface{1}; Recombine Surface{1};";

  private static final String VOLUME = "Physical Volume(1) = {1};";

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
    "bdf, -3, gmsh, new.msh",
    "msh, -3 -format msh1, gmsh, new.msh",
    "inp, -3, meshio, new.vtu"
  })
  void theAdvisedCommandGivesTheFlow(String ending, String flags, String program, String result)
      throws Exception {
    Files.writeString(folder.resolve("box.geo"), COARSE_BOX);
    follow("gmsh", "gmsh box.geo " + flags + " -o box." + ending);
    Path file = folder.resolve("it's a \"$box\"." + ending);
    follow(program, advice(describe(Files.move(folder.resolve("box." + ending), file))));
    assertEquals(1, flowBetweenPlates(result), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"su2, -3", "stl, -2", "stl, -2 -bin"})
  void someFormatsNeedNoConversion(String ending, String flags) throws Exception {
    Files.writeString(folder.resolve("box.geo"), COARSE_BOX);
    follow("gmsh", "gmsh box.geo " + flags + " -o box." + ending);
    assertEquals(1, flowBetweenPlates("box." + ending), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"bdf, -3", "msh, -3 -format msh1"})
  void aPackedFileIsUnpackedFirst(String ending, String flags) throws Exception {
    Files.writeString(folder.resolve("box.geo"), COARSE_BOX);
    follow("gmsh", "gmsh box.geo %s -o box.%s && gzip box.%s".formatted(flags, ending, ending));
    Run refused = describe(folder.resolve("box." + ending + ".gz"));
    assertSays(refused, 2, "Unpack it");
    follow("gmsh", "gunzip *.gz &&" + advice(refused));
    assertEquals(1, flowBetweenPlates("new.msh"), 1e-6);
  }

  /** A line of the geometry, what Gmsh is told, the file, its status, the advice, and its flags. */
  static Stream<Arguments> remeshings() {
    String asMsh = "save the mesh as .msh";
    String split = "-part 2 -part_split ";
    return Stream.of(
        arguments("", split + "-o a.msh", "a_1.msh", 0, "without -part_split", "-part 2"),
        arguments("", "-order 7 -o a.msh", "a.msh", 2, "order 5 or lower", "-order 5"),
        arguments(PYRAMIDS, "-o a.unv", "a.unv", 0, asMsh, ""),
        arguments(PYRAMIDS + VOLUME, "-o a.unv", "a.unv", 2, asMsh, ""),
        arguments(PYRAMIDS, "-order 2 -o a.unv", "a.unv", 2, asMsh, "-order 2"),
        arguments(VOLUME, "-order 3 -o a.unv", "a.unv", 2, asMsh, "-order 3"),
        arguments(PYRAMIDS + VOLUME, "-o a.mesh", "a.mesh", 0, asMsh, ""));
  }

  @ParameterizedTest
  @MethodSource("remeshings")
  void meshingAgainAsAdvisedGivesTheFlow(
      String line, String flags, String file, int status, String remedy, String advised)
      throws Exception {
    Files.writeString(folder.resolve("box.geo"), COARSE_BOX + line + "\n");
    follow("gmsh", "gmsh -3 box.geo " + flags + " && gmsh -3 box.geo -o new.msh " + advised);
    assertSays(describe(folder.resolve(file)), status, remedy);
    assertEquals(List.of(), MeshReader.read(folder.resolve("new.msh")).notes());
    assertEquals(1, flowBetweenPlates("new.msh"), 1e-6);
  }

  /** The whole surface, a face at a constant z, and a face across that. */
  @ParameterizedTest
  @CsvSource({"1:6, 2", "6, 0", "1, 2"})
  void aPhysicalVolumeBringsTheCells(String faces, int status) throws Exception {
    String geometry = COARSE_BOX + "Physical Surface(1) = {" + faces + "};\n";
    Files.writeString(folder.resolve("old.geo"), geometry);
    Files.writeString(folder.resolve("new.geo"), geometry + VOLUME + "\n");
    follow("gmsh", "gmsh -3 old.geo && gmsh -3 new.geo");
    assertSays(describe(folder.resolve("old.msh")), status, "add a Physical Volume");
    assertEquals(1, flowBetweenPlates("new.msh"), 1e-6);
  }

  @Test
  void tetrahedraOfOrderSixAreRead() throws Exception {
    Files.writeString(folder.resolve("box.geo"), COARSE_BOX);
    follow("gmsh", "gmsh -3 -order 6 box.geo -o new.msh");
    assertEquals(1, flowBetweenPlates("new.msh"), 1e-6);
  }

  @Test
  void prismsBetweenTetrahedraAreNoLostPyramids() throws Exception {
    String layers = "layer[] = Extrude{0, 0, 1}{Surface{6}; Layers{1}; Recombine;};";
    Files.writeString(
        folder.resolve("box.geo"), COARSE_BOX + layers + "Extrude{0, 0, 1}{Surface{layer[0]};}\n");
    follow("gmsh", "gmsh -3 box.geo -o box.unv");
    Mesh mesh = MeshReader.read(folder.resolve("box.unv"));
    assertEquals(12, mesh.measure(), 1e-12);
    assertEquals(List.of(), mesh.notes());
  }

  /** Curve 1 is a wall, and group 1 the inlet. */
  @Test
  void gmshsEntitiesAreNotTakenForItsGroupsInSilence() throws Exception {
    Files.writeString(
        folder.resolve("new.geo"),
        """
        SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 4, 1};
        Physical Curve(1) = {4}; Physical Curve(2) = {2}; Physical Surface(1) = {1};
        Physical Curve(3) = {1, 3};
        """);
    Path caseFile =
        Files.writeString(
            folder.resolve("case.toml"),
            """
            mesh = "new.msh"
            fluid.viscosity = 1
            [boundary]
            1 = { type = "pressure", value = 48 }
            2 = { type = "pressure", value = 0 }
            "*".type = "wall"
            """);
    follow(
        "gmsh",
        "gmsh -2 new.geo && gmsh -2 new.geo -o entities.mesh"
            + " && gmsh -2 new.geo -string 'Mesh.SaveElementTagType = 2;' -o groups.mesh");
    assertSays(run(caseFile, "entities.mesh"), 0, "not by the physical groups", "as .msh");
    for (String mesh : List.of("new.msh", "groups.mesh")) {
      assertEquals(
          1, run(caseFile, mesh).solved().requiredAt("/boundaries/2/flux").asDouble(), 1e-6);
    }
  }

  @Test
  void theAdvisedScaleGivesTheFlowInMetres() throws Exception {
    Path files = FAULTS.resolve("unv-groups");
    String inches = "-1\n164\n7 inch 2\n3.93700787401575D+01 1 1\n0\n-1\n";
    Path mesh =
        Files.writeString(
            folder.resolve("new.unv"), inches + Files.readString(files.resolve("mesh.unv")));
    assertSays(describe(mesh), 0, "unit of length is 0.0254 m", "that number as its scale");
    Run run = Run.of(files.resolve("case.toml"), folder, 1, "--mesh=" + mesh, "--set=scale=0.0254");
    assertEquals(
        0.0254 * 0.0254, run.solved().requiredAt("/boundaries/Outlet/flux").asDouble(), 1e-9);
  }

  /** Couette's flow, and Dean's for a drop of 1 per radian, between the radii 1 and 2. */
  @ParameterizedTest
  @CsvSource({"1, 0, 16.75516", "0, 1, 0.343679"})
  void theWholeRingGivesASectorsFlow(int spin, int drop, double dissipation) throws Exception {
    Files.writeString(
        folder.resolve("new.geo"),
        """
        SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 2}; Disk(2) = {0, 0, 0, 1};
        BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;} Mesh.MeshSizeMax = 0.25;
        """);
    follow("gmsh", "gmsh -2 -order 2 new.geo");
    Path caseFile =
        Files.writeString(
            folder.resolve("case.toml"),
            """
            mesh = "new.msh"
            fluid = { viscosity = 1, force = ["-DROP * y / (x*x + y*y)", "DROP * x / (x*x + y*y)"] }
            [boundary]
            inner = { where = "x*x + y*y < 2", type = "velocity", value = ["-SPIN * y", "SPIN * x"] }
            "*".type = "wall"
            """
                .replace("DROP", Integer.toString(drop))
                .replace("SPIN", Integer.toString(spin)));
    assertEquals(
        dissipation,
        run(caseFile, "new.msh").solved().requiredAt("/dissipation").asDouble(),
        1e-3 * dissipation);
  }

  @Test
  void linearCellsMendCornersThatAreNotFirst() throws Exception {
    Files.writeString(folder.resolve("box.geo"), COARSE_BOX + VOLUME + "\n");
    follow("gmsh", "gmsh -3 box.geo -order 2 -o old.msh && gmsh -3 box.geo -o new.msh");
    Path old = folder.resolve("old.msh");
    Files.writeString(
        old, NodeOrderTest.reordered(Files.readString(old), "0 4 1 5 2 6 7 9 8 3", 1));
    assertSays(describe(old), 2, "Export the mesh with linear cells");
    assertEquals(1, flowBetweenPlates("new.msh"), 1e-6);
  }

  @Test
  void aBodyInsideASurfaceIsNotFilled() throws Exception {
    Files.writeString(folder.resolve("box.geo"), BOX + "Box(2) = {1, .25, .25, .5, .5, .5};\n");
    follow("gmsh", "gmsh -2 box.geo -o box.stl");
    assertEquals(
        4 - 0.125, Drawing.meshOrRead(folder.resolve("box.stl"), null).mesh().measure(), 1e-12);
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
    assertEquals(2.249e-4, pores.solved().requiredAt("/boundaries/out/flux").asDouble(), 1e-7);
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
        1, run(caseFile, "new.msh").solved().requiredAt("/boundaries/right/flux").asDouble(), 1e-6);
  }

  private double flowBetweenPlates(String mesh) throws IOException {
    Path caseFile = Files.writeString(folder.resolve("case.toml"), PLATES);
    return run(caseFile, mesh).solved().requiredAt("/boundaries/out/flux").asDouble();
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
