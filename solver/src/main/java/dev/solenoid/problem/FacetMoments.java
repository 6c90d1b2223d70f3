package dev.solenoid.problem;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;
import java.util.List;

/** Integrates boundary data against a facet's polynomials, into a block of zeros. */
final class FacetMoments {
  @FunctionalInterface
  interface Traction {
    double component(int x, FacetPoint point);
  }

  private final Layout layout;
  private final FacetPoint at = new FacetPoint();
  private final Quadrature rule;
  private final Quadrature edgeRule;
  private final double[][] psi;
  private final double[] point = new double[3];
  private final double[] value = new double[3];

  FacetMoments(ReferenceElement reference) {
    layout = reference.layout();
    rule = Quadrature.of(layout.dimension() - 1, layout.dataDegree());
    edgeRule = Quadrature.of(1, layout.dataDegree());
    psi = new double[rule.size()][];
    for (int q = 0; q < rule.size(); q++) {
      psi[q] = reference.facetBasis().values(rule.points()[q]);
    }
  }

  /** The load of a pressure. */
  void ofPressure(ScalarField field, CellGeometry cell, int side, double[] block) {
    double factor = -cell.outward(side) * cell.facet(side).measure();
    for (int q = 0; q < rule.size(); q++) {
      add(
          factor * rule.weights()[q] * field.at(at.moveTo(cell, side, rule.points()[q]).place()),
          q,
          0,
          block);
    }
  }

  /** The unknowns of a velocity, and after them its {@link Layout#topMoments}. */
  void ofVelocity(List<ScalarField> field, CellGeometry cell, int side, double[] block) {
    for (int q = 0; q < rule.size(); q++) {
      evaluate(field, at.moveTo(cell, side, rule.points()[q]).place());
      for (int axis = 0; axis < layout.dimension(); axis++) {
        double weight = rule.weights()[q] * Vectors.dot(value, at.axis(axis));
        add(weight, q, axis, block);
        int tops = axis == 0 ? 0 : layout.topMoments() / layout.tangents();
        for (int r = 0; r < tops; r++) {
          block[layout.blockSize() + (axis - 1) * tops + r] +=
              weight * psi[q][layout.tangentModes() + r];
        }
      }
    }
  }

  /** The load of a force per true area, whose components may depend on the normal. */
  void ofTraction(Traction traction, CellGeometry cell, int side, double[] block) {
    for (int q = 0; q < rule.size(); q++) {
      at.moveTo(cell, side, rule.points()[q]);
      for (int x = 0; x < layout.dimension(); x++) {
        value[x] = traction.component(x, at);
      }
      double weight = cell.facet(side).measure() * rule.weights()[q] * at.stretch();
      for (int axis = 0; axis < layout.dimension(); axis++) {
        add(weight * Vectors.dot(value, at.dual(axis)), q, axis, block);
      }
    }
  }

  /** The mean normal vorticity of a velocity, by Stokes' theorem. */
  double vorticity(List<ScalarField> field, FacetFrame frame) {
    double circulation = 0;
    for (int side = 0; side < 3; side++) {
      double[] from = frame.corner(side);
      double[] to = frame.corner((side + 1) % 3);
      for (int q = 0; q < edgeRule.size(); q++) {
        for (int x = 0; x < 3; x++) {
          point[x] = from[x] + edgeRule.points()[q][0] * (to[x] - from[x]);
        }
        evaluate(field, point);
        for (int x = 0; x < 3; x++) {
          circulation += edgeRule.weights()[q] * value[x] * (to[x] - from[x]);
        }
      }
    }
    return circulation / frame.measure();
  }

  private void evaluate(List<ScalarField> field, double[] place) {
    for (int x = 0; x < field.size(); x++) {
      value[x] = field.get(x).at(place);
    }
  }

  private void add(double weight, int q, int axis, double[] block) {
    int first = axis == 0 ? 0 : layout.tangential(axis - 1, 0);
    int modes = axis == 0 ? layout.normalModes() : layout.tangentModes();
    for (int r = 0; r < modes; r++) {
      block[first + r] += weight * psi[q][r];
    }
  }
}
