package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/** Takes a continuous vector function of degree 1 or 2 to a cell's bubble coefficients. */
public final class BubbleEmbedding {
  private final int d;

  /** Column (a, node) has the bubbles of a node's function along reference axis a. */
  private final Dense table;

  public BubbleEmbedding(ReferenceElement reference, int degree) {
    Layout layout = reference.layout();
    d = layout.dimension();
    int modes = layout.cellModes();
    int[][] nodes = NodalEmbedding.nodes(d + 1, degree);
    Dense shapes = Dense.zeros(modes, nodes.length);
    Quadrature rule = Quadrature.of(d, layout.order() + degree);
    for (int q = 0; q < rule.size(); q++) {
      double[] point = rule.points()[q];
      ReferenceElement.addOuterProduct(
          rule.weights()[q],
          reference.basis().values(point),
          NodalEmbedding.shapes(point, degree),
          shapes);
    }
    Dense functionals = reference.dualVelocity();
    table = Dense.zeros(layout.bubbles(), d * nodes.length);
    for (int a = 0; a < d; a++) {
      table
          .part(0, a * nodes.length, layout.bubbles(), nodes.length)
          .setProduct(
              functionals.part(layout.facetUnknowns(), a * modes, layout.bubbles(), modes), shapes);
    }
  }

  /** Writes a row for each bubble, and a column for each node and component. */
  public void write(CellGeometry cell, Dense coefficients) {
    int nodes = table.columns() / d;
    double length = cell.length();
    for (int bubble = 0; bubble < table.rows(); bubble++) {
      for (int column = 0; column < nodes * d; column++) {
        double sum = 0;
        for (int a = 0; a < d; a++) {
          sum +=
              table.get(bubble, a * nodes + column / d)
                  * cell.barycentricGradient(a + 1)[column % d];
        }
        coefficients.set(bubble, column, length * sum);
      }
    }
  }
}
