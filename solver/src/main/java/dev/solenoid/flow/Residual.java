package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.assembly.Wind;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellResidual;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a state leaves of the equations, worked out from the cell form and not from the assembled
 * matrix. On boundary sides that is the force on the boundary; elsewhere it is the error.
 */
final class Residual {
  private final Spaces spaces;
  private final Physics physics;
  private final Load data;
  private final DistributedMesh mesh;
  private final Layout layout;

  private final CellForm form;
  private final CellResidual local;
  private final Halo halo;
  private final double[] load;
  private final double[] velocity;
  private final double[] force = new double[3];
  private final Reactions reactions;
  private final Mismatch mismatch;
  private final @Nullable Wind wind;

  Residual(Discretisation discretisation) {
    this(discretisation, null);
  }

  /** With the inertia that a wind has found as a further load. */
  Residual(Discretisation discretisation, @Nullable Wind wind) {
    this.wind = wind;
    spaces = discretisation.spaces();
    physics = discretisation.physics();
    data = discretisation.load();
    mesh = discretisation.mesh();
    layout = discretisation.layout();

    reactions = new Reactions(discretisation);
    mismatch = new Mismatch(physics);
    form = physics.newForm();
    local = new CellResidual(form);
    halo = new Halo(mesh.facets(), layout.blockSize());
    load = Storage.doubles(layout.unknowns());
    velocity = Storage.doubles(layout.unknowns());
  }

  /**
   * Writes the residual of the free unknowns, and completes the state's bubbles. Collective.
   *
   * @param residual is right on the owned facets only
   */
  Balance evaluate(State state, Unknowns residual) {
    Arrays.fill(state.bubbles(), 0);
    return evaluate(state, residual, false);
  }

  /** The same for a state with all bubbles, which stay as they are. Collective. */
  Balance evaluateWhole(State state, Unknowns residual) {
    return evaluate(state, residual, true);
  }

  private Balance evaluate(State state, Unknowns residual, boolean isWhole) {
    Arrays.fill(residual.facets(), 0);
    Arrays.fill(residual.pressures(), 0);
    reactions.clear();
    Balance balance = new Balance(physics);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      state.gather(cell, velocity);
      if (!isWhole && isIdle(cell, state.unknowns().pressures())) {
        mismatch.clear(cell);
      } else {
        addCell(cell, state, residual, balance, isWhole);
      }
    }
    if (wind != null) {
      wind.subtractBackflow(state.unknowns(), residual);
    }
    complete(spaces, data, halo, state.unknowns(), residual);
    balance.finish(state.unknowns(), residual);
    return balance;
  }

  /** Adds up what the ranks' cells have left, and applies the boundary conditions. Collective. */
  static void complete(Spaces spaces, Load data, Halo halo, Unknowns state, Unknowns residual) {
    DistributedMesh mesh = spaces.mesh();
    int size = spaces.layout().blockSize();
    halo.addToOwners(residual.facets());
    data.subtractSources(residual.pressures(), spaces.layout().pressureModes());
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      for (int i = 0; i < size && mesh.isExterior(facet); i++) {
        int at = facet * size + i;
        residual.facets()[at] =
            spaces.isFixed(facet, i) ? 0 : residual.facets()[at] + data.boundary().datum(facet, i);
      }
    }
    spaces
        .outlets()
        .subtractProduct(
            state.facets(), state.pressures(), residual.facets(), residual.pressures());
  }

  /** The last evaluation's forces on the boundary sides, without the hydrostatic. */
  Reactions forces() {
    return reactions;
  }

  /** That of the last evaluation. */
  Mismatch mismatch() {
    return mismatch;
  }

  /** Most cells are idle at the start of a flow that its boundaries drive. */
  private boolean isIdle(int cell, double[] pressures) {
    for (int i = 0; i < layout.facetUnknowns(); i++) {
      if (velocity[i] != 0) {
        return false;
      }
    }
    for (int mode = 0; mode < layout.pressureModes(); mode++) {
      if (pressures[cell * layout.pressureModes() + mode] != 0) {
        return false;
      }
    }
    return !data.hasForce(cell);
  }

  private void addCell(int cell, State state, Unknowns residual, Balance balance, boolean isWhole) {
    int size = layout.blockSize();
    int modes = layout.pressureModes();
    physics.moveTo(cell, form);
    data.onCell(cell, form.element(), load);
    if (wind != null) {
      wind.subtractForce(cell, load);
    }
    double[] pressures = state.unknowns().pressures();
    double power =
        isWhole
            ? local.evaluateWhole(load, velocity, pressures, cell * modes)
            : local.evaluate(load, velocity, pressures, cell * modes);
    balance.addDissipation(cell, power);
    state.setBubbles(cell, velocity);
    mismatch.set(cell, form, velocity, power);
    for (int mode = 0; mode < modes; mode++) {
      residual.pressures()[cell * modes + mode] = local.mass(mode);
    }
    for (int f = 0; f < layout.facets(); f++) {
      int facet = mesh.cellFacet(cell, f);
      for (int i = 0; i < size; i++) {
        residual.facets()[facet * size + i] += local.momentum()[f * size + i];
      }
      int side = mesh.cellSide(cell, f);
      if (mesh.isExterior(side)) {
        form.element().geometry().facet(f).toVector(layout, local.momentum(), f * size, force);
        reactions.set(reactions.sides().at(side), local.momentum(), f * size);
        balance.addBoundaryForce(cell, force);
        if (wind != null) {
          double[] convected = Storage.doubles(layout.unknowns());
          wind.subtractForce(cell, convected);
          reactions.setConvected(reactions.sides().at(side), convected, f * size);
        }
      }
    }
  }
}
