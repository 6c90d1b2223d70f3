package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.FullBasis;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.assembly.Wind;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The triangular {@link SaddlePreconditioner} for Picard's matrix, on facets, pressures and
 * bubbles. Its memory is laid out once, and filled for any wind.
 */
final class ConvectedPreconditioner implements Operator {
  private final Spaces spaces;
  private final CondensedSystem system;
  private final Precision precision;
  private final int smoothingSteps;
  private final ConvectedCycle levels;
  private final ConvectedSchur schur;
  private final @Nullable ConvectedBubbles bubbles;
  private final WorkVector velocity;
  private final WorkVector defect;
  private final WorkVector pressure;
  private PressureCoupling coupling;
  private @Nullable Operator cycle;

  /** Collective. */
  ConvectedPreconditioner(
      LinearSystem linear,
      AuxiliarySpace auxiliary,
      ViscousParts parts,
      int smoothingSteps,
      Precision precision) {
    this.smoothingSteps = smoothingSteps;
    this.precision = precision;
    system = linear.condensed();
    spaces = system.spaces();
    levels = new ConvectedCycle(spaces, auxiliary, precision);
    schur = new ConvectedSchur(system, parts, precision);
    bubbles = linear instanceof FullSystem full ? new ConvectedBubbles(full, precision) : null;
    coupling = DivergenceCoupling.of(system, precision);
    velocity = coupling.newVelocity();
    defect = WorkVector.zeros(precision, system.pressureUnknowns());
    pressure = WorkVector.zeros(precision, system.pressureUnknowns());
  }

  /** Collective. */
  void fill(ViscousParts parts, FullBasis basis, Wind wind) {
    cycle = null;
    coupling = DivergenceCoupling.of(system, precision);
    levels.clear();
    schur.start(parts);
    Physics physics = parts.physics();
    Layout layout = spaces.layout();
    CellForm form = physics.newForm();
    CellGeometry geometry = form.element().geometry();
    CondensedCell viscous = new CondensedCell(form);
    ConvectedCell convected = new ConvectedCell(spaces);
    double[] unknowns = Storage.doubles(layout.unknowns());
    int count = layout.dimension() * layout.cellModes();
    double[] modes = Storage.doubles(count);
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      physics.moveTo(cell, form);
      viscous.update();
      convected.update(cell, wind.on(cell), viscous, basis.bubbleBasis(cell));
      wind.velocity().gather(cell, unknowns);
      form.element().velocity(unknowns, modes, 0);
      double speed = Math.sqrt(Kernels.get().dot(modes, 0, modes, 0, count));
      double peclet =
          wind.density() * speed * geometry.length() / physics.stiffness(cell, geometry);
      levels.add(cell, geometry, convected.condensed, viscous.velocityBlock(), peclet, parts);
      schur.add(
          cell,
          geometry,
          wind.density(),
          Dense.packed(modes, 0, layout.dimension(), layout.cellModes()),
          peclet);
      if (bubbles != null) {
        bubbles.add(cell, convected);
      }
    }
    if (bubbles != null) {
      bubbles.finish();
    }
    cycle = levels.finish(parts, smoothingSteps);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    int velocities = system.velocityUnknowns();
    defect.copyFrom(-1, b, velocities, 0, system.pressureUnknowns());
    if (bubbles != null) {
      bubbles.addDivergence(b, defect);
    }
    schur.apply(defect, pressure);
    velocity.copyFrom(b, velocities);
    coupling.subtractGradient(pressure, velocity);
    if (bubbles != null) {
      bubbles.passOn(pressure, velocity);
    }
    Objects.requireNonNull(cycle, "there is no wind yet").apply(velocity, x);
    x.copyFrom(1, pressure, 0, velocities, system.pressureUnknowns());
    if (bubbles != null) {
      velocity.copyFrom(x, velocities);
      bubbles.recover(velocity, x);
    }
  }
}
