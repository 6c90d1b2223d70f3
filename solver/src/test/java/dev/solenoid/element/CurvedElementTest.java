package dev.solenoid.element;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.LagrangeShape;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.jspecify.annotations.Nullable;

class CurvedElementTest {
  /** The matrix of a random cell, whose every node is shifted by some function of its place. */
  private static Dense matrix(
      int d, Method method, long seed, @Nullable UnaryOperator<double[]> shift) {
    Layout layout = Layout.of(d, method);
    Element element = new Element(ReferenceElement.of(layout));
    CellGeometry cell = element.geometry();
    Random random = new Random(seed);
    for (int k = 0; k < (d + 1) * d; k++) {
      cell.corner(k / d)[k % d] = (k / d == k % d + 1 ? 1 : 0) + 0.2 * random.nextDouble();
    }
    if (shift != null) {
      LagrangeShape shape = new LagrangeShape(d, 3);
      double[] shifts = new double[shape.size() * d];
      for (int node = 0; node < shape.size(); node++) {
        double[] place = new double[3];
        cell.toPhysical(shape.point(node), place);
        System.arraycopy(shift.apply(place), 0, shifts, node * d, d);
      }
      cell.bend(new Curvature(shape, new double[][] {shifts}), 0);
    }
    CellForm form =
        new CellForm(element, List.of(new ViscousTerm(element, method, new double[] {1})));
    form.moveTo(0);
    Dense matrix = Dense.zeros(layout.unknowns(), layout.unknowns());
    form.matrix(matrix);
    matrix.mirrorLower();
    return matrix;
  }

  /** A cell that is only turned has the same shape, and its unknowns turn with it. */
  @Property(tries = 30, seed = "1")
  void aRigidMapGivesTheClosedForm(
      @ForAll @IntRange(min = 2, max = 3) int d,
      @ForAll @IntRange(min = 2, max = 4) int order,
      @ForAll boolean symmetric,
      @ForAll long seed) {
    Method method = Method.of(symmetric ? Scheme.MCS : Scheme.MCS_GRADIENT, order);
    Dense straight = matrix(d, method, seed, null);
    Dense turned =
        matrix(
            d,
            method,
            seed,
            p -> new double[] {-0.2 * p[0] - 0.6 * p[1], 0.6 * p[0] - 0.2 * p[1], 0});
    for (int i = 0; i < straight.rows(); i++) {
      for (int j = 0; j < straight.rows(); j++) {
        assertEquals(
            straight.get(i, j),
            turned.get(i, j),
            1e-10 * Math.sqrt(straight.get(i, i) * straight.get(j, j)));
      }
    }
  }
}
