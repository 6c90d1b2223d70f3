package dev.solenoid.stream;

import dev.solenoid.element.Bernstein;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.element.Vectors;
import dev.solenoid.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The stream function's basis on the unit simplex, of one degree more than the velocity.
 *
 * <p>In 2D it is continuous. In 3D it is a Nedelec basis of the second kind in two parts: the
 * gradients of continuous potentials of one degree more, and Bernstein multiples of Whitney's edge
 * functions whose curls are independent. Only the lowest edge functions are in both.
 */
final class StreamElement {
  private static final double DEPENDENT = 1e-8;

  private final ReferenceElement reference;
  private final Layout layout;
  private final int d;
  private final Quadrature rule;
  private final double[][] basisValues;
  private final List<Function> functions = new ArrayList<>();
  private final List<Bernstein> potentials;
  private final Dense curls;
  private final Dense modes;
  private final Dense gradientModes;

  /** A polynomial times the edge function from one corner to another; in 2D, times the z axis. */
  record Function(Bernstein factor, int from, int to, int support, int ordinal) {}

  StreamElement(ReferenceElement reference) {
    this.reference = reference;
    layout = reference.layout();
    d = layout.dimension();
    int degree = layout.order() + 1;
    SimplexBasis basis = new SimplexBasis(d, degree);
    rule = Quadrature.of(d, 2 * degree);
    basisValues = Arrays.stream(rule.points()).map(basis::values).toArray(double[][]::new);
    if (d == 2) {
      Bernstein.all(3, degree)
          .forEach(b -> functions.add(new Function(b, 0, 0, b.support(), b.ordinal())));
    } else {
      chooseNedelecFunctions();
    }
    potentials = d == 2 ? List.of() : Bernstein.all(4, degree + 1);
    curls = Dense.zeros(layout.unknowns(), functions.size());
    modes = Dense.zeros(components() * basis.size(), functions.size());
    gradientModes = Dense.zeros(components() * basis.size(), potentials.size());
    for (int j = 0; j < functions.size(); j++) {
      Function function = functions.get(j);
      setColumn(curls, j, curlUnknowns(function));
      setColumn(modes, j, project(lambda -> value(function, lambda), components(), basis.size()));
    }
    for (int j = 0; j < potentials.size(); j++) {
      setColumn(gradientModes, j, project(potentials.get(j)::slopes, 3, basis.size()));
    }
  }

  private static void setColumn(Dense matrix, int column, double[] values) {
    matrix.part(0, column, values.length, 1).copyFrom(Dense.packed(values, 0, values.length, 1));
  }

  private void chooseNedelecFunctions() {
    Bernstein one = Bernstein.all(4, 0).get(0);
    for (int support = 1; support < 16; support++) {
      if (Integer.bitCount(support) == 2) {
        int from = Integer.numberOfTrailingZeros(support);
        functions.add(
            new Function(one, from, 31 - Integer.numberOfLeadingZeros(support), support, 0));
      }
    }
    // Every facet takes the choice made for the first, so that two cells agree on it.
    List<Integer> onFacet = independent(candidates(0b1110), 0, layout.normalModes());
    for (int f = 0; f < 4; f++) {
      add(candidates(0b1111 ^ (1 << f)), onFacet);
    }
    List<Function> inner = candidates(0b1111);
    add(inner, independent(inner, layout.facetUnknowns(), layout.bubbles()));
  }

  private void add(List<Function> candidates, List<Integer> chosen) {
    for (int ordinal = 0; ordinal < chosen.size(); ordinal++) {
      Function f = candidates.get(chosen.get(ordinal));
      functions.add(new Function(f.factor(), f.from(), f.to(), f.support(), ordinal));
    }
  }

  /** The functions that use exactly some corners, in an order that does not depend on which. */
  private List<Function> candidates(int support) {
    List<Function> candidates = new ArrayList<>();
    int from = Integer.numberOfTrailingZeros(support);
    for (int to = from + 1; to < 4; to++) {
      for (Bernstein factor : Bernstein.all(4, layout.order())) {
        if ((factor.support() | (1 << from) | (1 << to)) == support) {
          candidates.add(new Function(factor, from, to, support, 0));
        }
      }
    }
    return candidates;
  }

  /** Picks a basis for some unknowns of the curls, each time the candidate that adds the most. */
  private List<Integer> independent(List<Function> candidates, int first, int count) {
    double[][] left =
        candidates.stream()
            .map(f -> Arrays.copyOfRange(curlUnknowns(f), first, first + count))
            .toArray(double[][]::new);
    List<Integer> chosen = new ArrayList<>();
    while (true) {
      int best = -1;
      double longest = DEPENDENT;
      for (int i = 0; i < left.length; i++) {
        // The margin keeps round-off from deciding between equals.
        if (dot(left[i], left[i]) > 1.001 * longest) {
          best = i;
          longest = dot(left[i], left[i]);
        }
      }
      if (best < 0) {
        return chosen;
      }
      chosen.add(best);
      double[] taken = left[best].clone();
      for (double[] other : left) {
        double share = dot(other, taken) / longest;
        Arrays.setAll(other, i -> other[i] - share * taken[i]);
      }
    }
  }

  private static double dot(double[] a, double[] b) {
    return Dense.packed(a, 0, 1, a.length).dotRow(0, b);
  }

  /** The curl as the velocity element's unknowns. */
  private double[] curlUnknowns(Function function) {
    double[] curl = project(lambda -> curl(function, lambda), d, layout.cellModes());
    double[] unknowns = new double[layout.unknowns()];
    Arrays.setAll(unknowns, row -> reference.dualVelocity().dotRow(row, curl));
    return unknowns;
  }

  private double[] project(UnaryOperator<double[]> field, int components, int count) {
    double[] result = new double[components * count];
    for (int q = 0; q < rule.size(); q++) {
      double[] value = field.apply(ReferenceElement.barycentric(rule.points()[q]));
      for (int k = 0; k < result.length; k++) {
        result[k] += rule.weights()[q] * value[k / count] * basisValues[q][k % count];
      }
    }
    return result;
  }

  private double[] value(Function function, double[] lambda) {
    double factor = function.factor().value(lambda);
    return d == 2
        ? new double[] {factor}
        : Arrays.stream(direction(function, lambda)).map(w -> factor * w).toArray();
  }

  private double[] direction(Function function, double[] lambda) {
    double[] direction = {0, 0, 1};
    if (d == 3) {
      Arrays.setAll(
          direction,
          a ->
              lambda[function.from()] * hat(function.to())[a]
                  - lambda[function.to()] * hat(function.from())[a]);
    }
    return direction;
  }

  private double[] curl(Function function, double[] lambda) {
    double[] curl = new double[3];
    double[] twist = new double[3];
    Vectors.cross(function.factor().slopes(lambda), direction(function, lambda), curl);
    Vectors.cross(hat(function.from()), hat(function.to()), twist);
    Arrays.setAll(curl, a -> curl[a] + 2 * function.factor().value(lambda) * twist[a]);
    return curl;
  }

  /** The gradient of a barycentric coordinate. */
  private static double[] hat(int corner) {
    double[] gradient = new double[3];
    Arrays.setAll(gradient, a -> corner == 0 ? -1 : corner == a + 1 ? 1 : 0);
    return gradient;
  }

  int components() {
    return d == 2 ? 1 : 3;
  }

  List<Function> functions() {
    return functions;
  }

  List<Bernstein> potentials() {
    return potentials;
  }

  /** A column for each function: its curl, as unknowns of the reference velocity. */
  Dense curls() {
    return curls;
  }

  /** A column for each function: the cell modes of its reference components. */
  Dense modes() {
    return modes;
  }

  /** The same for the potentials' gradients. */
  Dense gradientModes() {
    return gradientModes;
  }
}
