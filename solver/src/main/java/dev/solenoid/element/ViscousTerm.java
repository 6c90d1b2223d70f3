package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;

/**
 * The viscous term, {@code A = nu |T| R' S R}. {@code R} is the scheme's strain, {@code S} a
 * diagonal of signs, {@code |T|} the cell's volume, and {@code nu} the {@linkplain Scheme#nu
 * scheme's multiple} of its viscosity.
 *
 * <p>A product goes through the strain and not the matrix. Its round-off is then a stress, which
 * exerts no net force however stiff the cell is.
 */
public final class ViscousTerm implements Term {
  private final Element element;
  private final Layout layout;
  private final Scheme scheme;
  private final double[] viscosity;
  private final ViscousForm form;
  private final double[] strainValues;

  private double energyScale;

  /** Takes the dynamic viscosity of each cell. */
  public ViscousTerm(Element element, Method method, double[] viscosity) {
    this.element = element;
    this.viscosity = viscosity;
    layout = element.layout();
    scheme = method.scheme();
    Kinematics kinematics = new Kinematics(element);
    form =
        scheme == Scheme.HDG
            ? new InteriorPenaltyForm(layout, kinematics, method.alpha())
            : new MixedStressForm(element.reference(), kinematics, scheme.isSymmetric());
    strainValues = Storage.doubles(form.strain().rows());
  }

  @Override
  public void moveTo(int cell) {
    form.update(element.geometry());
    energyScale = scheme.nu(viscosity[cell]) * element.geometry().volume();
    element.scaleColumns(form.strain());
  }

  @Override
  public void addMatrix(Dense matrix) {
    Dense strain = form.strain();
    Dense gains = strain.rowRange(0, positiveRows());
    matrix.addLowerProduct(energyScale, gains, gains);
    if (form.negativeRows() > 0) {
      Dense losses = strain.rowRange(gains.rows(), form.negativeRows());
      matrix.addLowerProduct(-energyScale, losses, losses);
    }
  }

  /** The one form with negative rows has no bubbles. */
  @Override
  public void addBubbleBlock(Dense block) {
    Dense bubbleStrain =
        form.strain().part(0, layout.facetUnknowns(), form.strain().rows(), layout.bubbles());
    block.addProduct(energyScale, bubbleStrain.transposed(), bubbleStrain);
  }

  @Override
  public boolean dissipates() {
    return true;
  }

  @Override
  public double addProduct(double factor, double[] x, double[] sum) {
    Kernels.get().multiply(form.strain(), x, strainValues);
    double energy = 0;
    for (int row = 0; row < form.strain().rows(); row++) {
      double value = strainValues[row];
      strainValues[row] = row < positiveRows() ? value : -value;
      energy += value * strainValues[row];
    }
    Kernels.get().addTransposedProduct(factor * energyScale, form.strain(), strainValues, sum);
    return energyScale * energy;
  }

  /** Writes a velocity's stress over {@code nu}, in rows (x, y) of cell modes. */
  public void stress(double[] x, Dense coefficients) {
    Kernels.get().multiply(form.strain(), x, strainValues);
    form.stress(strainValues, coefficients);
  }

  private int positiveRows() {
    return form.strain().rows() - form.negativeRows();
  }
}
