package dev.solenoid.element;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.linalg.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ElementTest {
  @ParameterizedTest
  @CsvSource({"1, 19", "2, 18", "3, 18"})
  void quadratureIntegratesMonomials(int dimension, int degree) {
    Quadrature rule = Quadrature.of(dimension, degree);
    Random random = new Random(degree);
    for (int trial = 0; trial < 30; trial++) {
      int[] powers = new int[dimension];
      // The mean of a monomial is d! times its powers' factorials, over (degree + d)!.
      double expected = 1;
      for (int n = 1; n <= degree; n++) {
        expected *= (double) ++powers[random.nextInt(dimension)] / (dimension + n);
      }
      double mean = 0;
      for (int q = 0; q < rule.size(); q++) {
        double term = rule.weights()[q];
        for (int a = 0; a < dimension; a++) {
          term *= Math.pow(rule.points()[q][a], powers[a]);
        }
        mean += term;
      }
      assertEquals(1, mean / expected, 1e-12);
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void basisIsOrthonormal(int dimension) {
    SimplexBasis basis = new SimplexBasis(dimension, 6);
    Quadrature rule = Quadrature.of(dimension, 12);
    Dense gram = Dense.zeros(basis.size(), basis.size());
    for (int q = 0; q < rule.size(); q++) {
      double[] values = basis.values(rule.points()[q]);
      ReferenceElement.addOuterProduct(rule.weights()[q], values, values, gram);
    }
    for (int i = 0; i < basis.size(); i++) {
      for (int j = 0; j < basis.size(); j++) {
        assertEquals(i == j ? 1 : 0, gram.get(i, j), 1e-12);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2, MCS, 1, 3", "2, MCS, 2, 3", "2, MCS, 6, 3", "2, MCS_GRADIENT, 1, 2", "3, MCS, 1, 6",
    "3, HDG, 1, 6", "3, MCS, 2, 6", "3, MCS, 4, 6", "3, MCS_GRADIENT, 1, 3", "3, MCS_GRADIENT, 3, 3"
  })
  void onlyRigidMotionsCostNothing(int dimension, Scheme scheme, int order, int motions) {
    Element element =
        new Element(ReferenceElement.of(Layout.of(dimension, Method.of(scheme, order))));
    Random random = new Random(order);
    for (int corner = 0; corner <= dimension; corner++) {
      for (int x = 0; x < dimension; x++) {
        element.geometry().corner(corner)[x] = (corner == x ? 1 : 0) + 0.2 * random.nextGaussian();
      }
    }
    CellForm form =
        new CellForm(
            element, List.of(new ViscousTerm(element, Method.of(scheme, order), new double[] {1})));
    form.moveTo(0);
    int size = element.layout().unknowns();
    Dense matrix = Dense.zeros(size, size);
    form.matrix(matrix);
    matrix.mirrorLower();
    DMatrixRMaj copy = new DMatrixRMaj(size, size);
    Dense.packed(copy.data, 0, size, size).copyFrom(matrix);
    double[] values = SingularOps_DDRM.singularValues(copy);
    assertEquals(motions, Arrays.stream(values).filter(v -> v < 1e-11 * values[0]).count());
  }

  @Test
  void methodsThatDoNotExistAreRefused() {
    InputException high =
        assertThrows(InputException.class, () -> Layout.of(3, Method.of(Scheme.MCS, 7)));
    assertTrue(high.getMessage().contains("from 1 to 6"));
    assertThrows(InputException.class, () -> Layout.of(2, Method.of(Scheme.HDG, 1)));
    assertThrows(InputException.class, () -> Layout.of(3, Method.of(Scheme.HDG, 2)));
  }
}
