package dev.solenoid.problem;

import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;
import java.util.List;

/** Integrates boundary data against a facet's polynomials, into a block of zeros. */
final class FacetMoments {
  private final Layout layout;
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

  /** The normal moments of a scalar times the facet's normal. */
  void ofNormal(ScalarField field, FacetFrame frame, double factor, double[] block) {
    for (int q = 0; q < rule.size(); q++) {
      frame.toPhysical(rule.points()[q], point);
      add(factor * rule.weights()[q] * field.at(point), q, 0, layout.normalModes(), block);
    }
  }

  /** The normal and tangential moments of a vector. */
  void ofVector(List<ScalarField> field, FacetFrame frame, double factor, double[] block) {
    for (int q = 0; q < rule.size(); q++) {
      frame.toPhysical(rule.points()[q], point);
      evaluate(field);
      double weight = factor * rule.weights()[q];
      add(weight * Vectors.dot(value, frame.normal()), q, 0, layout.normalModes(), block);
      for (int t = 0; t < layout.tangents(); t++) {
        double along = weight * Vectors.dot(value, frame.tangent(t));
        add(along, q, layout.tangential(t, 0), layout.tangentModes(), block);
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
        evaluate(field);
        for (int x = 0; x < 3; x++) {
          circulation += edgeRule.weights()[q] * value[x] * (to[x] - from[x]);
        }
      }
    }
    return circulation / frame.measure();
  }

  private void evaluate(List<ScalarField> field) {
    for (int x = 0; x < field.size(); x++) {
      value[x] = field.get(x).at(point);
    }
  }

  private void add(double weight, int q, int first, int modes, double[] block) {
    for (int r = 0; r < modes; r++) {
      block[first + r] += weight * psi[q][r];
    }
  }
}
