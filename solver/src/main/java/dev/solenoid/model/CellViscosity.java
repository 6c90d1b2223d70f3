package dev.solenoid.model;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Method;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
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
  private final DistributedMesh mesh;
  private final List<@Nullable GroupValue<Coefficient>> byCell;
  private final CellSamples samples;
  private final @Nullable CoefficientPoints points;

  /** Kept only for a law, which is taken again at every step. */
  private final double[][] centres;

  /** The result is of use only if no fault was added; all ranks add the same. Collective. */
  CellViscosity(Fluid fluid, DistributedMesh mesh, Method method, Origin origin, FaultList faults) {
    this.mesh = mesh;
    byCell = fluid.viscosity().on(mesh, "viscosity", faults);
    long bare = mesh.communicator().sum(byCell.stream().filter(Objects::isNull).count());
    if (bare > 0) {
      faults.add(
          fluid.viscosity().values().stream().findFirst().map(GroupValue::origin).orElse(origin),
          "fluid.viscosity gives no value to %s. Add their groups, or \"*\" for the rest.%s"
              .formatted(Wording.count(bare, "cell"), ByGroup.listGroups(mesh)));
    }
    centres = new double[fluid.followsShear() ? mesh.cellCount() : 0][];
    Arrays.setAll(centres, cell -> Centres.ofCell(mesh, cell));
    points = CoefficientPoints.of(mesh, method);
    samples = CellSamples.blank(mesh.cellCount(), points != null);
    mesh.communicator()
        .together(
            () ->
                IntStream.range(0, mesh.cellCount())
                    .filter(cell -> byCell.get(cell) != null)
                    .forEach(this::sample));
  }

  private void sample(int cell) {
    if (points != null && varies(cell)) {
      points.sample(cell, place -> viscosity(cell, place, FIRST_RATE), samples);
    } else {
      samples.means()[cell] = viscosity(cell, FIRST_RATE);
    }
  }

  private boolean varies(int cell) {
    return stated(cell).dependsOn(Coefficient.Variable.POSITION);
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
    double value = given.value().at(at[0], at[1], at[2], shearRate);
    if (value > 0 && value < Double.POSITIVE_INFINITY) {
      return value;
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
