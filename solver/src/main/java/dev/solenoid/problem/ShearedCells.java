package dev.solenoid.problem;

import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Element;
import dev.solenoid.element.ViscousTerm;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;
import java.util.List;

/**
 * The viscosity and the viscous force that a {@link ShearLaw} gives a cell's velocity {@code x}.
 *
 * <p>By default a cell has one rate, {@code sqrt(x' A x / |T|)}, with {@code A} its viscous matrix
 * at a dynamic viscosity of one. That is the root mean square of {@code sqrt(2 D : D)}, with the
 * jumps to the facets in it. A pointwise method takes {@link ViscousTerm#shearRates}. An instance
 * is a workspace for one thread, and nothing here is collective.
 */
public final class ShearedCells {
  private final ShearLaw law;
  private final boolean pointwise;
  private final int unknowns;
  private final ViscousTerm viscous;
  private final CellForm form;
  private final double[] volumes;
  private final double[] stress;
  private final double[] values;

  public ShearedCells(Spaces spaces, ShearLaw law) {
    this.law = law;
    pointwise = spaces.method().pointwise();
    unknowns = spaces.layout().unknowns();
    volumes = spaces.parts().trueVolumes();
    double[] ones = new double[volumes.length];
    Arrays.fill(ones, 1);
    Element element = new Element(spaces.reference());
    viscous =
        new ViscousTerm(
            element,
            spaces.method(),
            CellSamples.of(ones),
            spaces.newPoints(),
            spaces.keptStrains());
    form = new CellForm(element, List.of(viscous));
    stress = Storage.doubles(unknowns);
    values = new double[pointwise ? viscous.points().size() : 0];
  }

  /** The form that the caller moves from cell to cell. */
  public CellForm form() {
    return form;
  }

  /** Room for what {@link #subtractForce} finds. */
  public CellSamples newViscosity() {
    return CellSamples.blank(volumes.length, pointwise);
  }

  /**
   * Subtracts the viscous force from a load, on the cell that the form has just been moved to.
   * Throws if the law has a bad value.
   *
   * @param viscosity takes the cell's viscosity
   * @param slopes takes the law's {@linkplain ShearLaw#slope slope} at the cell's one rate
   */
  public void subtractForce(
      int cell, double[] velocity, double[] load, CellSamples viscosity, double[] slopes) {
    Arrays.fill(stress, 0);
    double rate = Math.sqrt(Math.max(0, form.subtractProduct(velocity, stress)) / volumes[cell]);
    if (!Double.isFinite(rate)) {
      // A step that has overflowed is no fault of the law's.
      viscosity.means()[cell] = Double.NaN;
      slopes[cell] = 0;
    } else if (pointwise) {
      CellQuadrature points = viscous.points();
      viscous.shearRates(velocity, values);
      for (int q = 0; q < values.length; q++) {
        values[q] = law.viscosity(cell, points.place(q), values[q]);
      }
      viscosity.set(cell, points, values);
      slopes[cell] = law.slope(cell, points.place(values.length / 2), rate);
      viscous.weigh(viscosity.within(cell));
      Arrays.fill(stress, 0);
      form.subtractProduct(velocity, stress);
    } else {
      viscosity.means()[cell] = law.viscosity(cell, rate);
      slopes[cell] = law.slope(cell, law.centre(cell), rate);
    }
    Kernels.get().addScaled(viscosity.means()[cell], stress, 0, load, 0, unknowns);
  }
}
