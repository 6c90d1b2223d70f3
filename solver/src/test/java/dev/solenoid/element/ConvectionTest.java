package dev.solenoid.element;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The matrix, the product and Newton's term must be one form, on straight and curved cells. */
class ConvectionTest {
  private final Random random = new Random(17);

  @ParameterizedTest
  @CsvSource({"2,1,false", "2,3,true", "3,1,false", "3,2,false", "3,3,true"})
  void theMatrixIsPicardsProductAndNewtonsIsItsDerivative(int d, int order, boolean curved) {
    Layout layout = Layout.of(d, Method.of(Scheme.MCS, order));
    LagrangeShape shape = new LagrangeShape(d, curved ? 3 : 1);
    Element element = randomCell(layout, shape);
    Convection form = new Convection(element.reference(), shape);
    CellWind cell = form.newWind(curved);
    int n = layout.unknowns();
    double[] wind = randomVector(n, 1);
    double[] change = randomVector(n, 1e-7);
    double[] moved = wind.clone();
    Arrays.setAll(moved, i -> wind[i] + change[i]);

    form.setWind(element, 3, moved, cell);
    double[] after = product(form, Convection.Use.WIND, cell, moved, layout);
    form.setWind(element, 3, wind, cell);
    double[] before = product(form, Convection.Use.WIND, cell, wind, layout);
    double size = Arrays.stream(before).map(Math::abs).max().orElseThrow();
    Arrays.setAll(after, i -> after[i] - before[i]);
    assertArrayEquals(
        after, product(form, Convection.Use.NEWTON, cell, change, layout), 1e-11 * size);

    Dense matrix = Dense.zeros(n, n);
    new ConvectionMatrix(element.reference(), shape).write(cell, matrix);
    double[] x = randomVector(n, 1);
    assertArrayEquals(
        IntStream.range(0, n).mapToDouble(i -> matrix.dotRow(i, x)).toArray(),
        product(form, Convection.Use.PICARD, cell, x, layout),
        1e-11 * size);
  }

  /** With no top modes coming in. */
  private static double[] product(
      Convection form, Convection.Use use, CellWind cell, double[] x, Layout layout) {
    Dense tops = Dense.zeros(layout.shears(), layout.topMoments() / layout.tangents());
    double[] sums = Storage.doubles(form.sumCount());
    form.begin(use, cell, x, tops, sums, 0);
    tops.clear();
    double[] result = new double[layout.unknowns()];
    form.finish(use, cell, tops, sums, 0, result);
    return result;
  }

  private Element randomCell(Layout layout, LagrangeShape shape) {
    int d = layout.dimension();
    Element element = new Element(ReferenceElement.of(layout));
    for (int k = 0; k < (d + 1) * d; k++) {
      element.geometry().corner(k / d)[k % d] =
          (k / d == k % d + 1 ? 1 : 0) + 0.2 * random.nextDouble();
    }
    if (shape.degree() > 1) {
      element
          .geometry()
          .bend(new Curvature(shape, new double[][] {randomVector(d * shape.size(), 0.01)}), 0);
    }
    element.update();
    return element;
  }

  private double[] randomVector(int length, double size) {
    double[] vector = Storage.doubles(length);
    IntStream.range(0, length).forEach(i -> vector[i] = size * (2 * random.nextDouble() - 1));
    return vector;
  }
}
