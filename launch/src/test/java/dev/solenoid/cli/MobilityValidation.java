package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Resistances on meshes that Gmsh makes, for {@code launch/validate}. */
class MobilityValidation {
  private static final Path NEAR_WALL =
      Path.of("src/test/resources/dev/solenoid/cli/near-wall.geo");

  @TempDir Path folder;

  private SimpleMatrix resistance(Path geometry, String numbers)
      throws IOException, InterruptedException {
    Files.copy(geometry, folder.resolve("body.geo"), StandardCopyOption.REPLACE_EXISTING);
    Shell gmsh = Shell.run(folder, "gmsh -3 -order 3 -optimize_ho body.geo " + numbers);
    assertEquals(0, gmsh.status(), gmsh.output());
    Run run =
        MobilityTest.mobility(
            Run.MESHES.resolve("bead.toml"),
            folder,
            2,
            "--body=bead",
            "--order=3",
            "--mesh=" + folder.resolve("body.msh"),
            "--set=output.report=false");
    assertEquals("[]", run.solved().requiredAt("/notes").toString(), "no cell was straightened");
    return MobilityTest.matrix(run, "resistance");
  }

  private static void assertShare(String name, double expected, double found, double share) {
    System.out.printf(
        Locale.ROOT,
        "%s: %.6f against %.6f, off by %.1e%n",
        name,
        found,
        expected,
        found / expected - 1);
    assertEquals(expected, found, share * expected, name);
  }

  /** The series of Brenner (1961), O'Neill (1964), and Dean and O'Neill (1963). */
  @ParameterizedTest
  @CsvSource({
    "1.5, 3.205390, 1.595707, 1.110495, 0.016574",
    "2, 2.125536, 1.382752, 1.041784, 0.005025"
  })
  void aSphereNearAWall(
      double height, double normal, double parallel, double torque, double coupling)
      throws IOException, InterruptedException {
    SimpleMatrix found = resistance(NEAR_WALL, "-setnumber height " + height).divide(Math.PI);
    assertShare("normal", normal, found.get(2, 2) / 6, 3e-3);
    assertShare("parallel", parallel, found.get(0, 0) / 6, 3e-3);
    assertShare("torque", torque, found.get(4, 4) / 8, 3e-3);
    assertShare("coupling", coupling, -found.get(4, 0) / 8, 3e-2);
  }

  @Test
  void aSpheroidsResistanceTurnsWithIt() throws IOException, InterruptedException {
    Path geometry = Run.MESHES.resolve("bead.geo");
    String shape = "-setnumber h 0.4 -setnumber width 0.6 -setnumber tilt ";
    double angle = 0.5;
    SimpleMatrix upright = resistance(geometry, shape + 0);
    SimpleMatrix tilted = resistance(geometry, shape + angle);
    SimpleMatrix turn =
        SimpleMatrix.identity(2)
            .kron(
                new SimpleMatrix(
                    new double[][] {
                      {Math.cos(angle), -Math.sin(angle), 0},
                      {Math.sin(angle), Math.cos(angle), 0},
                      {0, 0, 1}
                    }));
    assertTrue(upright.get(1, 1) > 1.1 * upright.get(0, 0), "it is no sphere");
    MobilityTest.assertClose(tilted.transpose(), tilted, 1e-5);
    assertTrue(MatrixFeatures_DDRM.isPositiveDefinite(tilted.getDDRM()));
    MobilityTest.assertClose(turn.mult(upright).mult(turn.transpose()), tilted, 3e-3);
  }
}
