package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code init}, {@code check} and {@code run} make of files as people write them. */
class MistakesTest {
  private static final String CASE =
      """
      mesh = "square.msh"
      fluid = { viscosity = 1, force = ["y", 0] }
      boundary."entrée" = { type = "pressure", value = 1 }
      boundary."*".type = "wall"
      """;

  /** Two triangles. The left side is in two groups, one of them with an awkward name. */
  private static final String SQUARE =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $PhysicalNames
      3
      1 1 "entrée"
      1 2 "left \\ side"
      1 3 "a.b outlet"
      $EndPhysicalNames
      $Nodes
      4
      1 0 0 0
      2 1 0 0
      3 1 1 0
      4 0 1 0
      $EndNodes
      $Elements
      5
      1 1 2 1 1 1 4
      2 1 2 2 1 1 4
      3 1 2 3 2 2 3
      4 2 2 0 1 1 2 3
      5 2 2 0 1 1 3 4
      $EndElements
      """;

  @TempDir Path folder;

  private Path write(String text, String mesh) throws IOException {
    Files.writeString(folder.resolve("square.msh"), mesh);
    return Files.writeString(folder.resolve("case.toml"), text);
  }

  private void assertRefused(Path file, String expected, String... flags) {
    for (int ranks : new int[] {1, 3}) {
      Run run = Run.of(file, folder.resolve("out"), ranks, flags);
      assertEquals(2, run.status(), run.err());
      assertTrue(run.err().contains(expected), run.err());
      assertEquals(run.err().indexOf(expected), run.err().lastIndexOf(expected), run.err());
    }
  }

  @Test
  void initWritesACaseThatChecksAndRuns() throws IOException {
    write("", SQUARE);
    Run init = Run.command(folder, "init", folder.resolve("square.msh").toString());
    assertTrue(
        init.out().contains("[boundary.\"a.b outlet\"]  # 1 facet\ntype = \"pressure\""),
        init.out());
    assertTrue(init.out().contains("# [boundary.\"left \\\\ side\"] overlaps"), init.out());
    Path file = write(init.out().replace("# probes", "probes"), SQUARE);
    Run check = Run.command(folder, "check", file.toString(), "--refine", "1", "--ranks", "3");
    assertEquals(0, check.status(), check.err());
    int unknowns = Run.of(file, folder, 2, "--refine", "1").solved().get("unknowns").asInt();
    assertTrue(
        check.out().matches("(?s).*\\*: 4 facets.*unknowns " + unknowns + "\nmemory +at least .*"),
        check.out());
    assertEquals(
        2, Run.command(folder, "check", file.toString(), "--set", "fluid.viscosity=x-1").status());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-16LE", "UTF-16BE", "UTF-16", "X-UTF-32LE-BOM", "windows-1252", "UTF-8"})
  void encodingsLineEndsAndSpacesDoNotMatter(String encoding) throws IOException {
    double expected = Run.of(write(CASE, SQUARE), folder, 1).solved().get("dissipation").asDouble();
    String text =
        CASE.replace("\n", "\r").replace(" = 1", "\u00a0=\u00a0\"1\"").replace("wall", "WALL");
    String decomposed = encoding.equals("UTF-8") ? text.replace("é", "e\u0301") : text;
    Path file =
        Files.write(folder.resolve("case.toml"), decomposed.getBytes(Charset.forName(encoding)));
    assertEquals(expected, Run.of(file, folder, 1).solved().get("dissipation").asDouble());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"wall\" | “wall” | straight quotes",
        "value = 1 | value = −1 | plain hyphen",
        "square.msh | meshes\\square.msh | Write / in paths",
        "square.msh | meshes\\new.msh | Write / in paths",
        "[\"y\", 0] | [0,5, 0,25] | not a comma",
        "\"y\" | \"0,5\" | not a comma",
        "\"y\" | \"1 / (x - x)\" | fluid.force[0] is",
        "viscosity = 1 | viscosity = \"x - 0.5\" | fluid.viscosity is -",
        "\"entrée\" | entry | has no boundary \"entry\"",
        "boundary.\"*\".type = \"wall\" | output.probes = [[2, 2]] | lies outside the mesh",
        "boundary.\"*\".type = \"wall\" | '' | no boundary condition on 3",
        "\"*\" | 2 | both set a condition on 1 facet",
        "\"square.msh\" | { box = [900000, 900000] } | does not fit in memory",
        "boundary.\"*\".type = \"wall\" | refine = 15 | Lower refine or method.order"
      })
  void mistakesInTheCaseAreExplained(String right, String wrong, String expected)
      throws IOException {
    assertRefused(write(CASE.replace(right, wrong), SQUARE), expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "5 2 2 0 1 1 3 4 | 5 3 2 0 1 1 3 2 4 | quadrilateral",
        "3 1 1 0 | 3 0.5 0 0 | square.msh",
        "3 1 1 0 | 3 1 1 1 | surface",
        "$EndElements | '' | truncated"
      })
  void mistakesInTheMeshAreExplained(String right, String wrong, String expected)
      throws IOException {
    assertRefused(write(CASE, SQUARE.replace(right, wrong)), expected);
  }

  @Test
  void deepNestingIsRefused() throws IOException {
    assertRefused(
        write(CASE, SQUARE),
        "nested more than 100 deep",
        "--set",
        "fluid.viscosity=" + "(".repeat(5000));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void noConvergenceNamesItsLikelyCauses(int ranks) throws IOException {
    Path file =
        write(
            CASE.replace("viscosity = 1", "viscosity = '1e4^x'"),
            SQUARE.replace("3 1 1 0", "3 1 0.02 0"));
    Run run =
        Run.of(
            file,
            folder,
            ranks,
            "--refine",
            "3",
            "--set",
            "solver.max_iterations=4",
            "--set",
            "solver.patches=false");
    assertEquals(3, run.status(), run.err());
    for (String part :
        List.of(
            "0: 1.0e+00, 1: ",
            "64 badly shaped cells",
            " at (0.",
            "viscosity varies",
            "these solver settings")) {
      assertTrue(run.err().contains(part), run.err());
    }
    assertFalse(run.summary().requiredAt("/solver/converged").asBoolean());
  }
}
