package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/**
 * What is left of a cell's equations for given facet unknowns and pressures, once the bubbles
 * satisfy their own rows: the right-hand side of the {@link CondensedCell} for a correction. An
 * instance is a workspace for one thread.
 */
public final class CellResidual {
  private final CellForm form;
  private final Element element;
  private final Layout layout;
  private final Cholesky cholesky = new Cholesky();
  private final Dense factor;
  private final Dense column;
  private final double[] step;
  private final double[] momentum;
  private final double[] mass;

  public CellResidual(CellForm form) {
    this.form = form;
    element = form.element();
    layout = element.layout();
    factor = Dense.zeros(layout.bubbles(), layout.bubbles());
    column = Dense.zeros(layout.bubbles(), 1);
    step = Storage.doubles(layout.unknowns());
    momentum = Storage.doubles(layout.unknowns());
    mass = new double[layout.pressureModes()];
  }

  /**
   * Evaluates the form's current cell, and returns the velocity's dissipation.
   *
   * @param velocity the facet unknowns. It gets the bubbles of least energy among those that leave
   *     the divergence constant.
   * @param pressure the cell's modes, from {@code at}
   */
  public double evaluate(double[] load, double[] velocity, double[] pressure, int at) {
    Arrays.fill(velocity, layout.facetUnknowns(), layout.unknowns(), 0);
    double power = restart(load, velocity, pressure, at);
    if (layout.bubbles() > 0) {
      factorBubbles();
      relaxBubbles(velocity);
      power = restart(load, velocity, pressure, at);
      // The bubbles' rows now hold round-off only. In a stiff cell even that is a large force.
      relaxBubbles(velocity);
      form.subtractProduct(step, momentum);
    }
    element.massDefect(velocity, mass, 0);
    dropCarriers(velocity);
    return power;
  }

  /** The same for a velocity whose bubbles have been solved for, and stay as they are. */
  public double evaluateWhole(double[] load, double[] velocity, double[] pressure, int at) {
    element.massDefect(velocity, mass, 0);
    return restart(load, velocity, pressure, at);
  }

  /** {@code f - A x - B' p}, which is not to be changed. */
  public double[] momentum() {
    return momentum;
  }

  /** An entry of {@code -B x}; the first is the cell's net outflow. */
  public double mass(int mode) {
    return mass[mode];
  }

  private void factorBubbles() {
    form.bubbleBlock(factor);
    column.clear();
    if (cholesky.eliminate(factor, column) > 0) {
      throw DegenerateCell.fault(element.geometry());
    }
  }

  private double restart(double[] load, double[] velocity, double[] pressure, int at) {
    System.arraycopy(load, 0, momentum, 0, layout.unknowns());
    element.subtractGradient(pressure, at, momentum);
    return form.subtractProduct(velocity, momentum);
  }

  /** Solves {@code U'U step = momentum} on the bubbles, and adds the step. */
  private void relaxBubbles(double[] velocity) {
    int first = layout.facetUnknowns();
    int count = layout.bubbles();
    System.arraycopy(momentum, first, step, first, count);
    for (int i = 0; i < count; i++) {
      step[first + i] /= factor.get(i, i);
      Kernels.get()
          .addScaled(
              -step[first + i],
              factor.data(),
              factor.index(i, i + 1),
              step,
              first + i + 1,
              count - i - 1);
    }
    substituteBack(count);
    Kernels.get().addScaled(1, step, first, velocity, first, count);
  }

  /** Solves the first rows of {@code U step = step}, with the later entries as they are. */
  private void substituteBack(int rows) {
    int first = layout.facetUnknowns();
    for (int i = rows - 1; i >= 0; i--) {
      step[first + i] -=
          Kernels.get()
              .dot(
                  factor.data(),
                  factor.index(i, i + 1),
                  step,
                  first + i + 1,
                  layout.bubbles() - i - 1);
      step[first + i] /= factor.get(i, i);
    }
  }

  /** Takes the bubbles that carry divergence out, and lets the others settle again. */
  private void dropCarriers(double[] velocity) {
    int first = layout.facetUnknowns();
    for (int i = first; i < layout.unknowns(); i++) {
      step[i] = i < first + layout.solenoidalBubbles() ? 0 : -velocity[i];
    }
    substituteBack(layout.solenoidalBubbles());
    Kernels.get().addScaled(1, step, first, velocity, first, layout.bubbles());
  }
}
