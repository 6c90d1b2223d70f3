package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default preconditioner must not care about the geometry, the cell shapes or the ranks. */
class IterationsTest {
  @TempDir Path folder;

  private int iterations(String name, int ranks, String tolerance, String... settings)
      throws IOException {
    String[] flags =
        Stream.concat(Stream.of(settings), Stream.of("solver.tolerance=" + tolerance))
            .map(setting -> "--set=" + setting)
            .toArray(String[]::new);
    return Run.of(Run.MESHES.resolve(name + ".toml"), folder, ranks, flags)
        .solved()
        .requiredAt("/solver/iterations")
        .asInt();
  }

  @ParameterizedTest
  @CsvSource({
    "channel, refine=0, 8, 1e-6, 30",
    "channel, mesh=channel-long.msh.gz, 8, 1e-6, 30",
    "channel, mesh=channel-slivers.msh.gz, 1, 1e-6, 30",
    "channel, mesh=channel-slivers.msh.gz, 8, 1e-6, 40",
    "channel, mesh=channel-slivers.msh.gz, 2, 1e-10, 60",
    "channel, mesh=channel-1k.msh.gz, 2, 1e-12, 60",
    "airplane, refine=0, 8, 1e-6, 30",
    "pillars, refine=0, 1, 1e-6, 30",
    "pillars, refine=0, 8, 1e-6, 30",
    "sinker, refine=0, 1, 1e-6, 40",
    "sinker, refine=0, 8, 1e-6, 40"
  })
  void staysWithinItsBound(String name, String setting, int ranks, String tolerance, int bound)
      throws IOException {
    int iterations = iterations(name, ranks, tolerance, setting);
    assertTrue(iterations <= bound, iterations + " iterations");
  }

  @ParameterizedTest
  @CsvSource({
    "8k, 1, paper, 100",
    "8k, 1, fast, 40",
    "1k, 3, paper, 70",
    "1k, 3, fast, 30",
    "1k, 4, paper, 70",
    "1k, 4, fast, 30"
  })
  void otherOrdersStayWithinTheirBounds(String cells, int order, String preset, int bound)
      throws IOException {
    Run run =
        Run.of(
            Run.MESHES.resolve("channel.toml"),
            folder,
            1,
            "--order=" + order,
            "--set=mesh=channel-" + cells + ".msh.gz",
            "--set=solver.preset=" + preset,
            "--set=solver.tolerance=1e-6");
    int iterations = run.solved().requiredAt("/solver/iterations").asInt();
    assertTrue(iterations <= bound, iterations + " iterations");
  }

  @ParameterizedTest
  @CsvSource({
    "solver.pressure=mass",
    "solver.auxiliary=p1",
    "solver.smoothing_steps=1",
    "solver.patches=false"
  })
  void switchingAPartOffCostsIterations(String setting) throws IOException {
    String slivers = "mesh=channel-slivers.msh.gz";
    int whole = iterations("channel", 2, "1e-6", slivers);
    int without = iterations("channel", 2, "1e-6", slivers, setting);
    assertTrue(without > whole, without + " iterations, against " + whole);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1e-8                                | 25
      if((x > 1) * (x < 1.5), 1e-10, inf) | 45
      if(y < 0.15, 1e-6, inf)             | 45
      """)
  void dragCostsFewIterations(String permeability, int bound) throws IOException {
    int iterations =
        iterations(
            "channel", 1, "1e-6", "mesh=channel-1k.msh.gz", "fluid.permeability=" + permeability);
    assertTrue(iterations <= bound, iterations + " iterations");
  }
}
