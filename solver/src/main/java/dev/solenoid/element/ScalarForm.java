package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The convection and diffusion of a scalar on one cell, by a hybrid method with a weak gradient
 * (Cockburn, Di Pietro and Ern, 2016) and upwinding. The scalar is a polynomial {@code c} on the
 * cell and {@code c^} on each facet, both of the order {@code k}; {@code v} and {@code v^} test
 * them.
 *
 * <pre>
 * int_T D G(c) . G(v) + sum_F k D |F| / |T| int_F j(c) j(v)
 *   + capacity (int_T (u . grad c) v - int_in u_n j(c) v - int_out u_n j(c) v^)
 * </pre>
 *
 * <p>{@code j = c - c^} is the jump, and the weak gradient {@code G} is {@code grad c} less the
 * jumps' lift to degree {@code k - 1}. "in" and "out" are where the outward velocity {@code u_n} is
 * negative and positive. The form vanishes on constants, and is conservative since {@code u} has no
 * divergence. On a curved cell, Piola's map leaves the convection that of the straight one.
 *
 * <p>An instance is a workspace for one thread.
 */
public final class ScalarForm {
  private final ReferenceElement reference;
  private final ScalarTables tables;
  private final CellGeometry geometry;
  private final CellQuadrature points;
  private final int d;
  private final int n;
  private final int m;
  private final int low;

  /** The modes of the velocity along each reference axis, times the volume, in one row. */
  private final Dense wind;

  /** By facet: the modes of {@code u_n |F|}, and its values at the facet's points. */
  private final Dense flows;

  private final Dense flowValues;

  /**
   * By facet, for "in" and then for "out": {@code |u_n| |F|} at those points, and its matrix on the
   * facet's modes.
   */
  private final Dense sided;

  private final Dense upwinding;

  private final Dense carried;
  private final Dense conductance;
  private final Dense conducted;
  private final Dense onFacet;
  private final Dense entering;
  private final Dense weighted;
  private final double[][] metric;
  private final double[][] slopes = new double[3][3];
  private final double[] jump;
  private final double[] weak;
  private boolean hasPoints;
  private boolean hasWind;

  public ScalarForm(ReferenceElement reference, LagrangeShape shape) {
    this.reference = reference;
    tables = ScalarTables.of(reference);
    Layout layout = reference.layout();
    d = layout.dimension();
    n = layout.cellModes();
    m = layout.normalModes();
    low = layout.pressureModes();
    geometry = new CellGeometry(d);
    points = CellQuadrature.ofCoefficients(reference, shape);
    wind = Dense.zeros(1, d * n);
    flows = Dense.zeros(d + 1, m);
    flowValues = Dense.zeros(d + 1, tables.facetModes.columns());
    sided = Dense.zeros(2 * (d + 1), flowValues.columns());
    upwinding = Dense.zeros(2 * (d + 1), m * m);
    carried = Dense.zeros(1, n * n);
    conductance = Dense.zeros(d * low, d * low);
    conducted = Dense.zeros(d * low, size());
    onFacet = Dense.zeros(m, m);
    entering = Dense.zeros((d + 1) * m, size());
    weighted = Dense.zeros(points.size(), n);
    metric = new double[d * d][points.size()];
    jump = Storage.doubles((long) (d + 1) * m);
    weak = Storage.doubles((long) d * low);
  }

  /** The unknowns of a cell: its own modes, and then those of each facet. */
  public int size() {
    return tables.jumps.columns();
  }

  /** To be placed before {@link #moveTo}. */
  public CellGeometry geometry() {
    return geometry;
  }

  /**
   * Takes the cell that the geometry has been placed on, with the modes of its straight velocity.
   */
  public void moveTo(CellField velocity, int cell) {
    geometry.update();
    hasPoints = false;
    hasWind = false;
    double[] modes = velocity.coefficients();
    for (int a = 0; a < d; a++) {
      double[] slope = geometry.barycentricGradient(a + 1);
      for (int i = 0; i < n; i++) {
        double sum = 0;
        for (int x = 0; x < d; x++) {
          sum += slope[x] * modes[velocity.start(cell, x) + i];
        }
        wind.data()[a * n + i] = geometry.volume() * sum;
      }
    }
    flows.clear();
    for (int a = 0; a < d; a++) {
      for (int r = 0; r < m; r++) {
        flows.add(0, r, d * traceOfWind(0, r, a));
        flows.add(a + 1, r, -d * traceOfWind(a + 1, r, a));
      }
    }
  }

  private double traceOfWind(int f, int r, int a) {
    Dense trace = reference.trace(f);
    double sum = 0;
    for (int i = 0, at = trace.index(r, 0); i < n; i++) {
      sum += trace.data()[at + i] * wind.data()[a * n + i];
    }
    return sum;
  }

  /** A mode of a facet's outward velocity, times its measure. The first is the flow rate. */
  public double flow(int f, int mode) {
    return flows.get(f, mode);
  }

  /** The points at which coefficients and sources are taken. */
  public CellQuadrature points() {
    if (!hasPoints) {
      points.moveTo(geometry);
      hasPoints = true;
    }
    return points;
  }

  /** The factor on a facet's squared jump, over {@code D}. */
  public double penalty(int f) {
    double measure = geometry.facet(f).measure();
    return reference.layout().order() * measure * measure / geometry.volume();
  }

  /**
   * Overwrites the form's matrix.
   *
   * @param diffusivity {@code D}, or its mean
   * @param relative its values at the {@link #points} over that mean; null if it has one value
   */
  public void write(
      double diffusivity, double @Nullable [] relative, double capacity, Dense matrix) {
    findConductance(diffusivity, relative);
    conducted.setProduct(conductance, tables.gradient);
    matrix.setProduct(tables.gradient.transposed(), conducted);
    findWind();
    matrix.part(0, 0, n, n).add(capacity, Dense.packed(carried.data(), 0, n, n));
    for (int f = 0; f <= d; f++) {
      Dense jumps = tables.jumps.rowRange(f * m, m);
      entering.rowRange(f * m, m).setProduct(weigh(f, 0, diffusivity, capacity), jumps);
      matrix.rowRange(n + f * m, m).addProduct(-1, weigh(f, 1, diffusivity, capacity), jumps);
    }
    matrix
        .rowRange(0, n)
        .addProduct(1, tables.jumps.part(0, 0, entering.rows(), n).transposed(), entering);
  }

  private void findWind() {
    if (hasWind) {
      return;
    }
    hasWind = true;
    carried.setProduct(wind, tables.convection);
    flowValues.setProduct(flows, tables.facetModes);
    for (int f = 0; f <= d; f++) {
      for (int q = 0; q < flowValues.columns(); q++) {
        double flow = flowValues.get(f, q);
        sided.set(2 * f, q, flow < 0 ? -flow : 0);
        sided.set(2 * f + 1, q, flow > 0 ? flow : 0);
      }
    }
    upwinding.setProduct(sided, tables.facetProducts);
  }

  private Dense weigh(int f, int side, double diffusivity, double capacity) {
    double own = diffusivity * penalty(f);
    for (int r = 0, at = upwinding.index(2 * f + side, 0); r < m; r++) {
      for (int s = 0; s < m; s++) {
        onFacet.set(r, s, capacity * upwinding.data()[at++]);
      }
      onFacet.add(r, r, own);
    }
    return onFacet;
  }

  /** The products of the modes of {@code G} along the reference axes, weighted by {@code D}. */
  private void findConductance(double diffusivity, double @Nullable [] relative) {
    conductance.clear();
    if (relative == null && !geometry.isCurved()) {
      for (int k = 0; k < d * d; k++) {
        double entry = diffusivity * straightMetric(k / d, k % d);
        for (int i = 0; i < low; i++) {
          conductance.set(k / d * low + i, k % d * low + i, entry);
        }
      }
      return;
    }
    for (int q = 0; q < points().size(); q++) {
      MapPoint map = points.map(geometry, q);
      for (int a = 0; a < d; a++) {
        map.mapNormal(geometry.barycentricGradient(a + 1), slopes[a]);
      }
      double factor =
          diffusivity
              * (relative == null ? 1 : relative[q])
              / (map.determinant() * map.determinant());
      for (int k = 0; k < d * d; k++) {
        metric[k][q] = factor * Vectors.dot(slopes[k / d], slopes[k % d]);
      }
    }
    for (int k = 0; k < d * d; k++) {
      Dense block = conductance.part(k / d * low, k % d * low, low, low);
      if (k % d < k / d) {
        block.copyFrom(conductance.part(k % d * low, k / d * low, low, low));
      } else {
        addMass(metric[k], block);
      }
    }
  }

  private double straightMetric(int a, int b) {
    return geometry.volume()
        * Vectors.dot(geometry.barycentricGradient(a + 1), geometry.barycentricGradient(b + 1));
  }

  /**
   * Adds the integrals of the first modes' products, times a function that is given at the {@link
   * #points}.
   */
  public void addMass(double[] values, Dense block) {
    Dense basis = points().basis();
    int modes = block.rows();
    for (int q = 0; q < points.size(); q++) {
      double weight = volumeAt(q) * values[q];
      for (int i = 0; i < modes; i++) {
        weighted.set(q, i, weight * basis.get(q, i));
      }
    }
    block.addProduct(
        1,
        basis.part(0, 0, points.size(), modes).transposed(),
        weighted.part(0, 0, points.size(), modes));
  }

  /** The same for a constant. */
  public void addMass(double value, Dense block) {
    if (geometry.isCurved()) {
      Arrays.fill(metric[0], value);
      addMass(metric[0], block);
      return;
    }
    for (int i = 0; i < block.rows(); i++) {
      block.add(i, i, value * geometry.volume());
    }
  }

  /** Adds the integrals of the cell's modes times such a function, from a place on. */
  public void addMoments(double[] values, double[] load, int at) {
    Dense basis = points().basis();
    for (int q = 0; q < points.size(); q++) {
      Kernels.get()
          .addScaled(volumeAt(q) * values[q], basis.data(), basis.index(q, 0), load, at, n);
    }
  }

  /** The true volume that one of the {@link #points} stands for. */
  public double volumeAt(int q) {
    return geometry.volume() * points().weight(q);
  }

  /**
   * Writes three energies of some unknowns, with the straight cell's shape: {@code D |G|^2}; the
   * gap between {@code G} and {@code grad c}, with the penalty; and half of {@code capacity |u_n|
   * j^2}.
   */
  public void writeEnergies(
      double diffusivity, double capacity, double[] unknowns, double[] energies) {
    Kernels.get().multiply(tables.jumps, unknowns, jump);
    Kernels.get().multiply(tables.gradient, unknowns, weak);
    energies[0] = diffusivity * squaredGradient();
    for (int k = 0; k < d * low; k++) {
      weak[k] -= reference.derivative(k / low).dotRow(k % low, unknowns);
    }
    energies[1] = diffusivity * squaredGradient();
    energies[2] = 0;
    findWind();
    for (int f = 0; f <= d; f++) {
      for (int k = 0; k < m * m; k++) {
        double product = jump[f * m + k / m] * jump[f * m + k % m];
        energies[1] += k / m == k % m ? diffusivity * penalty(f) * product : 0;
        energies[2] +=
            capacity * (upwinding.get(2 * f, k) + upwinding.get(2 * f + 1, k)) * product / 2;
      }
    }
  }

  private double squaredGradient() {
    double sum = 0;
    for (int k = 0; k < d * d; k++) {
      sum +=
          straightMetric(k / d, k % d)
              * Kernels.get().dot(weak, k / d * low, weak, k % d * low, low);
    }
    return Math.max(0, sum);
  }
}
