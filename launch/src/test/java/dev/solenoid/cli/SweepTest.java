package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code solenoid sweep}, against single runs. */
class SweepTest {
  private static final String CASE =
      """
      mesh = { box = [6, 3], size = [2, 1] }
      constants.rate = 1
      fluid.viscosity = 0.5
      boundary.xmin = { type = "inflow", flow_rate = "rate" }
      boundary.ymax = { type = "pressure", value = 0 }
      boundary."*".type = "wall"
      solver.tolerance = 1e-10
      output = { probes = [[0.7, 0.4]], fields = false }
      """;

  @TempDir Path folder;
  private Path caseFile;
  private Path out;

  @BeforeEach
  void writeCase() throws IOException {
    caseFile = Files.writeString(folder.resolve("bend.toml"), CASE);
    out = folder.resolve("sweep");
  }

  private Run sweep(int ranks, String... flags) {
    Stream<String> fixed =
        Stream.of("sweep", caseFile.toString(), "--out=" + out, "--ranks=" + ranks);
    return Run.command(out, Stream.concat(fixed, Stream.of(flags)).toArray(String[]::new));
  }

  private JsonNode point(int number) throws IOException {
    return new ObjectMapper().readTree(out.resolve("points/" + number + "/summary.json").toFile());
  }

  /** For a table without commas in its cells. */
  private List<String> column(String name) throws IOException {
    List<String> lines = Files.readAllLines(out.resolve("sweep.csv"));
    int place = List.of(lines.get(0).split(",")).indexOf(name);
    assertTrue(place >= 0, lines.get(0));
    return lines.stream().skip(1).map(line -> line.split(",", -1)[place]).toList();
  }

  static Stream<Arguments> variations() {
    return Stream.of(
            "constants.rate=1;-2;0;1e-6",
            "fluid.viscosity=1;1e-3;\"1 + max(x, y)\";\"(1 + shear_rate^2)^-0.2\";2",
            "fluid.density=0;5;10;0",
            "fluid.permeability=inf;0.1;{\"*\"=[[1, 0], [0, 0.1]]}",
            "fluid.force=[0, 0];[\"y\", 0]",
            "method.order=1;3;2",
            "method.scheme=mcs-gradient;mcs",
            "boundary.ymin.type=wall;slip",
            "refine=1;0",
            "scale=1;1e3",
            "solver.preset=fast;paper",
            "mesh={box=[1, 1]};{box=[4, 4], size=[3, 1]}")
        .flatMap(text -> Stream.of(1, 3).map(ranks -> Arguments.of(text, ranks)));
  }

  @ParameterizedTest
  @MethodSource("variations")
  void eachPointIsASingleRun(String variation, int ranks) throws IOException {
    Run run = sweep(ranks, "--vary=" + variation.replace(';', ','));
    assertEquals(0, run.status(), run.err());
    String[] keyAndValues = variation.split("=", 2);
    String[] values = keyAndValues[1].split(";");
    for (int i = 0; i < values.length; i++) {
      JsonNode single =
          Run.of(
                  caseFile,
                  folder.resolve("single"),
                  1,
                  "--set=output.report=false",
                  "--set=" + keyAndValues[0] + "=" + values[i])
              .solved();
      assertEquals(single.get("unknowns"), point(i).get("unknowns"));
      assertEquals(single.get("notes"), point(i).get("notes"));
      for (String key :
          List.of(
              "/dissipation",
              "/boundaries/xmin/force/0",
              "/boundaries/ymax/flux",
              "/probes/0/velocity/1")) {
        double expected = single.requiredAt(key).asDouble();
        assertEquals(
            expected,
            point(i).requiredAt(key).asDouble(),
            1e-7 * Math.abs(expected),
            values[i] + key);
      }
    }
  }

  @Test
  void aGridHasEveryCombinationAndEveryFigure() throws IOException {
    Run run = sweep(2, "--vary=fluid.viscosity=1,2", "--vary=constants.rate=1,2,3");
    assertEquals(0, run.status(), run.err());
    assertEquals(List.of("1", "1", "1", "2", "2", "2"), column("fluid.viscosity"));
    assertEquals(List.of("1", "2", "3", "1", "2", "3"), column("constants.rate"));
    assertEquals(Collections.nCopies(6, "true"), column("converged"));
    double first = point(0).required("dissipation").asDouble();
    assertEquals(2 * 9 * first, Double.parseDouble(column("dissipation").get(5)), 1e-7 * first);
    assertEquals(
        point(4).requiredAt("/boundaries/xmin/force/1").asDouble(),
        Double.parseDouble(column("boundaries.xmin.force.y").get(4)));
    assertEquals(
        point(2).requiredAt("/probes/0/pressure").asDouble(),
        Double.parseDouble(column("probes.0.pressure").get(2)));
    String report = Files.readString(out.resolve("report.html"));
    assertTrue(report.contains("<svg") && report.contains("pressure_drop"));
  }

  @Test
  void aPointStartsFromTheLastFlow() throws IOException {
    assertEquals(0, sweep(2, "--vary=constants.rate=1,7").status());
    int first = point(0).requiredAt("/solver/iterations").asInt();
    assertTrue(2 * point(1).requiredAt("/solver/iterations").asInt() < first);
  }

  /** The faults are found in the file, on the mesh, by one rank alone, and by the solver. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          method.order=2,9,2 | method.order
          mesh={box=[2,2]},missing.msh,{box=[3,3]} | missing.msh
          fluid.viscosity=1,"1.8 - x",2 | must be positive
          fluid.force=[0,0],["sqrt(1.8 - x)",0],[1,0] | force
          boundary.ymax.value=0,"log(1.8 - x)",1 | ymax
          solver={},{max_iterations=1,tolerance=1e-13},{} | iteration
          """)
  void aPointThatFailsLeavesTheOthers(String variation, String cause) throws IOException {
    Run run = sweep(3, "--vary=refine=1,0", "--vary=" + variation);
    assertEquals(3, run.status(), run.err());
    List<String> rows = Files.readAllLines(out.resolve("sweep.csv"));
    assertTrue(
        rows.get(2).matches(".*,false,*") || rows.get(5).matches(".*,false,*"), rows.toString());
    for (int solved : new int[] {0, 2, 3, 5}) {
      assertTrue(point(solved).requiredAt("/solver/converged").asBoolean());
    }
    assertTrue(run.err().contains(cause), run.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --vary=fluid.viscocity=1,2 | Did you mean
          --vary=refine | is not KEY=A,B,C
          --vary=refine=0,,1 | an empty value
          --vary=fluid.force=[0,0],[1,0 | without its partner
          --vary=refine=0 --vary=refine=1 | varied twice
          --vary=mesh=a.msh,b.msh | a.msh
          """)
  void aFaultOfAllPointsIsAFaultInTheInput(String flags, String message) {
    Run run = sweep(2, flags.split(" "));
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(message), run.err());
    assertFalse(Files.exists(out.resolve("sweep.csv")));
  }

  private static long kept(Run run) {
    assertEquals(0, run.status(), run.err());
    return run.err().lines().filter(line -> line.endsWith("kept from an earlier run")).count();
  }

  @Test
  void aSweepGoesOnWhereItStopped() throws IOException {
    String rates = "--vary=constants.rate=1,2,3,4";
    assertEquals(0, kept(sweep(2, rates)));
    List<String> whole = column("dissipation");
    // What a kill leaves: no table, a point that is half written, and one that was not begun.
    Files.delete(out.resolve("sweep.csv"));
    Path mark = out.resolve("points/2/.point.json");
    Files.writeString(mark, Files.readString(mark).substring(0, 200));
    Files.delete(out.resolve("points/3/summary.json"));
    assertEquals(2, kept(sweep(3, rates)));
    assertEquals(whole.subList(0, 2), column("dissipation").subList(0, 2));
    assertEquals(
        Double.parseDouble(whole.get(3)), Double.parseDouble(column("dissipation").get(3)), 1e-6);

    assertEquals(1, kept(sweep(1, "--vary=constants.rate=1,5")));
    assertFalse(Files.exists(out.resolve("points/2")));
    assertEquals(0, kept(sweep(1, "--vary=constants.rate=1,5", "--order=1")));
    Files.writeString(caseFile, CASE.replace("0.5", "0.25"));
    assertEquals(0, kept(sweep(1, "--vary=constants.rate=1,5", "--order=1")));
  }

  @Test
  void aChangedMeshFileIsSolvedAgain() throws IOException {
    caseFile = Run.MESHES.resolve("sphere.toml");
    Path mesh = Files.copy(Run.MESHES.resolve("sphere-coarse.msh.gz"), folder.resolve("a.msh.gz"));
    String[] flags = {"--mesh=" + mesh, "--vary=method.order=1"};
    assertEquals(0, kept(sweep(1, flags)));
    assertEquals(1, kept(sweep(1, flags)));
    Files.copy(Run.MESHES.resolve("sphere.msh.gz"), mesh, StandardCopyOption.REPLACE_EXISTING);
    assertEquals(0, kept(sweep(1, flags)));
  }

  @Test
  void aBadGuessCostsNoMoreThanTheStokesFlow() throws IOException {
    caseFile = Run.MESHES.resolve("cavity.toml");
    Run run =
        sweep(
            1,
            "--order=2",
            "--set=mesh.box=[8,8]",
            "--set=fluid.density=400",
            "--set=solver.max_steps=13",
            "--vary=boundary.ymax.value=[1e-3,0],[-1,0],[1,0],[1e-3,0]");

    assertEquals(0, run.status(), run.err());
    assertTrue(
        point(3).requiredAt("/solver/iterations").asInt()
            <= point(0).requiredAt("/solver/iterations").asInt() + 2);
  }

  @Test
  void keysWithoutEffectAreRefused() {
    Run misspelt = sweep(1, "--vary=constants.rat=1,2");
    Run replaced = sweep(1, "--vary=fluid.viscosity=1,2", "--vary=fluid={viscosity=3}");

    assertEquals(List.of(2, 2), List.of(misspelt.status(), replaced.status()));
    assertTrue(misspelt.err().contains("no constant \"rat\""), misspelt.err());
    assertTrue(replaced.err().contains("replaces a key"), replaced.err());
  }

  @Test
  void theReportIsOptionalAndPlotsNoRoundOff() throws IOException {
    String channel =
        "--set=boundary={xmin={type='inflow',flow_rate='rate'},xmax={type='pressure',value=0},'*'={type='wall'}}";
    assertEquals(0, sweep(1, channel, "--vary=constants.rate=1,2").status());
    String report = Files.readString(out.resolve("report.html"));
    assertTrue(report.contains("<h3>boundaries.xmin.force.x"));
    assertFalse(report.contains("<h3>boundaries.xmin.force.y"));

    assertEquals(0, sweep(1, "--set=output.report=false", "--vary=constants.rate=1,2").status());
    assertFalse(Files.exists(out.resolve("report.html")));
  }

  @Test
  void theStreamFunctionsRangeDoesNotDependOnTheRanks() throws IOException {
    String[] flags = {
      "--set=mesh={box=[24,4],size=[12,1]}",
      "--set=boundary={xmin={type='inflow',flow_rate=1},xmax={type='pressure',value=0},'*'={type='wall'},lid={where='(y>0.999)*(x<1.5)',type='velocity',value=[1,0]}}"
    };
    double one =
        Run.of(caseFile, out, 1, flags).solved().requiredAt("/stream_function/max").asDouble();
    double five =
        Run.of(caseFile, out, 5, flags).solved().requiredAt("/stream_function/max").asDouble();

    assertTrue(one > 1.0001, "the lid's end has an eddy");
    assertEquals(one, five, 1e-8);
  }

  @Test
  void textStaysText() throws IOException {
    Run run =
        sweep(
            1,
            "--vary=fluid.viscosity=\"if(x<1, 1, 2)\",+1+x",
            "--set=boundary.\"=<b>,\"={where=\"x > 1.99\", type=\"wall\"}");
    assertEquals(0, run.status(), run.err());
    List<String> rows = Files.readAllLines(out.resolve("sweep.csv"));
    assertTrue(rows.get(0).contains(",\"boundaries.=<b>,.area\","), rows.get(0));
    assertTrue(rows.get(1).startsWith("\"\"\"if(x<1, 1, 2)\"\"\",true,"), rows.get(1));
    assertTrue(rows.get(2).startsWith("\"'+1+x\",true,"), rows.get(2));
    String report = Files.readString(out.resolve("report.html"));
    assertFalse(report.contains("<b>") || report.contains("x<1"));
  }
}
