package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/** Fills the geometry of a {@link WindBatch}. An instance is a workspace for one thread. */
final class WindShape {
  private final ConvectionTables tables;
  private final int d;
  private final MapPoint point = new MapPoint();
  private final double[][] images = new double[3][3];
  private final double[][] axes = new double[3][3];
  private final double[][] duals = new double[3][3];
  private final double[] vector = new double[3];

  /** The shift's second derivatives: rows (point, a, b), and a column for each component. */
  private final Dense bends;

  private final Dense shifts;

  WindShape(Layout layout, ConvectionTables tables) {
    this.tables = tables;
    d = layout.dimension();
    bends = Dense.zeros(tables.bends.rows(), d);
    shifts = Dense.zeros(tables.bends.columns(), d);
  }

  void fill(Element element, WindBatch batch, int column) {
    CellGeometry geometry = element.geometry();
    CellWind cell = new CellWind(batch, column);
    for (int i = 0; i < tables.carried.length; i++) {
      batch.scale.set(i, column, 1 / element.fromReference(tables.carried[i]));
    }
    batch.volume.set(0, column, geometry.volume());
    if (geometry.isCurved()) {
      shifts.copyFrom(Dense.packed(geometry.shifts(), 0, shifts.rows(), d));
      bends.setProduct(tables.bends, shifts);
    }
    for (int q = 0; q < (batch.isCurved ? tables.inCell : 1); q++) {
      moveTo(geometry, q);
      for (int k = 0; k < d * d; k++) {
        batch.metric[k].set(q, column, Vectors.dot(images[k / d], images[k % d]));
      }
      for (int b = 0; b < d && geometry.isCurved(); b++) {
        fillTwist(geometry, q, b, cell);
      }
    }
    for (int q = 0; q < tables.inCell && batch.mass.length > 0; q++) {
      if (batch.isCurved) {
        moveTo(geometry, q);
      }
      batch.mass[0].set(q, column, tables.weights[q] * geometry.volume() * point.determinant());
    }
    for (int f = 0; f <= d; f++) {
      batch.area[f].set(0, column, geometry.outward(f) * geometry.facet(f).measure());
      for (int q = 0; q < (batch.isCurved ? tables.onFacet : 1); q++) {
        fillFacet(geometry, f, q, cell);
      }
    }
  }

  private void moveTo(CellGeometry geometry, int index) {
    point.moveTo(geometry, tables.points[index], tables.shapes[index]);
    for (int a = 0; a < d; a++) {
      point.mapTangent(geometry.edge(a), images[a]);
      for (int x = 0; x < d; x++) {
        images[a][x] /= point.determinant();
      }
    }
  }

  /** {@code d_b m_c = (d_b d_c shift - m_c d_b J) / J}. */
  private void fillTwist(CellGeometry geometry, int q, int b, CellWind cell) {
    double swelling = 0;
    for (int c = 0; c < d; c++) {
      swelling +=
          bends.dotRow(
              (q * d + c) * d + b, point.mapNormal(geometry.barycentricGradient(c + 1), vector));
    }
    for (int k = 0; k < d * d; k++) {
      double[] own = images[k / d];
      double bend =
          bends.dotRow((q * d + k % d) * d + b, own) - swelling * Vectors.dot(own, images[k % d]);
      cell.batch().twist[k * d + b].set(q, cell.column(), bend / point.determinant());
    }
  }

  private void fillFacet(CellGeometry geometry, int f, int q, CellWind cell) {
    moveTo(geometry, tables.inCell + f * tables.onFacet + q);
    point.facetAxes(geometry.facet(f), axes);
    MapPoint.dualAxes(axes, duals);
    for (int t = 0, shear = f * (d - 1); t < d - 1; t++, shear++) {
      for (int a = 0; a < d; a++) {
        cell.batch()
            .trace[shear * d + a]
            .set(q, cell.column(), Vectors.dot(axes[1 + t], images[a]));
      }
      for (int s = 0; s < d - 1; s++) {
        cell.batch()
            .dualMetric[shear * (d - 1) + s]
            .set(q, cell.column(), Vectors.dot(duals[1 + t], duals[1 + s]));
      }
    }
  }
}
