package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.casefile.Case;
import dev.solenoid.fault.InputException;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Solution;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.study.Simulation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(240)
class FieldOutputTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final String LINEAR = "--set=output.format=linear";
  private static final String CASE =
      """
      mesh = { box = %s }
      fluid = { viscosity = 3, force = %s }
      boundary."*" = { type = "velocity", value = %s }
      solver.tolerance = 1e-10
      output = { probes = %s, report = false }
      """;

  @TempDir Path directory;
  private Path square;
  private Path cube;
  private Path folder;

  @BeforeEach
  void writeCases() throws IOException {
    folder = directory.resolve("out");
    square =
        Files.writeString(
            directory.resolve("square.toml"),
            CASE.formatted(
                "[3, 2]",
                "['90 * sin(5 * y)', 'x * y']",
                "['y^2', 'x^2']",
                "[[0.21, 0.13], [0.43, 0.87], [0.93, 0.56]]"));
    cube =
        Files.writeString(
            directory.resolve("cube.toml"),
            CASE.formatted(
                "[2, 1, 1]",
                "['90 * sin(5 * y)', 'x * z', 1]",
                "['y^2', 'z^2', 'x^2']",
                "[[0.21, 0.13, 0.71], [0.33, 0.87, 0.41], [0.93, 0.56, 0.27]]"));
  }

  @ParameterizedTest
  @CsvSource({
    "vtkmodules, python3-vtk9, check_fields.py",
    "meshio, python3-meshio, check_pieces.py"
  })
  void otherProgramsFindTheSolutionInAMovedFolder(String module, String debian, String script)
      throws IOException, InterruptedException {
    requirePython(module, debian);
    List<String> names = new ArrayList<>();
    for (int order = 1; order <= 6; order++) {
      for (int ranks : order <= 4 ? List.of(1, 3) : List.of(1)) {
        names.add(solve("square", order, square, ranks));
        names.add(solve("cube", order, cube, ranks));
      }
    }
    names.add(solve("idle", 2, square, 5, "--set=mesh.box=[1, 1]"));
    names.add(solve("blocks", 2, square, 1, "--set=mesh.box=[32, 30]"));
    names.add(solve("exact2d", 2, square, 2, "--set=fluid.force=[0, 0]"));
    names.add(solve("exact3d", 2, cube, 2, "--set=fluid.force=[0, 0, 0]"));
    names.add(
        solve(
            "stream",
            2,
            cube,
            2,
            "--set=method.scheme=stream-function",
            "--set=boundary.'*'={type='wall'}"));
    Path moved = Files.move(folder, directory.resolve("moved <here>"));

    assertAccepts(script, moved, names);
  }

  private static void requirePython(String module, String debian)
      throws IOException, InterruptedException {
    boolean installed =
        Files.isExecutable(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import " + module).start().waitFor() == 0;
    if (!installed) {
      System.err.println("Going on without " + debian + ": it does not read the fields.");
    }
    assumeTrue(installed, debian + " is not installed");
  }

  @Test
  void linearCellsShareTheirPointsAndCarryStreamlines() throws IOException, InterruptedException {
    requirePython("vtkmodules", "python3-vtk9");
    requirePython("meshio", "python3-meshio");
    List<String> names = new ArrayList<>();
    for (int order = 1; order <= 4; order++) {
      names.add(solveInBothFormats("square", order, square, 1 + order % 3));
      names.add(solveInBothFormats("cube", order, cube, 1 + (order + 1) % 3));
    }
    names.add(solveInBothFormats("idle", 2, square, 5, "--set=mesh.box=[1, 1]"));
    String periodic = "--set=boundary.xmin={type='periodic',partner='xmax'}";
    String walls = "--set=boundary.'*'={type='wall'}";
    names.add(
        solveInBothFormats("periodic", 2, cube, 3, periodic, walls, "--set=mesh.box=[3, 1, 1]"));
    Path duct = Path.of("src/test/resources/dev/solenoid/faults/streamlines/case.toml");
    names.add(solve("duct", 2, duct, 3, LINEAR));
    String law = "--set=fluid={viscosity='1 + 8 / (1 + shear_rate)'}";
    names.add(
        solve("viscosity3", 2, square, 2, LINEAR, law, "--set=boundary.'*'.value=['3 * y', 0]"));
    names.add(solve("viscosity9", 2, square, 2, LINEAR, law, walls));
    assertAccepts("check_linear.py", folder, names);
  }

  private String solveInBothFormats(
      String kind, int order, Path caseFile, int ranks, String... flags) throws IOException {
    String name = solve(kind, order, caseFile, ranks, flags);
    Files.move(folder.resolve(name), folder.resolve(name + "-lagrange"));
    return solve(
        kind,
        order,
        caseFile,
        ranks,
        Stream.concat(Stream.of(LINEAR), Stream.of(flags)).toArray(String[]::new));
  }

  @Test
  void eachFormatReplacesTheOtherButNotAUsersOwnConversion() throws IOException {
    Run.of(square, folder, 2).solved();
    Run.of(square, folder, 2, LINEAR).solved();
    assertEquals("solution.vtu summary.json surface.vtu", names());
    Run.of(square, folder, 1).solved();
    String pieces =
        "solution-ID solution-ID/rank-0.vtu solution.pvtu summary.json surface-ID surface-ID/rank-0.vtu surface.pvtu";
    assertEquals(pieces, names());

    Run.of(square, folder, 2, LINEAR).solved();
    Files.writeString(folder.resolve("surface.vtu"), "the user's");
    Run.of(square, folder, 2, "--set=output.fields=false").solved();
    assertEquals("summary.json surface.vtu", names());
  }

  @Test
  void aLinearFileThatCannotBeWrittenFailsOnAllRanks() {
    assertThrows(
        UncheckedIOException.class,
        () ->
            ThreadRanks.run(
                3, c -> FieldFiles.write(solution(c), Map.of(), square, FieldFormat.LINEAR, null)));
  }

  private static void assertAccepts(String script, Path results, List<String> names)
      throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder(PYTHON, "src/test/python/" + script, results.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(python.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, python.waitFor(), said);
    assertEquals(names.stream().sorted().toList(), said.lines().toList(), "no complaint");
  }

  private String solve(String kind, int order, Path caseFile, int ranks, String... flags)
      throws IOException {
    String name = kind + "-" + order + "-" + ranks;
    String[] all =
        Stream.concat(Stream.of("--order=" + order), Stream.of(flags)).toArray(String[]::new);
    Run.of(caseFile, folder.resolve(name), ranks, all).solved();
    return name;
  }

  @Test
  void aRunLeavesOnlyItsOwnResultsAndTheUsersFiles() throws IOException {
    Run.of(square, folder, 3).solved();
    Path killed = Files.createDirectory(folder.resolve("solution-0123456789abcdef"));
    Files.writeString(killed.resolve(".rank-1.vtu.0123456789abcdef"), "half");
    Files.writeString(folder.resolve(".summary.json.0123456789abcdef"), "half");
    Files.writeString(folder.resolve(".solution.pvtu.0123456789abcdef"), "half");
    Files.writeString(folder.resolve("report.html"), "earlier");
    Files.writeString(folder.resolve("solution-mine.vtu"), "the user's");

    Run.of(square, folder, 1).solved();
    assertEquals(
        "solution-ID solution-ID/rank-0.vtu solution-mine.vtu solution.pvtu summary.json"
            + " surface-ID surface-ID/rank-0.vtu surface.pvtu",
        names());

    Run.of(square, folder, 2, "--set=output.fields=false").solved();
    assertEquals("solution-mine.vtu summary.json", names());

    Run.of(square, folder, 2, "--set=output.report=true").solved();
    Run failed =
        Run.of(square, folder, 2, "--set=output.report=true", "--set=solver.max_iterations=1");
    assertEquals(3, failed.status(), failed.err());
    assertEquals("solution-mine.vtu summary.json", names());
  }

  @Test
  void earlierResultsStayUntilNewOnesArePublished() throws IOException {
    Run.of(square, folder, 2).solved();
    Map<String, String> earlier = contents();
    ThreadRanks.run(
        3,
        communicator -> {
          FieldFiles draft =
              FieldFiles.draft(
                  solution(communicator), Map.of(), folder, FieldFormat.LAGRANGE, null);
          if (communicator.rank() == 0) {
            assertTrue(contents().entrySet().containsAll(earlier.entrySet()));
            assertTrue(contents().size() > earlier.size());
          }
          draft.close();
          return 0;
        });
    assertEquals(earlier, contents());
  }

  @Test
  void ranksThatDoNotSeeTheFolderWriteThroughTheFirst() {
    ThreadRanks.run(
        3,
        communicator ->
            FieldFiles.write(solution(communicator), Map.of(), folder, FieldFormat.LAGRANGE, null));
    Map<String, String> direct = contents();
    Path elsewhere = directory.resolve("elsewhere");
    ThreadRanks.run(
        3,
        communicator ->
            FieldFiles.write(
                solution(communicator),
                Map.of(),
                communicator.rank() == 0 ? folder : elsewhere,
                FieldFormat.LAGRANGE,
                null));
    assertFalse(Files.exists(elsewhere));
    assertEquals(6, pieces(direct).size());
    assertEquals(pieces(direct), pieces(contents()));
  }

  @Test
  void aFolderThatCannotTakeTheFieldsIsAClearError() {
    String full =
        assertThrows(
                InputException.class,
                () ->
                    new OutputFolder(folder)
                        .prepareRun(FieldFormat.LAGRANGE, Long.MAX_VALUE, Map.of(), false))
            .getMessage();
    assertTrue(String.valueOf(full).contains("kB free"), full);
    assertThrows(
        UncheckedIOException.class,
        () ->
            ThreadRanks.run(
                2,
                communicator ->
                    FieldFiles.write(
                        solution(communicator), Map.of(), square, FieldFormat.LAGRANGE, null)));
  }

  private Solution solution(Communicator communicator) {
    Case input = Preparation.read(communicator, new RunRequest(square, folder, true, List.of()));
    Simulation simulation = new Simulation(communicator);
    simulation.update(input.statement());
    return simulation.solveOnce(null, Monitor.NONE);
  }

  private static List<String> pieces(Map<String, String> contents) {
    return contents.keySet().stream()
        .filter(name -> name.endsWith(".vtu"))
        .map(contents::get)
        .toList();
  }

  private String names() {
    return contents().keySet().stream()
        .map(name -> name.replaceAll("[0-9a-f]{16}", "ID"))
        .collect(Collectors.joining(" "));
  }

  private Map<String, String> contents() {
    Map<String, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.skip(1).toList()) {
        String text = Files.isDirectory(file) ? "" : Files.readString(file, ISO_8859_1);
        contents.put(folder.relativize(file).toString(), text);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return contents;
  }
}
