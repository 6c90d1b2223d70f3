package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The viscous term, {@code A = nu |T| R' S R}. {@code R} is the scheme's strain, {@code S} a
 * diagonal of signs, {@code |T|} the cell's volume, and {@code nu} the {@linkplain Scheme#nu
 * scheme's multiple} of its viscosity. Where that varies within the cell, {@code nu} is its mean,
 * and {@code S} has the weights of {@link StrainPoints} on the gradient's rows.
 *
 * <p>A product goes through the strain and not the matrix. Its round-off is then a stress, which
 * exerts no net force however stiff the cell is.
 */
public final class ViscousTerm implements Term {
  private final Element element;
  private final Layout layout;
  private final Scheme scheme;
  private final CellSamples viscosity;
  private final ViscousForm form;
  private final double[] strainValues;
  private final Dense scaled;
  private final @Nullable StrainPoints atPoints;

  private double mean;
  private double energyScale;

  /** The viscosity at the points over its mean; null on a cell with one value. */
  private double @Nullable [] relative;

  private boolean arePointsPlaced;

  /** Takes the dynamic viscosity of each cell. */
  public ViscousTerm(Element element, Method method, double[] viscosity) {
    this(element, method, CellSamples.of(viscosity), null, new KeptStrains());
  }

  /** Takes the dynamic viscosity, and for a pointwise method the points of its samples. */
  public ViscousTerm(
      Element element,
      Method method,
      CellSamples viscosity,
      @Nullable CellQuadrature points,
      KeptStrains kept) {
    this.element = element;
    this.viscosity = viscosity;
    layout = element.layout();
    scheme = method.scheme();
    Kinematics kinematics = new Kinematics(element);
    form =
        scheme == Scheme.HDG
            ? new InteriorPenaltyForm(layout, kinematics, method.alpha())
            : new MixedStressForm(element.reference(), kinematics, scheme.isSymmetric(), kept);
    strainValues = Storage.doubles(form.strain().rows());
    scaled = Dense.zeros(1, layout.unknowns());
    atPoints = points == null ? null : new StrainPoints(form, points, layout.pressureModes());
  }

  @Override
  public void moveTo(int cell) {
    form.update(element.geometry(), cell);
    mean = viscosity.means()[cell];
    energyScale = scheme.nu(mean) * element.geometry().volume();
    element.scaleColumns(form.strain());
    arePointsPlaced = false;
    weigh(viscosity.within(cell));
  }

  /** Gives the present cell another viscosity at its points, over the mean; null for one value. */
  public void weigh(double @Nullable [] values) {
    relative = values;
    if (values != null) {
      placedPoints().weigh(values);
    }
  }

  /** Those of a pointwise method. They are in the present cell after {@link #shearRates}. */
  public CellQuadrature points() {
    return atPoints().points();
  }

  StrainPoints atPoints() {
    return Objects.requireNonNull(atPoints, "the method is not pointwise");
  }

  private StrainPoints placedPoints() {
    if (!arePointsPlaced) {
      atPoints().moveTo(element.geometry());
      arePointsPlaced = true;
    }
    return atPoints();
  }

  /** Writes a velocity's shear rate at the points: {@code sqrt(2 e_q)} of {@link StrainPoints}. */
  public void shearRates(double[] x, double[] rates) {
    Kernels.get().multiply(form.strain(), x, strainValues);
    placedPoints().squares(strainValues, rates);
    for (int q = 0; q < rates.length; q++) {
      rates[q] = Math.sqrt(2 * rates[q]);
    }
  }

  /** Writes the rows {@code B} of {@link PointwiseTangent}, just after {@link #shearRates}. */
  void spanOfSlopes(Dense rows) {
    Dense strain = form.strain();
    int last = rows.rows() - 1;
    rows.clear();
    rows.rowRange(0, last).copyFrom(strain.rowRange(0, last));
    for (int row = last; row < strain.rows(); row++) {
      double value = row < positiveRows() ? strainValues[row] : -strainValues[row];
      rows.rowRange(last, 1).add(value, strain.rowRange(row, 1));
    }
  }

  /** The present cell's dynamic viscosity, or its mean. */
  double viscosity() {
    return mean;
  }

  double viscosityAt(int q) {
    return mean * (relative == null ? 1 : relative[q]);
  }

  /** {@code nu} at a point, times its volume. */
  double energyAt(int q) {
    return energyScale * placedPoints().points().weight(q) * (relative == null ? 1 : relative[q]);
  }

  private Dense weightedStrain() {
    return relative == null ? form.strain() : atPoints().weightedStrain();
  }

  @Override
  public void addMatrix(Dense matrix) {
    Dense strain = form.strain();
    Dense gains = strain.rowRange(0, positiveRows());
    matrix.addLowerProduct(energyScale, gains, weightedStrain().rowRange(0, gains.rows()));
    if (form.negativeRows() > 0) {
      Dense losses = strain.rowRange(gains.rows(), form.negativeRows());
      matrix.addLowerProduct(-energyScale, losses, losses);
    }
  }

  /** The one form with negative rows has no bubbles. */
  @Override
  public void addBubbleBlock(Dense block) {
    block.addProduct(
        energyScale, onBubbles(form.strain()).transposed(), onBubbles(weightedStrain()));
  }

  private Dense onBubbles(Dense strain) {
    return strain.part(0, layout.facetUnknowns(), strain.rows(), layout.bubbles());
  }

  @Override
  public boolean dissipates() {
    return true;
  }

  @Override
  public double addProduct(double factor, double[] x, double[] sum) {
    Kernels.get().multiply(form.strain(), x, strainValues);
    int first = relative == null ? 0 : atPoints().gradientRows();
    double energy = relative == null ? 0 : atPoints().applyWeights(strainValues);
    for (int row = first; row < form.strain().rows(); row++) {
      double value = strainValues[row];
      strainValues[row] = row < positiveRows() ? value : -value;
      energy += value * strainValues[row];
    }
    Kernels.get().addTransposedProduct(factor * energyScale, form.strain(), strainValues, sum);
    return energyScale * energy;
  }

  /** Writes a velocity's stress over the cell's {@code nu}, in rows (x, y) of cell modes. */
  public void stress(double[] x, Dense coefficients) {
    Kernels.get().multiply(form.strain(), x, strainValues);
    if (relative != null) {
      atPoints().applyWeights(strainValues);
    }
    form.stress(strainValues, coefficients);
  }

  /**
   * The integral of {@code nu |stress / nu - strain|^2} for a velocity and its own strain. It is
   * zero where that is an exact solution, and NaN if the scheme has no stress of its own.
   *
   * @param slips if not null, gets each facet's integral of the squared difference between the
   *     tangential velocities of cell and facet
   */
  public double mismatch(double[] x, double @Nullable [] slips) {
    Kernels.get().multiply(form.strain(), x, strainValues);
    System.arraycopy(x, 0, scaled.data(), 0, layout.unknowns());
    element.scaleColumns(scaled);
    double square = form.mismatch(scaled.data(), strainValues, slips);
    CellGeometry cell = element.geometry();
    for (int f = 0; slips != null && f < layout.facets(); f++) {
      slips[f] *= cell.volume() * cell.volume() / cell.facet(f).measure();
    }
    return energyScale * square;
  }

  private int positiveRows() {
    return form.strain().rows() - form.negativeRows();
  }
}
