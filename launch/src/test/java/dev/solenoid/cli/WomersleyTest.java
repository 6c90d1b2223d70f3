package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Womersley's flow (1955) of a unit density and viscosity, in a slot and in a pipe with a half
 * width of 1. For a gradient {@code G exp(i w t)} and {@code m} curved and flat directions across,
 * the wall's shear is {@code G S / (i w)} and the mean speed {@code G (1 - m S / (i w)) / (i w)},
 * with the continued fraction {@code S = i w / (m + i w / (m + 2 + ...))}.
 */
@Timeout(240)
class WomersleyTest {
  private static final double FREQUENCY = 2 * Math.PI;
  private static final double STEADY = 0.3;
  private static final double LENGTH = 0.6;

  @TempDir Path folder;

  private record Complex(double re, double im) {
    Complex over(Complex other) {
      double square = other.re * other.re + other.im * other.im;
      return new Complex(
          (re * other.re + im * other.im) / square, (im * other.re - re * other.im) / square);
    }

    /** The imaginary part of this times {@code exp(i w t)}. */
    double at(double time) {
      return re * Math.sin(FREQUENCY * time) + im * Math.cos(FREQUENCY * time);
    }
  }

  @ParameterizedTest
  @CsvSource({"pressure,1", "inflow,2", "periodic,1"})
  void aSlotHasTheRightFlowRateAndShear(String drive, int ranks) throws Exception {
    compare(folder, 1, drive, ranks);
  }

  /** {@link TimeValidation} has the pipe. */
  static void compare(Path folder, int m, String drive, int ranks) throws Exception {
    Complex turn = new Complex(0, FREQUENCY);
    Complex fraction = new Complex(0, 0);
    for (int k = 30; k >= 0; k--) {
      fraction = turn.over(new Complex(m + 2 * k + fraction.re(), fraction.im()));
    }
    Complex shear = fraction.over(turn);
    Complex speed = new Complex(1 - m * shear.re(), -m * shear.im()).over(turn);
    double area = m == 1 ? 2 : Math.PI;
    double meanSpeed = STEADY / (m * (m + 2));
    String drop = "'%s * (%s + sin(2 * pi * t))'".formatted(LENGTH, STEADY);
    String inlet =
        switch (drive) {
          case "pressure" -> "type = 'pressure', value = " + drop;
          case "periodic" ->
              "type = 'periodic', partner = 'xmax', pressure_drop = "
                  + drop.replaceFirst("'", "'-");
          default ->
              "type = 'inflow', flow_rate = '%s * (%s + %s * sin(2 * pi * t) + %s * cos(2 * pi * t))'"
                  .formatted(area, meanSpeed, speed.re(), speed.im());
        };
    String outlet = m == 1 ? "xmax" : "outlet";
    double end = drive.equals("inflow") ? 2 : m == 1 ? 5 : 3;
    String text =
        """
        mesh = %s
        method.order = 4
        fluid = { viscosity = 1, density = 1 }
        time = { end = %s, average_from = %s, initial = "steady", tolerance = 3e-5 }
        output.report = false
        boundary."*".type = "wall"
        boundary.%s = { %s }
        %s
        """
            .formatted(
                m == 1
                    ? "{ box = [1, 4], size = [0.6, 2] }"
                    : "'" + Run.MESHES.resolve("pipe.msh.gz").toAbsolutePath() + "'",
                end,
                end - 1,
                m == 1 ? "xmin" : "inlet",
                inlet,
                drive.equals("periodic")
                    ? ""
                    : "boundary." + outlet + " = { type = 'pressure', value = 0 }");
    JsonNode summary =
        Run.of(Files.writeString(folder.resolve("case.toml"), text), folder, ranks).solved();

    Rows rows = Rows.of(folder);
    double swing = area * Math.hypot(speed.re(), speed.im());
    assertEquals(
        0,
        rows.distance(
            "boundaries." + outlet + ".flux", end - 1, t -> area * (meanSpeed + speed.at(t))),
        1e-3 * swing);
    assertEquals(
        area * meanSpeed + swing,
        Rows.statistic(summary, "boundaries." + outlet + ".flux", "max"),
        1e-3 * swing);
    if (drive.equals("inflow")) {
      String name = "boundaries." + (m == 1 ? "xmin" : "inlet") + ".mean_pressure";
      assertEquals(
          0,
          rows.distance(name, end - 1, t -> LENGTH * (STEADY + Math.sin(FREQUENCY * t))),
          1e-3 * LENGTH);
    }
    double meanShear =
        IntStream.range(0, 10_000)
            .mapToDouble(i -> Math.abs(STEADY / m + shear.at(i / 1e4)))
            .average()
            .orElseThrow();
    double[] found = meansOnTheWall(folder, m == 1 ? "ymin" : "wall");
    assertEquals(meanShear, found[0], 1e-3 * meanShear);
    assertEquals((1 - STEADY / m / meanShear) / 2, found[1], 1e-3);
  }

  /** Of the last surface's mean shear and its index, as VTK reads them. */
  private static double[] meansOnTheWall(Path folder, String wall)
      throws IOException, InterruptedException {
    assumeTrue(
        Shell.run(folder, "/usr/bin/python3 -c 'import vtkmodules'").status() == 0,
        "VTK is not installed");
    Shell shell =
        Shell.run(
            folder,
            "/usr/bin/python3 '%s' surface.pvd %s"
                .formatted(Path.of("src/test/python/wall_means.py").toAbsolutePath(), wall));
    assertEquals(0, shell.status(), shell.output());
    return Arrays.stream(shell.output().strip().split(" ", -1))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
