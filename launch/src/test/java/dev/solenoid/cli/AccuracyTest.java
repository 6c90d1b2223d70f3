package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.casefile.Case;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Recovery;
import dev.solenoid.measure.Solution;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Spaces;
import dev.solenoid.study.Simulation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cases where a small residual is not a right answer, with the default settings. */
@Timeout(200)
class AccuracyTest {
  private static final Path FAULTS = Path.of("src/test/resources/dev/solenoid/faults");

  @TempDir Path folder;

  private Run run(String fault, int ranks, String settings) {
    Stream<String> own = settings == null ? Stream.empty() : Stream.of(settings.split(" "));
    String[] flags =
        Stream.concat(own, Stream.of("output.fields=false", "output.report=false"))
            .map(each -> "--set=" + each)
            .toArray(String[]::new);
    return Run.of(FAULTS.resolve(fault).resolve("case.toml"), folder, ranks, flags);
  }

  /** Each expectation is a pointer, a value and the error that is allowed. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      absolute-pressure | | boundaries/xmax/flux 1e-8 1e-13; probes/0/velocity/0 1.5e-5 1.5e-9; probes/1/velocity/0 1.5e-5 1.5e-9; probes/1/velocity/1 0 1.5e-9; probes/0/pressure 101325.0006 1e-8
      absolute-pressure-drop | | boundaries/xmin/flux -8.33333e-8 8e-13; boundaries/xmax/flux 8.33333e-8 8e-13; boundaries/xmax/force/0 101.325 1e-9
      hydrostatic-lid | | probes/0/velocity/0 -2.052e-7 5e-11; probes/1/velocity/0 8.963e-8 5e-12; probes/1/pressure -294.3 1e-4; boundaries/ymin/force/1 -49.05 1e-6
      thin-gap | | boundaries/xmin/flux -6.66667e-14 6e-19; boundaries/xmax/flux 6.66667e-14 6e-19; probes/0/velocity/0 2.5e-6 2.5e-10; probes/0/velocity/1 0 2.5e-10
      stretched-wall-force | | boundaries/wall/force/0 48 4e-3; boundaries/wall/force/1 0 4e-3
      stretched-wall-force | mesh=steeper.msh.gz | boundaries/wall/force/0 48 4e-3; boundaries/wall/force/1 0 4e-3
      dragged-stiff-layer | | boundaries/ymax/force/0 -2 2e-4; boundaries/ymax/force/1 0 2e-4; probes/1/pressure 0 2e-4
      dragged-stiff-layer | constants.R=1e5 | boundaries/ymax/force/0 -2 2e-4; boundaries/ymax/force/1 0 2e-4; probes/1/pressure 0 2e-4
      stiff-sinker | constants.R=1e5 | probes/0/velocity/1 -2.9891e-3 3e-7
      stiff-sinker | | probes/0/velocity/1 -2.9891e-3 3e-7
      stiff-sinker | constants.R=1e7 | probes/0/velocity/1 -2.9891e-3 3e-7
      stiff-sinker | constants.R=1e8 | probes/0/velocity/1 -2.9891e-3 3e-7
      """)
  void theAnswerIsRight(String fault, String settings, String expectations) throws IOException {
    for (int ranks : new int[] {1, 3}) {
      JsonNode summary = run(fault, ranks, settings).solved();
      for (String expectation : expectations.split("; ", -1)) {
        String[] words = expectation.split(" ", -1);
        assertEquals(
            Double.parseDouble(words[1]),
            summary.requiredAt("/" + words[0]).asDouble(),
            Double.parseDouble(words[2]),
            expectation);
      }
      assertEquals(List.of(), Run.notesOnInput(summary));
      assertTrue(summary.requiredAt("/solver/error_estimate").asDouble() <= 1e-6);
    }
  }

  @Test
  void aSmallResidualAloneIsNoConvergence() throws IOException {
    Run run = run("dragged-stiff-layer", 1, "solver.max_iterations=24");
    assertEquals(3, run.status(), run.err());
    assertTrue(run.summary().requiredAt("/solver/residual").asDouble() < 1e-8);
    assertTrue(
        run.err().contains("imbalance") && run.err().contains("Raise solver.max_iterations"),
        run.err());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "absolute-pressure-drop",
        "hydrostatic-lid",
        "dragged-stiff-layer",
        "stiff-sinker",
        "smooth-viscosity",
        "unfitted-density-jump"
      })
  void theEstimateIsNearTheTrueError(String fault) {
    RunRequest request =
        new RunRequest(FAULTS.resolve(fault).resolve("case.toml"), folder, true, List.of());
    ThreadRanks.run(
        2,
        communicator -> {
          Case input = Preparation.read(communicator, request);
          Simulation simulation = new Simulation(communicator);
          simulation.update(input.statement());
          Discretisation problem = simulation.discretisation();
          Solution exact = solve(problem, 1e-14);
          for (double tolerance : new double[] {1e-3, 1e-5, 1e-7}) {
            Solution rough = solve(problem, tolerance);
            double ratio = rough.convergence().errorEstimate() / relativeDistance(rough, exact);
            assertTrue(ratio > 1.0 / 30 && ratio < 30, ratio + " at " + tolerance);
          }
          return 0;
        });
  }

  private static Solution solve(Discretisation problem, double tolerance) {
    FlowSolver solver =
        new FlowSolver(problem.spaces(), SolverOptions.DEFAULT.withTolerance(tolerance));
    return Recovery.recover(problem, solver.solve(problem, null, Monitor.NONE));
  }

  /** The cell basis is orthonormal, so this is the L2 norm. */
  private static double relativeDistance(Solution rough, Solution exact) {
    Spaces spaces = exact.discretisation().spaces();
    double[] u = rough.fields().straightVelocity().coefficients();
    double[] v = exact.fields().straightVelocity().coefficients();
    int perCell = spaces.mesh().dimension() * spaces.layout().cellModes();
    double[] squares = new double[2];
    for (int k = 0; k < spaces.mesh().cellCount() * perCell; k++) {
      squares[0] += spaces.parts().cellVolume(k / perCell) * (u[k] - v[k]) * (u[k] - v[k]);
      squares[1] += spaces.parts().cellVolume(k / perCell) * v[k] * v[k];
    }
    spaces.parts().sum(squares);
    return Math.sqrt(squares[0] / squares[1]);
  }
}
