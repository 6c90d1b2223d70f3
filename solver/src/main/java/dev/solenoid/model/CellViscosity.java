package dev.solenoid.model;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Method;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.BadValue;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ShearLaw;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The viscosity of a rank's cells, taken at their centres or at their quadrature points. It refuses
 * a bad value.
 */
public final class CellViscosity implements ShearLaw {
  private static final double[] NO_SCALARS = {};

  private final DistributedMesh mesh;
  private final List<@Nullable GroupValue<Coefficient>> byCell;
  private final CellSamples samples;
  private final @Nullable CoefficientPoints points;

  /** Kept only for a law, which is taken again at every step. */
  private final double[][] centres;

  /** Null unless the viscosity follows them. */
  private final @Nullable CellField scalars;

  /** The result is of use only if no fault was added; all ranks add the same. Collective. */
  CellViscosity(Fluid fluid, DistributedMesh mesh, Method method, Origin origin, FaultList faults) {
    this.mesh = mesh;
    scalars = null;
    byCell = fluid.viscosity().onAll(mesh, "viscosity", "fluid.viscosity", origin, faults);
    centres = new double[fluid.followsShear() ? mesh.cellCount() : 0][];
    Arrays.setAll(centres, cell -> Centres.ofCell(mesh, cell));
    points = CoefficientPoints.of(mesh, method);
    samples = CellSamples.blank(mesh.cellCount(), points != null);
    mesh.communicator()
        .together(
            () ->
                IntStream.range(0, mesh.cellCount())
                    .filter(cell -> byCell.get(cell) != null && !followsScalars(cell))
                    .forEach(this::sample));
  }

  private CellViscosity(CellViscosity other, CellField scalars) {
    this.scalars = scalars;
    mesh = other.mesh;
    byCell = other.byCell;
    centres = other.centres;
    points = other.points;
    samples = new CellSamples(other.samples.means().clone(), other.samples.relative().clone());
    mesh.communicator()
        .together(
            () ->
                IntStream.range(0, mesh.cellCount())
                    .filter(this::followsScalars)
                    .forEach(this::sample));
  }

  /**
   * The same where the scalars have some values. One that follows them is whole only after this.
   * Collective.
   */
  CellViscosity with(CellField values) {
    return new CellViscosity(this, values);
  }

  private boolean followsScalars(int cell) {
    return stated(cell).dependsOn(Coefficient.Variable.SCALARS);
  }

  private void sample(int cell) {
    if (points != null && varies(cell)) {
      points.sample(cell, place -> viscosity(cell, place, FIRST_RATE), samples);
    } else {
      samples.means()[cell] = viscosity(cell, FIRST_RATE);
    }
  }

  private boolean varies(int cell) {
    return stated(cell).dependsOn(Coefficient.Variable.POSITION) || followsScalars(cell);
  }

  /** Under a law, at its first rate. */
  public CellSamples samples() {
    return samples;
  }

  @Override
  public double[] centre(int cell) {
    return centres.length > 0 ? centres[cell] : Centres.ofCell(mesh, cell);
  }

  @Override
  public double viscosity(int cell, double shearRate) {
    return points != null && varies(cell)
        ? points.mean(cell, place -> viscosity(cell, place, shearRate))
        : viscosity(cell, centre(cell), shearRate);
  }

  @Override
  public double viscosity(int cell, double[] at, double shearRate) {
    GroupValue<Coefficient> given = Objects.requireNonNull(byCell.get(cell));
    double[] carried =
        followsScalars(cell)
            ? Objects.requireNonNull(points).scalarsNear(cell, at, Objects.requireNonNull(scalars))
            : NO_SCALARS;
    double value = given.value().at(at[0], at[1], at[2], shearRate, carried);
    if (value > 0 && value < Double.POSITIVE_INFINITY) {
      return value;
    }
    if (carried.length > 0) {
      throw BadValue.of(
          given.subject(), value, mesh.dimension(), at, carried, "positive and finite");
    }
    throw new InputException(
        "%s is %s at %s%s."
            .formatted(
                given.subject(),
                Wording.number(value),
                Wording.point(mesh.dimension(), at),
                given.value().dependsOn(Coefficient.Variable.SHEAR_RATE)
                    ? ", where the shear rate is "
                        + Wording.number(shearRate)
                        + ". It must be positive and finite at every rate, also at 0"
                    : ". It must be positive and finite"));
  }

  /** What a cell takes its value from. */
  Coefficient stated(int cell) {
    return Objects.requireNonNull(byCell.get(cell)).value();
  }
}
