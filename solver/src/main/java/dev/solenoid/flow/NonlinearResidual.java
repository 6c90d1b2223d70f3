package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.ShearLaw;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a flow leaves of the nonlinear equations, bubbles included. Under a {@link ShearLaw} each
 * cell has one viscosity, that of the rate {@code sqrt(x' A x / |T|)}, with {@code A} its viscous
 * matrix at a dynamic viscosity of one. That is the root mean square of {@code sqrt(2 D : D)}, with
 * the jumps to the facets in it.
 */
final class NonlinearResidual {
  /** The relative step of the difference quotient for the viscosity's slope. */
  private static final double STEP = 1e-5;

  /** A stress that does not rise with the rate would leave Newton's matrix indefinite. */
  private static final double LEAST_SLOPE = -0.9999;

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final Physics stated;
  private final Load data;
  private final @Nullable ShearLaw law;
  private final @Nullable Wind wind;
  private final CellForm form;
  private final double[] volumes;
  private final Halo halo;
  private final double[] velocity;
  private final double[] load;
  private final double[] stress;

  /**
   * A flow with its residual.
   *
   * @param slopes for a {@link Physics.Tangent}
   */
  record Iterate(State flow, double density, State residual, double[] viscosity, double[] slopes) {}

  NonlinearResidual(Discretisation problem) {
    spaces = problem.spaces();
    mesh = spaces.mesh();
    layout = spaces.layout();
    stated = problem.physics();
    data = problem.load();
    law = stated.nonlinearity().law();
    wind = stated.nonlinearity().density() > 0 ? new Wind(spaces) : null;
    double[] ones = new double[law == null ? 0 : mesh.cellCount()];
    Arrays.fill(ones, 1);
    form = (law == null ? stated : stated.with(ones, null)).newForm();
    volumes = law == null ? ones : spaces.parts().trueVolumes();
    halo = new Halo(mesh.facets(), layout.blockSize());
    velocity = Storage.doubles(layout.unknowns());
    load = Storage.doubles(layout.unknowns());
    stress = Storage.doubles(layout.unknowns());
  }

  /** That of the last flow evaluated; null without inertia. */
  @Nullable Wind wind() {
    return wind;
  }

  /** Collective. */
  Iterate evaluate(State flow, double density) {
    if (wind != null) {
      wind.set(flow, density, data.boundary());
    }
    double[] viscosity = law == null ? stated.viscosity() : new double[volumes.length];
    Iterate iterate =
        new Iterate(flow, density, State.full(spaces), viscosity, new double[volumes.length]);
    mesh.communicator()
        .together(
            () -> IntStream.range(0, mesh.cellCount()).forEach(cell -> addCell(cell, iterate)));
    Residual.complete(spaces, data, halo, flow.unknowns(), iterate.residual().unknowns());
    return iterate;
  }

  private void addCell(int cell, Iterate iterate) {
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
    Arrays.fill(stress, 0);
    double power = form.subtractProduct(velocity, stress);
    double factor = 1;
    if (law != null) {
      double rate = Math.sqrt(Math.max(0, power) / volumes[cell]);
      // A step that has overflowed is no fault of the law's.
      factor = Double.isFinite(rate) ? law.viscosity(cell, rate) : Double.NaN;
      iterate.viscosity()[cell] = factor;
      iterate.slopes()[cell] = Double.isFinite(rate) ? slope(law, cell, rate) : 0;
    }
    Kernels.get().addScaled(factor, stress, 0, load, 0, layout.unknowns());
    iterate.residual().scatter(cell, load);
  }

  private static double slope(ShearLaw law, int cell, double rate) {
    double ratio = law.viscosity(cell, rate * (1 + STEP)) / law.viscosity(cell, rate / (1 + STEP));
    return Math.max(LEAST_SLOPE, Math.log(ratio) / (2 * Math.log1p(STEP)));
  }
}
