package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellSamples;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.IntFunction;

/**
 * One rank's part of a Stokes problem.
 *
 * @param samples the dynamic viscosity of the local cells; under a {@link ShearLaw}, at its first
 *     rate
 * @param stated what each local cell took its viscosity from
 * @param force the components of the force per volume, or none
 * @param boundaries the same list on every rank; it covers each exterior facet exactly once
 * @param mayCurve whether the method and the user allow curved cells
 * @param pressureDrops for each of the mesh's periods, the partner's pressure less its own
 * @param scalars the values that the force or the viscosity follows; none if neither does
 */
public record StokesProblem(
    DistributedMesh mesh,
    CellSamples samples,
    IntFunction<Coefficient> stated,
    List<ScalarField> force,
    List<Boundary> boundaries,
    boolean mayCurve,
    Porous porous,
    double[] pressureDrops,
    Nonlinearity nonlinearity,
    CellField scalars) {
  /** A problem without drag or pressure drops. */
  public StokesProblem(
      DistributedMesh mesh,
      double[] viscosity,
      List<ScalarField> force,
      List<Boundary> boundaries) {
    this(
        mesh,
        CellSamples.of(viscosity),
        cell -> Coefficient.of(ScalarField.constant(viscosity[cell])),
        force,
        boundaries,
        true,
        Porous.NONE,
        new double[mesh.periods().size()],
        Nonlinearity.NONE,
        CellField.zeros(0, 0, 0));
  }

  /**
   * The field that each cell takes its viscosity from, at a shear rate; 1 where it follows the
   * scalars, which are as smooth as the mesh allows.
   */
  public IntFunction<ScalarField> viscosityAt(double shearRate) {
    IdentityHashMap<Coefficient, ScalarField> fields = new IdentityHashMap<>();
    return cell ->
        fields.computeIfAbsent(
            stated.apply(cell),
            given ->
                given.dependsOn(Coefficient.Variable.SCALARS)
                    ? ScalarField.constant(1)
                    : given.atRate(shearRate));
  }

  /** The dynamic viscosity of each local cell, or its mean there. */
  public double[] viscosity() {
    return samples.means();
  }
}
