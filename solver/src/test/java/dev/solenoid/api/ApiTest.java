package dev.solenoid.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
  private static final Domain SQUARE =
      Domain.of(2, new double[] {0, 0, 1, 0, 1, 1, 0, 1}, new int[] {0, 1, 2, 3, 2, 0});

  private static String block(String page, String language) {
    return page.split("```" + language + "\n", -1)[1].split("```", -1)[0];
  }

  @Test
  void theManualsExamplePrintsWhatItSays(@TempDir Path folder)
      throws IOException, InterruptedException {
    String page = Files.readString(Path.of("../docs/api.md"));
    Path source = Files.writeString(folder.resolve("Example.java"), block(page, "java"));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), source.toString())
            .redirectErrorStream(true)
            .start();
    assertEquals(block(page, "text"), new String(process.getInputStream().readAllBytes(), UTF_8));
    assertEquals(0, process.waitFor());
  }

  /** Couette flow through two layers, under gravity. */
  @Test
  void lambdasStateAProblemOnAnyNumberOfRanks() {
    Stokes problem =
        Stokes.on(SQUARE)
            .refine(1)
            .order(3)
            .tolerance(1e-11)
            .viscosity((x, y, z) -> y < 0.5 ? 1 : 3)
            .force((x, y, z) -> new double[] {0, -2})
            .boundary("floor", (x, y, z) -> y < 1e-9, Condition.wall())
            .boundary(
                "*", Condition.velocity((x, y, z) -> new double[] {y < 0.5 ? 3 * y : 1 + y, 0}));
    for (int ranks : new int[] {1, 3, 12}) {
      Flow flow = problem.solve(ranks);
      assertArrayEquals(new double[] {1.75, 0}, flow.velocity(0.25, 0.75), 1e-9);
      assertEquals(-0.5, flow.pressure(0.5, 0.75), 1e-8);
      assertArrayEquals(new double[] {3, -1}, flow.force("floor"), 1e-8);
      assertEquals(6, flow.dissipation(), 1e-8);
    }
  }

  private static void assertRefused(String expected, Executable call) {
    String message = assertThrows(SolenoidException.class, call).getMessage();
    assertTrue(message.contains(expected), message);
  }

  private static Stokes stirred() {
    return Stokes.on(SQUARE)
        .refine(1)
        .boundary("*", Condition.wall())
        .force((x, y, z) -> new double[] {y, 0});
  }

  @Test
  void faultsNameTheirCause() {
    assertRefused("nowhere.msh", () -> Domain.read(Path.of("nowhere.msh")));
    assertRefused("no boundary condition", () -> Stokes.on(SQUARE).solve(2));
    assertRefused(
        "no boundary \"lid\"", () -> stirred().boundary("lid", Condition.slip()).solve(2));
    assertRefused("must be positive", () -> stirred().viscosity((x, y, z) -> x - 0.5).solve(3));
    assertRefused(
        "the force has 3 entries", () -> stirred().force((x, y, z) -> new double[3]).solve(3));
    assertRefused("from 1 to 6", () -> stirred().order(9).solve(1));
    assertRefused("mcs-gradient", () -> stirred().scheme("fem"));
    assertRefused("not converged", () -> stirred().maxIterations(1).solve(2));
    assertRefused("does not fit in memory", () -> stirred().refine(15).solve(1));
    assertRefused("outside the mesh", () -> stirred().solve(1).velocity(2, 2));
    assertRefused("no boundary \"top\"", () -> stirred().solve(1).flux("top"));
  }
}
