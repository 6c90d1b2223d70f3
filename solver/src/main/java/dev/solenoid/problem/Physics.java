package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CellVelocities;
import dev.solenoid.element.DragTerm;
import dev.solenoid.element.Element;
import dev.solenoid.element.Resistivity;
import dev.solenoid.element.ShearTangent;
import dev.solenoid.element.Term;
import dev.solenoid.element.ViscousTerm;
import dev.solenoid.parallel.Communicator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The terms of the momentum equation, and their coefficients.
 *
 * @param viscosity the dynamic viscosity of each local cell
 * @param tangent for the matrices of a step of Newton's method on a {@link ShearLaw}; else null
 */
public record Physics(
    Spaces spaces,
    double[] viscosity,
    Porous porous,
    Nonlinearity nonlinearity,
    @Nullable Tangent tangent) {
  /** The share of the drag, times a cell's squared size, that counts as viscosity. */
  private static final double DRAG_SHARE = 0.15;

  /** The arguments of a {@link ShearTangent}. */
  public record Tangent(double[] slopes, CellVelocities velocities) {}

  /** Refuses terms that leave the fluid free to move. Collective. */
  public static Physics of(
      Spaces spaces, double[] viscosity, Porous porous, Nonlinearity nonlinearity) {

    Physics physics = new Physics(spaces, viscosity, porous, nonlinearity, null);
    FreeMotion.refuse(spaces, physics.partsWithoutWallOrDrag());
    return physics;
  }

  public Physics with(double[] newViscosity, @Nullable Tangent newTangent) {
    return new Physics(spaces, newViscosity, porous, nonlinearity, newTangent);
  }

  /**
   * Whether another has the very same coefficients in its matrices, of which the density is none.
   */
  @SuppressWarnings("ReferenceEquality") // Problem keeps what has not changed.
  public boolean hasMatricesOf(Physics other) {
    return spaces == other.spaces
        && viscosity == other.viscosity
        && porous == other.porous
        && tangent == other.tangent
        && nonlinearity.isNone() == other.nonlinearity.isNone();
  }

  /** Collective. */
  public boolean[] partsWithoutWallOrDrag() {
    DistributedMesh mesh = spaces.mesh();
    // A rank's cell may have none but ghost facets, so the cells are asked themselves.
    double[] dragged = new double[mesh.componentCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      dragged[mesh.component(cell)] += porous.of(cell) == null ? 0 : 1;
    }
    if (!porous.isNone()) {
      spaces.parts().max(dragged);
    }
    boolean[] loose = spaces.componentsWithout(spaces::isFixed);
    for (int part = 0; part < loose.length; part++) {
      loose[part] &= dragged[part] == 0;
    }
    return loose;
  }

  /** A workspace for the equations of the cells. A new term is added here. */
  public CellForm newForm() {
    Element element = new Element(spaces.reference());
    ViscousTerm viscous = new ViscousTerm(element, spaces.method(), viscosity);
    List<Term> terms = new ArrayList<>(List.of(viscous));
    if (tangent != null) {
      terms.add(new ShearTangent(viscous, spaces.layout(), tangent.slopes(), tangent.velocities()));
    }
    if (!porous.isNone()) {
      terms.add(new DragTerm(element, viscosity, porous::of));
    }
    return new CellForm(element, terms);
  }

  public void moveTo(int cell, CellForm form) {
    MeshGeometry.place(spaces.mesh(), cell, form.element().geometry());
    form.moveTo(cell);
  }

  /** The factor on a cell's viscous term. */
  public double nu(int cell) {
    return spaces.method().scheme().nu(viscosity[cell]);
  }

  /** How hard a cell resists a pressure's shortest waves: {@code nu}, and a share of its drag. */
  public double stiffness(int cell, CellGeometry geometry) {
    Resistivity drag = porous.of(cell);
    return nu(cell)
        + (drag == null ? 0 : DRAG_SHARE * viscosity[cell] / drag.conductance(geometry));
  }

  /** The greatest viscosity over the least. Collective. */
  public double contrast() {
    Communicator communicator = spaces.mesh().communicator();
    return communicator.max(Arrays.stream(viscosity).max().orElse(0))
        / communicator.min(Arrays.stream(viscosity).min().orElse(Double.MAX_VALUE));
  }
}
