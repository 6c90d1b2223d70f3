package dev.solenoid.element;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The matrix, the product and Newton's term must be one form, on straight and curved cells. */
class ConvectionTest {
  private static final int COLUMN = 5;

  private final Random random = new Random(17);

  @ParameterizedTest
  @CsvSource({"2,1,false", "2,3,true", "3,1,false", "3,2,false", "3,3,true"})
  void theMatrixIsTheProductAndNewtonsIsTheDerivative(int d, int order, boolean curved) {
    Layout layout = Layout.of(d, Method.of(Scheme.MCS, order));
    LagrangeShape shape = new LagrangeShape(d, curved ? 3 : 1);
    Element element = randomCell(layout, shape);
    Convection form = new Convection(element.reference(), shape, Stepping.NONE);
    WindBatch batch = form.newBatch(curved);
    form.place(element, batch, COLUMN);
    int n = layout.unknowns();
    double[] wind = randomVector(n, 1);
    double[] change = randomVector(n, 1e-7);
    double[] moved = wind.clone();
    Arrays.setAll(moved, i -> wind[i] + change[i]);

    // No top modes come in.
    Consumer<Dense> own =
        x -> {
          form.setWind(batch, 3, x);
          form.convectItself(batch, x, form.newTops());
        };
    double[] after = through(moved, n, own);
    double[] before = through(wind, n, own);
    double size = Arrays.stream(before).map(Math::abs).max().orElseThrow();
    Arrays.setAll(after, i -> after[i] - before[i]);
    assertArrayEquals(
        after,
        through(change, n, x -> form.multiply(batch, 1, 0, x, form.newTops())),
        1e-11 * size);

    for (double newton : new double[] {0, 0.3, 1}) {
      Dense matrix = Dense.zeros(n, n);
      new ConvectionMatrix(element.reference(), shape)
          .addTo(new CellWind(batch, COLUMN), newton, matrix);
      double[] any = randomVector(n, 1);
      assertArrayEquals(
          IntStream.range(0, n).mapToDouble(i -> matrix.dotRow(i, any)).toArray(),
          through(any, n, x -> form.multiply(batch, newton, 0, x, form.newTops())),
          1e-11 * size);
    }
  }

  private static double[] through(double[] velocity, int n, Consumer<Dense> product) {
    Dense x = Dense.zeros(n, WindBatch.CELLS);
    x.part(0, COLUMN, n, 1).copyFrom(Dense.packed(velocity, 0, n, 1));
    product.accept(x);
    return IntStream.range(0, n).mapToDouble(i -> x.get(i, COLUMN)).toArray();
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
