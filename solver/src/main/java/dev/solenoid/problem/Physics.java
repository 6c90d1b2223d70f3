package dev.solenoid.problem;

import dev.solenoid.element.CellForm;
import dev.solenoid.element.Element;
import dev.solenoid.element.ViscousTerm;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.List;

/**
 * The terms of the momentum equation, and their coefficients.
 *
 * @param viscosity the dynamic viscosity of each local cell
 */
public record Physics(Spaces spaces, double[] viscosity) {
  /** A workspace for the equations of the cells. A new term is added here. */
  public CellForm newForm() {
    Element element = new Element(spaces.reference());
    return new CellForm(element, List.of(new ViscousTerm(element, spaces.method(), viscosity)));
  }

  public void moveTo(int cell, CellForm form) {
    MeshGeometry.place(spaces.mesh(), cell, form.element().geometry());
    form.moveTo(cell);
  }

  /** The factor on a cell's viscous term. */
  public double nu(int cell) {
    return spaces.method().scheme().nu(viscosity[cell]);
  }

  /** The greatest viscosity over the least. Collective. */
  public double contrast() {
    Communicator communicator = spaces.mesh().communicator();
    return communicator.max(Arrays.stream(viscosity).max().orElse(0))
        / communicator.min(Arrays.stream(viscosity).min().orElse(Double.MAX_VALUE));
  }
}
