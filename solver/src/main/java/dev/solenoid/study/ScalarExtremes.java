package dev.solenoid.study;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.measure.ScalarError;
import dev.solenoid.measure.Scalars;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.model.Problem;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import dev.solenoid.time.Ledger;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a run in time remembers of its scalars' bounds and mesh errors. All methods are collective.
 */
final class ScalarExtremes {
  /** As {@link Scalars#extremes}. */
  private double[] bounds;

  /** By scalar, the worst step's energy of the error, and the greatest dissipation and noise. */
  private double[] energies;

  ScalarExtremes(Problem problem) {
    Spaces spaces = problem.physics().spaces();
    bounds = new double[4 * problem.scalars().size()];
    energies = new double[3 * problem.scalars().size()];
    Arrays.fill(bounds, Double.NEGATIVE_INFINITY);
    for (int s = 0; s < problem.scalars().size(); s++) {
      addInitial(spaces, problem.scalars().get(s).initial().unchecked(), 4 * s);
    }
    spaces.parts().max(bounds);
  }

  /** The formula's own values, since its projection overshoots at a jump. */
  private void addInitial(Spaces spaces, ScalarField initial, int at) {
    LagrangeShape lattice =
        new LagrangeShape(
            spaces.mesh().dimension(), initial.isConstant() ? 1 : 2 * spaces.layout().order());
    double[][] points =
        IntStream.range(0, lattice.size()).mapToObj(lattice::point).toArray(double[][]::new);
    CellGeometry geometry = new CellGeometry(spaces.mesh().dimension());
    MapPoint map = new MapPoint();
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      MeshGeometry.place(spaces.mesh(), cell, geometry).updateMap();
      for (double[] point : points) {
        double value = initial.at(map.moveTo(geometry, point).place());
        bounds[at] = -value > bounds[at] ? -value : bounds[at];
        bounds[at + 1] = value > bounds[at + 1] ? value : bounds[at + 1];
      }
    }
  }

  /** Takes a step's scalars, and lets them stand for the run so far. */
  void add(Scalars scalars) {
    double[] own = scalars.extremes();
    for (int k = 0; k < own.length; k++) {
      bounds[k] = Math.max(bounds[k], own[k]);
    }
    scalars.standFor(bounds.clone());
    for (int s = 0; s < scalars.count(); s++) {
      ScalarError error = scalars.errors().get(s);
      energies[3 * s] = Math.max(energies[3 * s], error.energy());
      energies[3 * s + 1] = Math.max(energies[3 * s + 1], error.reference());
      energies[3 * s + 2] = Math.max(energies[3 * s + 2], error.noise());
      error.standFor(
          energies[3 * s] > energies[3 * s + 2] ? energies[3 * s] : 0, energies[3 * s + 1]);
    }
  }

  void keep(Ledger ledger) {
    if (bounds.length > 0) {
      bounds = ledger.numbers(bounds);
      energies = ledger.numbers(energies);
    }
  }
}
