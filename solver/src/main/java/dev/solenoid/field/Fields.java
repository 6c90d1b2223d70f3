package dev.solenoid.field;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.element.ViscousTerm;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;
import org.jspecify.annotations.Nullable;

/**
 * The solution on this rank's cells, as polynomials. {@link CellValues} and {@link SideValues} give
 * its true values at points. Only output and error norms need the stress, so that is made on first
 * use. Nothing here is collective.
 */
public final class Fields {
  private final Physics physics;
  private final State state;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final CellField velocity;
  private final CellField pressure;
  private final CellField vorticity;
  private @Nullable CellField stress;

  public Fields(Physics physics, State state, CellField pressure) {
    this.physics = physics;
    this.state = state;
    this.pressure = pressure;
    mesh = physics.spaces().mesh();
    layout = physics.spaces().layout();
    int d = mesh.dimension();
    velocity = CellField.zeros(mesh.cellCount(), d, layout.cellModes());
    vorticity = CellField.zeros(mesh.cellCount(), layout.hasVorticity() ? d : 0, d + 1);
    Element element = new Element(physics.spaces().reference());
    double[] unknowns = Storage.doubles(layout.unknowns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      moveTo(cell, element, unknowns);
      element.velocity(unknowns, velocity.coefficients(), velocity.on(cell).offset());
      if (layout.hasVorticity()) {
        element.vorticity(unknowns, vorticity.on(cell));
      }
    }
  }

  private void moveTo(int cell, Element element, double[] unknowns) {
    MeshGeometry.place(mesh, cell, element.geometry());
    element.update();
    state.gather(cell, unknowns);
  }

  /** What the fields are made from, and a later solve may start from. */
  public State state() {
    return state;
  }

  /** That of each cell's straight shape, which on a curved cell is not the true one. */
  public CellField straightVelocity() {
    return velocity;
  }

  /** That of each cell's straight shape, which on a curved cell is not the true one. */
  public CellField straightPressure() {
    return pressure;
  }

  /** The vorticity where it is an unknown of its own; else a field of no components. */
  public CellField vorticity() {
    return vorticity;
  }

  /** The viscous stress over the cell's {@code nu}; the true one, also on a curved cell. */
  public synchronized CellField stress() {
    if (stress == null) {
      int entries = mesh.dimension() * mesh.dimension();
      CellField result = CellField.zeros(mesh.cellCount(), entries, layout.cellModes());
      Element element = new Element(physics.spaces().reference());
      ViscousTerm viscous = physics.newViscousTerm(element);
      double[] unknowns = Storage.doubles(layout.unknowns());
      Dense modes = Dense.zeros(entries, layout.cellModes());
      for (int cell = 0; cell < mesh.cellCount(); cell++) {
        moveTo(cell, element, unknowns);
        viscous.moveTo(cell);
        viscous.stress(unknowns, modes);
        result.on(cell).copyFrom(modes);
      }
      stress = result;
    }
    return stress;
  }
}
