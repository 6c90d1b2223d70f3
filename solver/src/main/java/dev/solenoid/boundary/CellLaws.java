package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.ShearLaw;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A {@link ShearLaw} that is taken at each cell's centre, and refuses a bad value. */
public final class CellLaws implements ShearLaw {
  /** The viscosity as the user gave it. */
  @FunctionalInterface
  public interface Given {
    double at(int cell, double shearRate, double[] centre);
  }

  private final int dimension;
  private final double[][] centres;
  private final Given given;
  private final IntFunction<String> subject;

  /** Takes what a message calls each cell's viscosity. */
  public CellLaws(DistributedMesh mesh, Given given, IntFunction<String> subject) {
    this.given = given;
    this.subject = subject;
    dimension = mesh.dimension();
    centres =
        IntStream.range(0, mesh.cellCount())
            .mapToObj(cell -> Centres.ofCell(mesh, cell))
            .toArray(double[][]::new);
  }

  @Override
  public double viscosity(int cell, double shearRate) {
    double value = given.at(cell, shearRate, centres[cell]);
    if (value > 0 && value < Double.POSITIVE_INFINITY) {
      return value;
    }
    throw new InputException(
        "%s is %s at %s, where the shear rate is %s. It must be positive and finite at every rate, also at 0."
            .formatted(
                subject.apply(cell),
                Wording.number(value),
                Wording.point(dimension, centres[cell]),
                Wording.number(shearRate)));
  }
}
