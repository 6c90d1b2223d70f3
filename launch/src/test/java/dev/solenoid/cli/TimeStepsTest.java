package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps in time against flows that the mesh holds exactly, so that all error is the steps'. */
@Timeout(180)
class TimeStepsTest {
  /** The flow {@code g (2 x^2 y, -2 x y^2)} with the pressure {@code g x y}. */
  private static final String MANUFACTURED =
      """
      mesh = { box = [2, 2] }
      method.order = 3
      output = { fields = false, report = false }
      tables.zigzag.file = "zigzag.csv"
      [constants]
      g = "sin(3 * t)"
      rate = "3 * cos(3 * t)"
      carried = 1
      [fluid]
      viscosity = 0.05
      density = 2
      force = ["2 * (rate * 2 * x^2 * y + carried * g^2 * 4 * x^3 * y^2) + g * (1 - 0.2) * y",
               "2 * (-rate * 2 * x * y^2 + carried * g^2 * 4 * x^2 * y^3) + g * (1 + 0.2) * x"]
      [boundary."*"]
      type = "velocity"
      value = ["g * 2 * x^2 * y", "-g * 2 * x * y^2"]
      [exact]
      velocity = ["g * 2 * x^2 * y", "-g * 2 * x * y^2"]
      pressure = "g * (x * y - 0.25)"
      [time]
      end = 1.2
      """;

  private static final String CHANNEL =
      """
      mesh = { box = [3, 2], size = [2, 1] }
      fluid = { viscosity = 0.1, density = 1 }
      output = { fields = false, report = false, probes = [[1.1, 0.4]] }
      boundary.xmin = { type = "inflow", flow_rate = 1 }
      boundary.xmax = { type = "pressure", value = 0 }
      boundary."*".type = "wall"
      time.end = 1
      """;

  @TempDir Path folder;

  private Run run(String text, int ranks, String... settings) throws IOException {
    Files.writeString(folder.resolve("zigzag.csv"), "0;0\n0,3;0,6\n0,7;-0,2\n1,2;0,8\n");
    Path file = Files.writeString(folder.resolve("case.toml"), text);
    return Run.of(
        file,
        folder.resolve("out"),
        ranks,
        Stream.of(settings).map(each -> "--set=" + each).toArray(String[]::new));
  }

  /** In the velocity, the pressure and a force. */
  private double[] errors(int ranks, String... settings) throws IOException {
    JsonNode summary = run(MANUFACTURED, ranks, settings).solved();
    return new double[] {
      summary.requiredAt("/errors/velocity").asDouble(),
      summary.requiredAt("/errors/pressure").asDouble(),
      Math.abs(summary.requiredAt("/boundaries/xmax/force/0").asDouble() - 0.05 * Math.sin(3.6))
    };
  }

  @ParameterizedTest
  @CsvSource({"1,auto,1", "2,iterative,1", "1,direct,0"})
  void fixedStepsConvergeAtTheRateThree(int ranks, String linear, int carried) throws IOException {
    String[] settings = {
      "solver.linear=" + linear,
      "constants.carried=" + carried,
      "fluid.convection=" + (carried == 1),
      "time.step=0.04"
    };
    double[] coarse = errors(ranks, settings);
    settings[3] = "time.step=0.01";
    double[] fine = errors(ranks, settings);
    for (int i = 0; i < fine.length; i++) {
      assertEquals(
          3,
          Math.log(coarse[i] / fine[i]) / Math.log(4),
          0.3,
          Arrays.toString(coarse) + Arrays.toString(fine));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      sin(3 * t) | 3 * cos(3 * t)
      zigzag(t)  | if((t < 0.3) + (t > 0.7), 2, -2)
      """)
  void theErrorFollowsTheTolerance(String size, String rate) throws IOException {
    double[] worst = new double[2];
    for (int i = 0; i < 2; i++) {
      run(
              MANUFACTURED,
              1,
              "constants.g=" + size,
              "constants.rate=" + rate,
              "time.tolerance=" + (i == 0 ? 1e-4 : 1e-7))
          .solved();
      worst[i] = Rows.of(folder.resolve("out")).distance("errors.velocity", 0, t -> 0);
    }
    assertTrue(
        worst[0] < 3e-4 && worst[1] < Math.pow(1e-3, 0.7) * worst[0], Arrays.toString(worst));
  }

  @Test
  void theErrorFollowsTheToleranceAfterASuddenStart() throws IOException {
    double[] speeds = new double[3];
    for (int i = 0; i < 3; i++) {
      speeds[i] =
          run(CHANNEL, 1, "time.end=0.2", "time.tolerance=" + new double[] {1e-4, 1e-6, 1e-9}[i])
              .solved()
              .requiredAt("/probes/0/velocity/0")
              .asDouble();
    }
    assertEquals(speeds[2], speeds[0], 1e-3);
    assertEquals(speeds[2], speeds[1], Math.pow(1e-2, 0.7) * Math.abs(speeds[0] - speeds[2]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"steady", "['6 * y * (1 - y)', 0]"})
  void aSteadyFlowStaysAsItIs(String initial) throws IOException {
    run(CHANNEL, 2, "time.initial=" + initial, "time.step=0.05", "solver.tolerance=1e-12").solved();
    Rows rows = Rows.of(folder.resolve("out"));
    assertEquals(0, rows.distance("probes.0.velocity.x", 0, t -> 1.44), 1e-8);
    assertEquals(0, rows.distance("pressure_drop", 0, t -> 2.4), 1e-5);
  }

  /** The pressure that speeds a plug of fluid up jumps at each kink, and an impulse is no force. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      zigzag(t)                        | time.tolerance=1e-4 | 0.3 | -4 | 4
      zigzag(t)                        | time.step=0.08      | 0.7 | -4 | 4
      1 + min(t / 0.25, 1)             | time.tolerance=1e-4 | 0.25 | 0 | 8
      if(t < 0.4, 1, 3 + t) * (t > 0)  | time.tolerance=1e-4 | 0.4 | 0  | 2
      """)
  void stepsEndAtKinksAndJumps(String rate, String steps, double at, double least, double most)
      throws IOException {
    String text = CHANNEL.replace("\"wall\"", "\"slip\"") + "tables.zigzag.file = 'zigzag.csv'\n";
    JsonNode summary = run(text, 2, "boundary.xmin.flow_rate=" + rate, steps).solved();
    assertTrue(Arrays.stream(Rows.of(folder.resolve("out")).column("t")).anyMatch(t -> t == at));
    assertEquals(least, Rows.statistic(summary, "boundaries.xmin.mean_pressure", "min"), 1e-3);
    assertEquals(most, Rows.statistic(summary, "boundaries.xmin.mean_pressure", "max"), 1e-3);
  }

  @Test
  void aSteepRiseIsAJump() throws IOException {
    JsonNode summary = run(CHANNEL, 1, "boundary.xmin.flow_rate=tanh(1e9 * sin(6 * t))").solved();
    assertEquals(Math.PI / 3 - 1, Rows.statistic(summary, "boundaries.xmax.flux", "mean"), 1e-6);
  }

  @Test
  void fixedStepsPassOverNoise() throws IOException {
    Random random = new Random(4);
    Files.write(
        folder.resolve("noise.csv"),
        IntStream.rangeClosed(0, 1000)
            .mapToObj(i -> i / 1e3 + "," + (1 + Math.sin(6e-3 * i) + 0.003 * random.nextGaussian()))
            .toList());
    JsonNode summary =
        run(CHANNEL, 1, "tables.q.file=noise.csv", "boundary.xmin.flow_rate=q(t)", "time.step=0.02")
            .solved();
    assertTrue(
        summary.requiredAt("/time/steps").asInt() < 150, summary.required("time").toString());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theErrorOfMultigridDoesNotChooseTheSteps(int order) throws IOException {
    int[] steps = new int[2];
    for (int i = 0; i < 2; i++) {
      steps[i] =
          run(
                  CHANNEL,
                  2,
                  "mesh={box=[3,2,2],size=[2,1,1]}",
                  "output.probes=[]",
                  "method.order=" + order,
                  "boundary.xmin.flow_rate=sin(5 * t)",
                  "solver.linear=" + (i == 0 ? "direct" : "iterative"))
              .solved()
              .requiredAt("/time/steps")
              .asInt();
    }
    assertTrue(steps[1] < 1.3 * steps[0], Arrays.toString(steps));
  }

  @Test
  void aShortPulseIsNotSteppedOver() throws IOException {
    JsonNode summary =
        run(CHANNEL, 1, "boundary.xmin.flow_rate=exp(-((t - 0.7) / 0.002)^2)").solved();
    assertEquals(1, Rows.statistic(summary, "boundaries.xmax.flux", "max"), 1e-3);
    assertEquals(0.7, Rows.statistic(summary, "boundaries.xmax.flux", "max_at"), 1e-5);
    assertEquals(
        0.002 * Math.sqrt(Math.PI), Rows.statistic(summary, "boundaries.xmax.flux", "mean"), 1e-5);
    assertTrue(summary.requiredAt("/time/steps").asInt() < 200);
  }

  @Test
  void withFactorsEveryStepConservesMassToSinglePrecision() throws IOException {
    JsonNode summary = run(CHANNEL, 3, "boundary.xmin.flow_rate=sin(9 * t)").solved();
    Rows rows = Rows.of(folder.resolve("out"));
    assertEquals(summary.requiredAt("/time/steps").asInt(), rows.rows().size());
    assertEquals(0, rows.distance("boundaries.xmax.flux", 0, t -> Math.sin(9 * t)), 1e-7);
  }

  /**
   * No wall holds Taylor and Green's vortices, and the gradient in their first velocity must go.
   */
  @Test
  void periodicVorticesDecay() throws IOException {
    String text =
        """
        mesh = { box = [4, 4], size = ["2 * pi", "2 * pi"] }
        method.order = 5
        fluid = { viscosity = 0.2, density = 2 }
        output = { fields = false, report = false }
        boundary.xmin = { type = "periodic", partner = "xmax" }
        boundary.ymin = { type = "periodic", partner = "ymax" }
        time = { end = 2, tolerance = 1e-6, initial = ["1 + sin(x) * cos(y) + sin(x)", "-cos(x) * sin(y)"] }
        [exact]
        velocity = ["1 + sin(x - t) * cos(y) * exp(-0.2 * t)", "-cos(x - t) * sin(y) * exp(-0.2 * t)"]
        pressure = "(cos(2 * (x - t)) + cos(2 * y)) / 2 * exp(-0.4 * t)"
        """;
    assertEquals(0, run(text, 3).solved().requiredAt("/errors/velocity").asDouble(), 1e-3);
  }

  /** With slip, {@code density dU/dt + viscosity U / permeability = 1}. */
  @Test
  void aPorousRegionSpeedsUpAndOnlyItsDragDissipates() throws IOException {
    JsonNode summary =
        run(
                CHANNEL.replace("\"wall\"", "\"slip\""),
                2,
                "boundary.xmin={type='pressure',value=2}",
                "fluid.permeability=0.05",
                "solver.linear=iterative")
            .solved();
    double speed = (1 - Math.exp(-2)) / 2;
    assertEquals(speed, summary.requiredAt("/boundaries/xmax/flux").asDouble(), 5e-4);
    assertEquals(4 * speed * speed, summary.requiredAt("/dissipation").asDouble(), 2e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "0.1 * (1 + (3 * shear_rate)^2)^-0.35,false",
    "0.1 + 0.1 / sqrt(shear_rate^2 + 1e-4),true"
  })
  void aViscosityLawSettlesToItsSteadyFlow(String law, boolean pointwise) throws IOException {
    String[] settings = {
      "fluid.viscosity=" + law,
      "method.pointwise=" + pointwise,
      "boundary.xmin={type='pressure',value=1}",
      "fluid.convection=false"
    };
    double steady =
        run(CHANNEL.replace("time.end = 1", ""), 1, settings)
            .solved()
            .requiredAt("/boundaries/xmax/flux")
            .asDouble();
    JsonNode summary =
        run(CHANNEL.replace("time.end = 1", "time.end = 5000"), 2, settings).solved();
    assertEquals(1, summary.requiredAt("/boundaries/xmax/flux").asDouble() / steady, 1e-4);
    assertTrue(summary.requiredAt("/time/steps").asInt() < 200);
  }

  @Test
  void withoutADensityTheFlowFollowsAtOnce() throws IOException {
    JsonNode summary =
        run(CHANNEL, 2, "fluid.density=0", "boundary.xmin.flow_rate=cos(2 * t)", "time.step=0.1")
            .solved();
    assertEquals(10, summary.requiredAt("/time/steps").asInt());
    assertEquals(
        0,
        Rows.of(folder.resolve("out"))
            .distance("boundaries.xmin.mean_pressure", 0, t -> 2.4 * Math.cos(2 * t)),
        1e-6);
    assertEquals(2.4, Rows.statistic(summary, "boundaries.xmin.mean_pressure", "max"), 1e-3);
    assertEquals(
        1.2 * Math.sin(2), Rows.statistic(summary, "boundaries.xmin.mean_pressure", "mean"), 1e-3);
  }

  @Test
  void aForceThatAPressureBalancesMovesNothing() throws IOException {
    JsonNode summary =
        run(
                CHANNEL,
                2,
                "boundary={'*'={type='wall'}}",
                "fluid.force=['x^2 * sin(5 * t)', '1e3 * y']")
            .solved();
    assertEquals(
        0, Rows.of(folder.resolve("out")).distance("probes.0.velocity.x", 0, t -> 0), 1e-9);
    assertTrue(summary.requiredAt("/time/steps").asInt() < 100);
  }

  @ParameterizedTest
  @CsvSource({"1,0.5", "0,0.5", "1,0", "0,0"})
  void aWindkesselAnswersAStepAndASine(double density, double resistance) throws IOException {
    String[] settings = {
      "boundary.xmin.flow_rate=1",
      "fluid.density=" + density,
      "boundary.xmax={type='pressure',value=1e5,capacitance=0.1,distal_resistance=3,backflow=0,resistance="
          + resistance
          + "}"
    };
    run(CHANNEL, 2, settings).solved();
    String name = "boundaries.xmax.force.x";
    assertEquals(
        0,
        Rows.of(folder.resolve("out"))
            .distance(name, 0, t -> 1e5 + resistance + 3 * (1 - Math.exp(-t / 0.3))),
        3e-3);
    settings[0] = "boundary.xmin.flow_rate=sin(5 * t)";
    run(CHANNEL, 3, settings).solved();
    DoubleUnaryOperator stored =
        t ->
            3
                * (Math.sin(5 * t) - 1.5 * Math.cos(5 * t) + 1.5 * Math.exp(-t / 0.3))
                / (1 + 1.5 * 1.5);
    assertEquals(
        0,
        Rows.of(folder.resolve("out"))
            .distance(name, 0, t -> 1e5 + resistance * Math.sin(5 * t) + stored.applyAsDouble(t)),
        2e-3);
  }

  @Test
  void aWindkesselStartsInBalanceWithASteadyFlow() throws IOException {
    run(
            CHANNEL,
            1,
            "time.initial=steady",
            "boundary.xmax={type='pressure',value=1,capacitance=0.1,distal_resistance=3,resistance=2}")
        .solved();
    assertEquals(
        0,
        Rows.of(folder.resolve("out")).distance("boundaries.xmax.mean_pressure", 0, t -> 6),
        1e-4);
  }

  /**
   * A plug that enters at the speed {@code U} loses {@code backflow density U^2} of its pressure.
   */
  @ParameterizedTest
  @ValueSource(strings = {"", "time.end = 60"})
  void backflowTurnsAPressureIntoTheTotalOne(String time) throws IOException {
    String text = CHANNEL.replace("\"wall\"", "\"slip\"").replace("time.end = 1", time);
    JsonNode summary =
        run(
                text,
                2,
                "fluid.permeability=0.2",
                "boundary.xmin={type='pressure',value=4,backflow=0.5}")
            .solved();
    assertEquals(2, summary.requiredAt("/boundaries/xmax/flux").asDouble(), 2e-4);
    assertEquals(-2, summary.requiredAt("/boundaries/xmin/force/0").asDouble(), 1e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time.tolerance=1e-3", "time.step=0.05"})
  void aBlowUpNamesTheCureWhichWorks(String steps) throws IOException {
    String text =
        """
        mesh = { box = [6, 4], size = [2, 1] }
        fluid = { viscosity = 1e-3, density = 1 }
        output = { fields = false, report = false }
        boundary.nozzle = { where = "(x == 0) * (y > 0.5)", type = "pressure", value = 1 }
        boundary.xmax = { type = "pressure", value = 0 }
        boundary."*".type = "wall"
        time.end = 3
        """;
    Run blown = run(text, 2, steps);
    assertEquals(3, blown.status(), blown.err());
    assertTrue(
        blown.err().contains("\"nozzle\"") && blown.err().contains("backflow = 0.5"), blown.err());
    assertFalse(blown.summary().requiredAt("/solver/converged").asBoolean());
    run(text, 2, steps, "boundary.nozzle.backflow=0.5").solved();
  }

  @Test
  void aShortFastDuctIsNoBlowUp() throws IOException {
    JsonNode summary =
        run(
                CHANNEL,
                1,
                "mesh.size=[0.01, 1]",
                "output.probes=[]",
                "fluid.viscosity=1",
                "time.end=3",
                "boundary.xmin={type='pressure',value=20}")
            .solved();
    assertEquals(2000.0 / 12, summary.requiredAt("/boundaries/xmax/flux").asDouble(), 0.05);
  }

  @Test
  void theReportHasThePeriodAndFramesToPlay() throws IOException {
    run(
            CHANNEL,
            2,
            "boundary.xmin.flow_rate=2 + sin(8 * pi * t)",
            "output.report=true",
            "time.step=0.0125")
        .solved();
    String report = Files.readString(folder.resolve("out/report.html"));
    assertTrue(
        report
            .lines()
            .anyMatch(
                line ->
                    line.contains("<h3>boundaries.xmax.flux</h3>")
                        && line.contains("a period of 0.25,")));
    assertEquals(61, report.split("<g data-frame=", -1).length - 1);
  }

  @Test
  void aConstantOfThatNameIsNotTheTime() throws IOException {
    JsonNode summary =
        run(CHANNEL, 1, "constants.t=3", "boundary.xmin.flow_rate=t", "time.end=0.01").solved();
    assertEquals(3, summary.requiredAt("/boundaries/xmax/flux").asDouble(), 1e-8);
  }

  @Test
  void aSweepHasTheStatisticsAndEachPointsHistory() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.toml"),
            CHANNEL.replace("flow_rate = 1", "flow_rate = 'q * sin(3 * t)'") + "constants.q = 1\n");
    Run sweep =
        Run.command(
            folder,
            "sweep",
            file.toString(),
            "--vary=constants.q=1,2",
            "--ranks=2",
            "--out=" + folder);
    assertEquals(0, sweep.status(), sweep.err());
    assertEquals(
        0,
        Rows.of(folder.resolve("points/1"))
            .distance("boundaries.xmax.flux", 0, t -> 2 * Math.sin(3 * t)),
        1e-6);
    List<String> lines = Files.readAllLines(folder.resolve("sweep.csv"));
    int column =
        List.of(lines.get(0).split(",", -1)).indexOf("statistics.boundaries.xmax.flux.max");
    assertEquals(2, Double.parseDouble(lines.get(2).split(",", -1)[column]), 1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      accuracy.estimate=true                | accuracy.estimate does not go with [time]
      accuracy.target=1e-3                  | accuracy.target does not go with [time]
      fluid.viscosity=1 + t                 | fluid.viscosity cannot depend on the time t
      fluid.permeability=1 + t              | fluid.permeability cannot depend on the time t
      boundary.xmax.capacitance=1           | needs a distal_resistance
      boundary.xmin.backflow=0.5            | has no meaning for type
      boundary.xmin.flow_rate=y * t         | must be a number
      boundary.xmin.flow_rate=sqrt(0.5 - t) | after t = 0.
      time.average_from=1                   | time.average_from must be
      time.step=1e-12                       | more than a billion times
      time={step=1}                         | time.end is missing
      time.initial=[1, 0, 0]                | time.initial needs 2 entries
      tables.q.file=none.csv                | there is no file
      tables.sin.file=zigzag.csv            | built in
      tables.q={file='zigzag.csv',period=1} | span 1.2
      """)
  void aFaultIsNamed(String setting, String message) throws IOException {
    Run run = run(CHANNEL, 2, setting);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(message), run.err());
  }

  @ParameterizedTest
  @ValueSource(strings = {"boundary.xmax.value=t", "fluid.force=['t', 0]", "output.every=1"})
  void aSteadyFlowHasNoTime(String setting) throws IOException {
    Run run = run(CHANNEL.replace("time.end = 1", ""), 1, setting);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains("the flow is steady"), run.err());
  }

  /** The steps after a kink are far shorter, and magnify any divergence that a solve leaves. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void multigridHasThePressureOfTheFactorsAfterAKink(boolean resumes) throws IOException {
    String text =
        CHANNEL
            .replace("[3, 2]", "[8, 4]")
            .replace("flow_rate = 1", "flow_rate = 'min(t / 0.1, 1)'")
            .replace("time.end = 1", "time = { end = 0.13, step = 0.01 }");
    run(text, 1, "solver.linear=direct").solved();
    double[] exact = Rows.of(folder.resolve("out")).column("pressure_drop");
    run(text, 1, "solver.linear=iterative", "time.end=" + (resumes ? 0.1 : 0.13)).solved();
    if (resumes) {
      Run.of(
              folder.resolve("case.toml"),
              folder.resolve("out"),
              1,
              "--set=solver.linear=iterative",
              "--resume")
          .solved();
    }
    assertArrayEquals(exact, Rows.of(folder.resolve("out")).column("pressure_drop"), 5e-3);
  }
}
