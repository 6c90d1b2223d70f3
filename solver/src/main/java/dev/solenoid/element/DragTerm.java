package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Brinkman's drag, the integral of {@code mu v' R u}, with {@code R} a cell's {@link Resistivity}.
 * Its matrix is {@code mu |T| V' G V}. {@code V} takes the unknowns to the velocity's modes {@code
 * phi_i} along the cell's edges {@code e_a}, and {@code G[(a, i), (b, j)]} is the mean of {@code (F
 * e_a)' R (F e_b) phi_i phi_j / J}, for the {@link MapPoint}'s {@code F} and {@code J}. Where
 * {@code mu} or {@code R} varies within the cell, they are the means, and {@code G} has the
 * variation.
 */
public final class DragTerm implements Term {
  private final Element element;
  private final Layout layout;
  private final CellSamples viscosity;
  private final CellSamples variation;
  private final IntFunction<@Nullable Resistivity> resistivity;
  private final Dense velocity;
  private final Dense gram;

  /** {@code mu |T| G V}. */
  private final Dense weighted;

  private final double[][] edges = new double[3][3];
  private final double[] modes;
  private @Nullable CellQuadrature points;

  /** For a point of the rule, {@code phi} times the weight of each pair of edges. */
  private Dense weights = Dense.zeros(0, 0);

  private boolean acts;

  /**
   * Takes each cell's viscosity and resistivity, which is null in free fluid.
   *
   * @param variation that of the resistivity within the cells
   * @param points those of the samples; null unless the method is pointwise
   */
  public DragTerm(
      Element element,
      CellSamples viscosity,
      IntFunction<@Nullable Resistivity> resistivity,
      CellSamples variation,
      @Nullable CellQuadrature points) {
    this.variation = variation;
    this.points = points;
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

  /** A multiple of the mass matrix, on so many cells. */
  public static DragTerm ofMass(Element element, double multiple, int cells) {
    double[] multiples = new double[cells];
    Arrays.fill(multiples, multiple);
    Resistivity unit = Resistivity.isotropic(1);
    return new DragTerm(
        element, CellSamples.of(multiples), cell -> unit, CellSamples.of(new double[0]), null);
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
    double factor = viscosity.means()[cell] * geometry.volume();
    if (geometry.isCurved() || viscosity.within(cell) != null || variation.within(cell) != null) {
      integrateGram(cell, geometry, own);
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

  private void integrateGram(int index, CellGeometry cell, Resistivity own) {
    int d = layout.dimension();
    int n = layout.cellModes();
    if (points == null) {
      points = new CellQuadrature(element.reference(), cell.shape(), 2 * layout.order() + 2);
    }
    if (weights.rows() == 0) {
      weights = Dense.zeros(points.size(), d * d * n);
    }
    Dense basis = points.basis();
    for (int q = 0; q < points.size(); q++) {
      MapPoint point = points.map(cell, q);
      double share =
          points.rule().weights()[q] * viscosity.within(index, q) * variation.within(index, q);
      for (int a = 0; a < d; a++) {
        point.mapTangent(cell.edge(a), edges[a]);
      }
      for (int k = 0; k < d * d; k++) {
        double weight = share * own.between(edges[k / d], edges[k % d]) / point.determinant();
        for (int i = 0; i < n; i++) {
          weights.set(q, k * n + i, weight * basis.get(q, i));
        }
      }
    }
    for (int k = 0; k < d * d; k++) {
      gram.part(k / d * n, k % d * n, n, n)
          .setProduct(weights.part(0, k * n, points.size(), n).transposed(), basis);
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
