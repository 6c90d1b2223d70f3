package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Brinkman's drag, the integral of {@code mu v' R u}, with {@code R} a cell's {@link Resistivity}.
 * Its matrix is {@code mu |T| V' G V}. {@code V} takes the unknowns to the velocity's modes {@code
 * phi_i} along the cell's edges {@code e_a}, and {@code G[(a, i), (b, j)]} is the mean of {@code (F
 * e_a)' R (F e_b) phi_i phi_j / J}, for the {@link MapPoint}'s {@code F} and {@code J}.
 */
public final class DragTerm implements Term {
  private final Element element;
  private final Layout layout;
  private final double[] viscosity;
  private final IntFunction<@Nullable Resistivity> resistivity;
  private final Dense velocity;
  private final Dense gram;

  /** {@code mu |T| G V}. */
  private final Dense weighted;

  private final MapPoint point = new MapPoint();
  private final double[][] edges = new double[3][3];
  private final double[] modes;
  private @Nullable CurvedTables tables;

  /** For a point of the rule, {@code phi} times the weight of each pair of edges. */
  private Dense weights = Dense.zeros(0, 0);

  private boolean acts;

  /** Takes each cell's viscosity and resistivity, which is null in free fluid. */
  public DragTerm(
      Element element, double[] viscosity, IntFunction<@Nullable Resistivity> resistivity) {
    this.element = element;
    this.viscosity = viscosity;
    this.resistivity = resistivity;
    layout = element.layout();
    int rows = layout.dimension() * layout.cellModes();
    velocity = Dense.zeros(rows, layout.unknowns());
    weighted = Dense.zeros(rows, layout.unknowns());
    gram = Dense.zeros(rows, rows);
    modes = Storage.doubles(rows);
  }

  @Override
  public void moveTo(int cell) {
    Resistivity own = resistivity.apply(cell);
    acts = own != null;
    if (own == null) {
      return;
    }
    CellGeometry geometry = element.geometry();
    velocity.copyFrom(element.reference().velocity());
    element.scaleColumns(velocity);
    double factor = viscosity[cell] * geometry.volume();
    if (geometry.isCurved()) {
      integrateGram(geometry, own);
      Kernels.get().multiply(factor, gram, velocity, false, weighted);
      return;
    }
    // The modes are orthonormal, so only the edges mix.
    int d = layout.dimension();
    for (int k = 0; k < d * d; k++) {
      gram.set(k / d, k % d, factor * own.between(geometry.edge(k / d), geometry.edge(k % d)));
    }
    weighted
        .joinRows(layout.cellModes())
        .setProduct(gram.part(0, 0, d, d), velocity.joinRows(layout.cellModes()));
  }

  private void integrateGram(CellGeometry cell, Resistivity own) {
    int d = layout.dimension();
    int n = layout.cellModes();
    if (tables == null) {
      tables = CurvedTables.of(element.reference(), cell.shape());
      weights = Dense.zeros(tables.inCell, d * d * n);
    }
    for (int q = 0; q < tables.inCell; q++) {
      point.moveTo(cell, tables.points[q], tables.shapes[q]);
      for (int a = 0; a < d; a++) {
        point.mapTangent(cell.edge(a), edges[a]);
      }
      for (int k = 0; k < d * d; k++) {
        double weight =
            tables.weights[q] * own.between(edges[k / d], edges[k % d]) / point.determinant();
        for (int i = 0; i < n; i++) {
          weights.set(q, k * n + i, weight * tables.basis.get(q, i));
        }
      }
    }
    for (int k = 0; k < d * d; k++) {
      gram.part(k / d * n, k % d * n, n, n)
          .setProduct(
              weights.part(0, k * n, tables.inCell, n).transposed(),
              tables.basis.rowRange(0, tables.inCell));
    }
  }

  @Override
  public void addMatrix(Dense matrix) {
    if (acts) {
      matrix.addLowerProduct(1, velocity, weighted);
    }
  }

  @Override
  public void addBubbleBlock(Dense block) {
    if (acts) {
      int first = layout.facetUnknowns();
      block.addProduct(
          1,
          velocity.part(0, first, velocity.rows(), layout.bubbles()).transposed(),
          weighted.part(0, first, velocity.rows(), layout.bubbles()));
    }
  }

  @Override
  public boolean dissipates() {
    return true;
  }

  @Override
  public double addProduct(double factor, double[] x, double[] sum) {
    if (!acts) {
      return 0;
    }
    Kernels kernels = Kernels.get();
    double power = 0;
    for (int row = 0; row < velocity.rows(); row++) {
      modes[row] = kernels.dot(weighted.data(), weighted.index(row, 0), x, 0, layout.unknowns());
      power +=
          modes[row]
              * kernels.dot(velocity.data(), velocity.index(row, 0), x, 0, layout.unknowns());
    }
    kernels.addTransposedProduct(factor, velocity, modes, sum);
    return power;
  }
}
