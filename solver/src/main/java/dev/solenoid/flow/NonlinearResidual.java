package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Stepping;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.ShearLaw;
import dev.solenoid.problem.ShearedCells;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a flow leaves of the nonlinear equations, bubbles included. Under a {@link ShearLaw}, {@link
 * ShearedCells} gives each cell its viscosity.
 */
final class NonlinearResidual {
  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final Physics stated;
  private final Load steadyData;
  private final @Nullable ShearedCells sheared;
  private final @Nullable Wind wind;
  private final CellForm form;
  private final Halo halo;
  private final double[] velocity;
  private final double[] load;

  /**
   * A flow with its residual.
   *
   * @param slopes for a {@link Physics.Tangent}
   */
  record Iterate(State flow, double density, State residual, CellSamples samples, double[] slopes) {
    double[] viscosity() {
      return samples.means();
    }
  }

  /** Of a steady flow. */
  NonlinearResidual(Discretisation problem) {
    this(
        problem,
        problem.physics().nonlinearity().density() > 0
            ? new Wind(problem.spaces(), problem.problem().boundaries(), Stepping.NONE)
            : null);
  }

  NonlinearResidual(Discretisation problem, @Nullable Wind wind) {
    this.wind = wind;
    spaces = problem.spaces();
    mesh = spaces.mesh();
    layout = spaces.layout();
    stated = problem.physics();
    steadyData = problem.load();
    ShearLaw law = stated.nonlinearity().law();

    sheared = law == null ? null : new ShearedCells(spaces, law);
    form = sheared == null ? stated.newForm() : sheared.form();
    halo = new Halo(mesh.facets(), layout.blockSize());
    velocity = Storage.doubles(layout.unknowns());
    load = Storage.doubles(layout.unknowns());
  }

  /** That of the last flow evaluated; null without inertia. */
  @Nullable Wind wind() {
    return wind;
  }

  /** Collective. */
  Iterate evaluate(State flow, double density) {
    if (wind != null) {
      wind.set(flow, density, steadyData.boundary());
    }
    return evaluate(flow, density, steadyData);
  }

  /** The same under any load, once the wind has found the flow's inertia. Collective. */
  Iterate evaluate(State flow, double density, Load data) {
    CellSamples viscosity = sheared == null ? stated.samples() : sheared.newViscosity();
    Iterate iterate =
        new Iterate(
            flow,
            density,
            State.full(spaces),
            viscosity,
            new double[sheared == null ? 0 : mesh.cellCount()]);
    mesh.communicator()
        .together(
            () ->
                IntStream.range(0, mesh.cellCount()).forEach(cell -> addCell(cell, iterate, data)));
    if (wind != null) {
      wind.subtractBackflow(flow.unknowns(), iterate.residual().unknowns());
    }
    Residual.complete(spaces, data, halo, flow.unknowns(), iterate.residual().unknowns());
    return iterate;
  }

  /** A step's convection by itself, which leaves the wind that of the step. Collective. */
  State selfConvection(State step, double density) {
    State force = State.full(spaces);
    Objects.requireNonNull(wind).set(step, density, null);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      Arrays.fill(load, 0);
      wind.subtractForce(cell, load);
      force.scatter(cell, load);
    }
    halo.addToOwners(force.unknowns().facets());
    return force;
  }

  private void addCell(int cell, Iterate iterate, Load data) {
    stated.moveTo(cell, form);
    Element element = form.element();
    iterate.flow().gather(cell, velocity);
    data.onCell(cell, element, load);
    if (wind != null) {
      wind.subtractForce(cell, load);
    }
    element.subtractGradient(
        iterate.flow().unknowns().pressures(), cell * layout.pressureModes(), load);
    element.massDefect(
        velocity, iterate.residual().unknowns().pressures(), cell * layout.pressureModes());
    if (sheared == null) {
      form.subtractProduct(velocity, load);
    } else {
      sheared.subtractForce(cell, velocity, load, iterate.samples(), iterate.slopes());
    }
    iterate.residual().scatter(cell, load);
  }
}
