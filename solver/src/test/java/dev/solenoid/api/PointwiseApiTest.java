package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coefficients at quadrature points, through the API. */
class PointwiseApiTest {
  private static Stokes box(int... counts) {
    return Stokes.on(Domain.box(counts, Shapes.vector(counts.length, 1, 1, 1))).pointwise(true);
  }

  /** Simple shear under {@code mu = 1 + z^2}, which one value for each cell misses. */
  @ParameterizedTest
  @CsvSource({"mcs,1,1", "hdg,1,3", "mcs,2,3"})
  void theChoiceOutlivesOrderAndScheme(String scheme, int order, int ranks) {
    Stokes cube = box(1, 1, 1).order(order).scheme(scheme).tolerance(1e-11);
    cube.viscosity((x, y, z) -> 1 + z * z);
    cube.boundary("*", Condition.velocity((x, y, z) -> new double[] {y, 0, 0}));
    double found = cube.solve(ranks).dissipation();
    double atCentres = cube.pointwise(false).solve(ranks).dissipation();
    assertTrue(Math.abs(found - 4.0 / 3) < Math.abs(atCentres - 4.0 / 3), found + " " + atCentres);
  }

  /** At order 1 a cell has one strain, so its points all have the cell's one rate. */
  @ParameterizedTest
  @CsvSource({"mcs", "hdg"})
  void atOrderOneALawIsThatOfTheCell(String scheme) {
    Stokes cube = box(2, 2, 2).order(1).scheme(scheme).tolerance(1e-10);
    cube.viscosityLaw((rate, x, y, z) -> Math.pow(0.01 + rate * rate, -0.3));
    cube.boundary("*", Condition.velocity((x, y, z) -> new double[] {y * y, z * z, x * x}));
    Flow pointwise = cube.solve(3);
    Flow byCell = cube.pointwise(false).solve(1);
    assertEquals(byCell.dissipation(), pointwise.dissipation(), 1e-8);
    assertTrue(pointwise.steps() <= byCell.steps() + 1, pointwise.steps() + " steps");
  }

  /** The flow {@code (y^2, 0, 0)} has the stress {@code 2 y + 4 y^2}, which order 3 holds. */
  @Test
  void newtonsMethodFindsAnExactFlowInFewSteps() {
    Stokes cube = box(1, 1, 1).order(3).tolerance(1e-11);
    cube.viscosityLaw((rate, x, y, z) -> 1 + rate);
    cube.force((x, y, z) -> new double[] {-2 - 8 * y, 0, 0});
    cube.boundary("*", Condition.velocity((x, y, z) -> new double[] {y * y, 0, 0}));
    Flow flow = cube.solve(1);
    assertEquals(0.16, flow.velocity(0.3, 0.4, 0.7)[0], 1e-9);
    assertEquals(6, flow.meanShearStress("ymax"), 1e-7);
    assertTrue(flow.steps() <= 16, flow.steps() + " steps");
  }

  @Test
  void aLawThatFailsAtOnePointStopsAllRanks() {
    Stokes square = box(4, 4).viscosityLaw((rate, x, y, z) -> rate > 1.96 ? Double.NaN : 1);
    square.boundary("*", Condition.velocity((x, y, z) -> new double[] {y * y, 0}));
    SolenoidException fault = assertThrows(SolenoidException.class, () -> square.solve(3));
    assertTrue(String.valueOf(fault.getMessage()).contains("shear rate is 1.9"), fault::getMessage);
  }

  /**
   * Under {@code mu = exp(y)}, the profile is a multiple of {@code y exp(-y) - c (1 - exp(-y))}.
   */
  @Test
  void anInflowHasTheProfileOfItsViscosity() {
    Stokes channel = box(2, 4).order(3).viscosity((x, y, z) -> Math.exp(y));
    channel.boundary("xmin", Condition.inflow(1)).boundary("xmax", Condition.pressure(0));
    Flow flow = channel.boundary("*", Condition.wall()).solve(1);
    double c = 1 / (Math.E - 1);
    double flux = 1 - (2 + c) / Math.E;
    double speed = (0.3 * Math.exp(-0.3) - c * (1 - Math.exp(-0.3))) / flux;
    assertEquals(speed, flow.velocity(0, 0.3)[0], 1e-4);
  }
}
