package dev.solenoid.element;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PointwiseElementTest {
  private static final double SLOPE = -0.6;
  private static final double STEP = 1e-6;

  private final Random random = new Random(1);
  private final CellSamples viscosity = CellSamples.blank(1, true);

  private ViscousTerm onRandomCell(Element element, Method method, double bend) {
    int d = element.layout().dimension();
    CellGeometry cell = element.geometry();
    for (int k = 0; k < (d + 1) * d; k++) {
      cell.corner(k / d)[k % d] = (k / d == k % d + 1 ? 1 : 0) + 0.2 * random.nextDouble();
    }
    LagrangeShape shape = new LagrangeShape(d, 2);
    if (bend > 0) {
      double[] shifts = random.doubles((long) shape.size() * d, -bend, bend).toArray();
      cell.bend(new Curvature(shape, new double[][] {shifts}), 0);
    }
    element.update();
    return new ViscousTerm(
        element,
        method,
        viscosity,
        CellQuadrature.ofCoefficients(element.reference(), shape),
        new KeptStrains());
  }

  /** Gives the cell a power law's viscosity at a velocity, and returns the force. */
  private double[] force(ViscousTerm term, double[] x) {
    double[] values = new double[term.points().size()];
    term.moveTo(0);
    term.shearRates(x, values);
    Arrays.setAll(values, q -> Math.pow(values[q], SLOPE));
    viscosity.set(0, term.points(), values);
    term.moveTo(0);
    double[] force = new double[x.length];
    term.addProduct(1, x, force);
    return force;
  }

  private double[] randomVelocity(Layout layout) {
    double[] x = Storage.doubles(layout.unknowns());
    Arrays.setAll(x, i -> i < layout.unknowns() ? random.nextGaussian() : 0);
    return x;
  }

  @ParameterizedTest
  @CsvSource({"2, MCS, 3, 0", "2, MCS, 2, 0.04", "3, MCS, 2, 0.03", "3, MCS, 1, 0", "3, HDG, 1, 0"})
  void newtonsMatrixIsTheDerivativeOfTheForce(int d, Scheme scheme, int order, double bend) {
    Method method = Method.of(scheme, order).withPointwise(true);
    Layout layout = Layout.of(d, method);
    int n = layout.unknowns();
    Element element = new Element(ReferenceElement.of(layout));
    ViscousTerm term = onRandomCell(element, method, bend);
    double[] x = randomVelocity(layout);
    double[] change = randomVelocity(layout);
    double[] ahead = x.clone();
    double[] behind = x.clone();
    Arrays.setAll(ahead, i -> x[i] + STEP * change[i]);
    Arrays.setAll(behind, i -> x[i] - STEP * change[i]);
    double[] more = force(term, ahead);
    double[] less = force(term, behind);

    force(term, x);
    Term tangent =
        new PointwiseTangent(
            term,
            layout,
            (cell, at, rate) -> SLOPE,
            (cell, to) -> System.arraycopy(x, 0, to, 0, n),
            new double[0]);
    CellForm form = new CellForm(element, List.of(term, tangent));
    form.moveTo(0);
    Dense matrix = Dense.zeros(n, n);
    form.matrix(matrix);
    matrix.mirrorLower();
    double[] product = new double[x.length];
    form.subtractProduct(change, product);
    for (int i = 0; i < n; i++) {
      assertEquals((more[i] - less[i]) / (2 * STEP), matrix.dotRow(i, change), 1e-5);
      assertEquals(-product[i], matrix.dotRow(i, change), 1e-10);
    }
    Dense bubbles = Dense.zeros(layout.bubbles(), layout.bubbles());
    form.bubbleBlock(bubbles);
    int first = layout.facetUnknowns();
    for (int i = 0; i < layout.bubbles(); i++) {
      assertEquals(matrix.get(first + i, first), bubbles.get(i, 0), 1e-10);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 3", "3, 2"})
  void equalWeightsChangeNothingOnACurvedCell(int d, int order) {
    Method method = Method.of(Scheme.MCS, order).withPointwise(true);
    Layout layout = Layout.of(d, method);
    ViscousTerm term = onRandomCell(new Element(ReferenceElement.of(layout)), method, 0.03);
    viscosity.means()[0] = 1;
    term.moveTo(0);
    double[] x = randomVelocity(layout);
    double[] plain = new double[x.length];
    double power = term.addProduct(1, x, plain);
    double[] ones = new double[term.points().size()];
    Arrays.fill(ones, 1);
    term.weigh(ones);
    double[] weighted = new double[x.length];
    assertEquals(power, term.addProduct(1, x, weighted), 1e-12 * power);
    assertArrayEquals(plain, weighted, 1e-12 * power);
  }
}
