package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Setting;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Survey;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Adaptive runs in 3D and on more ranks, for {@code launch/validate}. */
class TargetValidation {
  private static final String[] NO_PICTURES = {
    "--set=output.fields=false", "--set=output.report=false"
  };

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 8})
  void theRanksDoNotMatter(int ranks) throws IOException {
    TargetTest checks = new TargetTest();
    checks.folder = folder;
    checks.checkStep(ranks);
    checks.checkBlock(ranks);
  }

  @ParameterizedTest
  @CsvSource({"cube-in-duct, cube, 21.027", "channel, cylinder, 0.00142205"})
  void aDragLiesWithinItsTarget(String name, String body, double truth) throws IOException {
    JsonNode summary =
        Run.of(
                Run.MESHES.resolve(name + ".toml"),
                folder,
                2,
                NO_PICTURES[0],
                NO_PICTURES[1],
                "--target=1e-3",
                "--set=boundary." + body + ".type=wall",
                "--set=boundary." + body + ".smooth=true",
                "--set=accuracy.figures=[\"boundaries." + body + ".force.x\"]")
            .solved();
    double error = summary.requiredAt("/boundaries/" + body + "/force/0").asDouble() / truth - 1;
    System.out.printf(
        Locale.ROOT,
        "%s: off by %.1e on %s cells%n",
        name,
        error,
        summary.requiredAt("/mesh/cells"));
    assertEquals(0, error, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cube-in-duct", "ball-layers"})
  void bisectedMeshesStayBalancedAndEasyToSolve(String name) {
    Path file = Run.MESHES.resolve(name + ".toml");
    List<Setting> settings =
        Stream.of(
                "method.order=2",
                "solver.tolerance=1e-6",
                "accuracy.target=1e-5",
                "accuracy.max_cells=50000")
            .map(each -> new Setting("--set", each))
            .toList();
    Statement given =
        CaseReader.read(file, CaseText.decode(CaseText.load(file)), settings).statement();
    Statement faceted = given;
    for (BoundaryRule rule : given.rules(3)) {
      faceted = faceted.with(rule.with(rule.condition().with(BoundaryCondition.Shape.FACETED)));
    }
    Statement statement = faceted;
    List<double[]> ranks = ThreadRanks.run(8, c -> adaptAndSolveFromRest(c, statement));
    double fullest = ranks.stream().mapToDouble(rank -> rank[1]).max().orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "%s: %.0f cells, %.0f iterations, the fullest rank has %.3f of the mean%n",
        name,
        ranks.get(0)[0],
        ranks.get(0)[2],
        fullest);
    assertTrue(ranks.get(0)[0] > 40_000 && ranks.get(0)[2] <= 35 && fullest <= 1.1);
  }

  /** All cells, this rank's over the mean, and the iterations. */
  private static double[] adaptAndSolveFromRest(Communicator communicator, Statement statement) {
    Simulation first = new Simulation(communicator);
    first.update(statement);
    Study.Result result = new SteadyStudy(statement, false).run(first, null, Monitor.NONE);
    Survey survey = new Survey(new double[3], List.of(), false);
    Simulation last =
        new ErrorControl(first)
            .conclude(statement, SteadyStudy.REPEATED, result, survey, ErrorControl.Observer.NONE)
            .simulation();
    last.update(statement);
    DistributedMesh mesh = last.meshFor(statement);
    double cells = (double) mesh.globalCellCount();
    return new double[] {
      cells,
      mesh.cellCount() * communicator.size() / cells,
      last.solveOnce(null, Monitor.NONE).convergence().iterations()
    };
  }
}
