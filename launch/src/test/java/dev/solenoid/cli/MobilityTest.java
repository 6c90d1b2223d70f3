package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.api.Condition;
import dev.solenoid.api.Domain;
import dev.solenoid.api.Mobility;
import dev.solenoid.api.Stokes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code solenoid mobility}, against exact resistances. */
class MobilityTest {
  private static final Path BEAD = Run.MESHES.resolve("bead.toml");
  private static final Path COUETTE = Run.MESHES.resolve("couette.toml");

  @TempDir Path folder;

  static Run mobility(Path caseFile, Path folder, int ranks, String... flags) {
    Stream<String> fixed =
        Stream.of(
            "mobility",
            caseFile.toString(),
            "--out=" + folder,
            "--ranks=" + ranks,
            "--set=output.fields=false");
    return Run.command(folder, Stream.concat(fixed, Stream.of(flags)).toArray(String[]::new));
  }

  static SimpleMatrix matrix(Run run, String key) throws IOException {
    return new SimpleMatrix(
        new ObjectMapper().treeToValue(run.solved().get("mobility").get(key), double[][].class));
  }

  /** Each entry within a share of the geometric mean of its two diagonal entries. */
  static void assertClose(SimpleMatrix expected, SimpleMatrix found, double share) {
    assertEquals(expected.getNumElements(), found.getNumElements());
    for (int i = 0; i < expected.getNumRows(); i++) {
      for (int j = 0; j < expected.getNumCols(); j++) {
        double scale = Math.sqrt(expected.get(i, i) * expected.get(j, j));
        assertEquals(expected.get(i, j), found.get(i, j), share * scale, "entry " + i + ", " + j);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "couette.toml | --body=inner --body=outer --set=fluid.viscosity=1e3^(x/2)",
        "cylinder-array.toml | --body=grain --set=solver.tolerance=1e-3"
      })
  void theSolversErrorIsNoResistance(String file, String flags) throws IOException {
    Run run = mobility(Run.MESHES.resolve(file), folder, 1, flags.split(" "));

    assertTrue(run.solved().requiredAt("/mobility/matrix").isNull(), run.out());
  }

  /** Happel and Brenner (1965), in water and at the size of a cell. */
  @Test
  void aSphereInsideAnotherHasTheExactResistance() throws IOException {
    double a = 5e-6;
    double mu = 1e-3;
    Run run =
        mobility(BEAD, folder, 2, "--body=bead", "--set=scale=" + a, "--set=fluid.viscosity=" + mu);
    double along = 6 * Math.PI * mu * a * 124 / 17;
    double about = 8 * Math.PI * mu * a * a * a * 8 / 7;
    SimpleMatrix exact = SimpleMatrix.diag(along, along, along, about, about, about);
    assertClose(exact, matrix(run, "resistance"), 1e-3);
    assertClose(
        SimpleMatrix.diag(1 / along, 1 / along, 1 / along, 1 / about, 1 / about, 1 / about),
        matrix(run, "matrix"),
        1e-3);
    assertEquals(0, matrix(run, "centres").normF(), 1e-4 * a);
    assertEquals(1, run.err().lines().filter(line -> line.startsWith("set-up")).count());
    assertTrue(run.out().startsWith("resistance"), run.out());
    assertTrue(Files.readString(folder.resolve("report.html")).contains("<h2>Resistance</h2>"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aCylinderInsideAnotherHasTheExactResistance(int ranks) throws IOException {
    Run run = cylinders(ranks, "--body=inner");
    double along = 4 * Math.PI / (Math.log(2) - 3.0 / 5);
    assertClose(SimpleMatrix.diag(along, along, 16 * Math.PI / 3), matrix(run, "resistance"), 1e-4);
    assertTrue(run.summary().get("notes").toString().contains("ignores the boundaries' values"));
  }

  /** Moved together, the two carry the fluid along as a solid. */
  @Test
  void bodiesThatEncloseTheFluidHaveNoMobility() throws IOException {
    Run run = cylinders(2, "--body=inner", "--body=outer");
    SimpleMatrix resistance = matrix(run, "resistance");
    SimpleMatrix one = resistance.extractMatrix(0, 3, 0, 3);
    assertClose(one, resistance.extractMatrix(3, 6, 3, 6), 1e-4);
    assertClose(one, resistance.extractMatrix(0, 3, 3, 6).negative(), 1e-4);
    assertTrue(run.summary().requiredAt("/mobility/matrix").isNull());
    assertTrue(run.summary().get("notes").toString().contains("no inverse"));
  }

  private Run cylinders(int ranks, String... bodies) {
    Stream<String> smooth =
        Stream.of(
            "--set=boundary.inner.smooth=true",
            "--set=boundary.outer.smooth=true",
            "--set=output.report=false");
    return mobility(
        COUETTE, folder, ranks, Stream.concat(smooth, Stream.of(bodies)).toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cavity | --body=ymax | "ymax" cannot move along y: that would change the volume
          duct | --body=xmin | "xmin" must carry the fluid with it
          cylinder-array | --body=xmax | "xmax"
          couette | --body=iner | Did you mean "inner"?
          couette | --body=inner --body=inner | twice
          power-law | --body=ymin | shear_rate
          """)
  void whatCannotMoveIsRefusedByName(String name, String flags, String message) {
    Run run = mobility(Run.MESHES.resolve(name + ".toml"), folder, 3, flags.split(" "));
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(message), run.err());
    assertFalse(Files.exists(folder.resolve("summary.json")));
  }

  /** A plate on more ranks than cells; by Lorentz's reciprocal theorem the matrix is symmetric. */
  @Test
  void theApiGivesTheCommandsFigures() throws IOException {
    Run run =
        mobility(
            Run.MESHES.resolve("duct.toml"),
            folder,
            7,
            "--body=ymin",
            "--set=mesh={box=[2,1],size=[3,1]}",
            "--set=output.report=false");
    Mobility direct =
        Stokes.on(Domain.box(new int[] {2, 1}, new double[] {3, 1}))
            .boundary("ymin", Condition.wall())
            .boundary("ymax", Condition.wall())
            .boundary("*", Condition.pressure(3))
            .solveMobility(1, "ymin");
    SimpleMatrix resistance = new SimpleMatrix(direct.resistance());
    assertClose(resistance, matrix(run, "resistance"), 1e-6);
    assertClose(resistance, resistance.transpose(), 1e-6);
    assertArrayEquals(new double[] {1.5, 0}, direct.centres()[0], 1e-14);
  }
}
