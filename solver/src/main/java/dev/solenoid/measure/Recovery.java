package dev.solenoid.measure;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Layout;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PointSet;
import dev.solenoid.flow.Accuracy;
import dev.solenoid.flow.Solved;
import dev.solenoid.linalg.Dense;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Hydrostatics;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.BitSet;

/** Turns a state into a solution, and puts the hydrostatic pressure back. */
public final class Recovery {
  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final Hydrostatics hydrostatics;
  private final CellGeometry geometry;
  private final CellField pressure;

  /** What gives the pressure mean zero on each enclosed part. */
  private final double[] shifts;

  private Recovery(Discretisation discretisation, State state) {
    spaces = discretisation.spaces();
    mesh = spaces.mesh();
    layout = spaces.layout();
    hydrostatics = discretisation.load().hydrostatics();
    geometry = new CellGeometry(mesh.dimension());
    pressure = new CellField(1, layout.pressureModes(), state.unknowns().pressures().clone());
    shifts = new double[spaces.parts().count()];
  }

  /** Collective. */
  public static Solution recover(Discretisation stated, Solved solved) {
    Discretisation discretisation =
        new Discretisation(stated.problem(), solved.physics(), stated.load());
    Accuracy accuracy = solved.accuracy();
    BitSet atRest = new BitSet();
    double dissipation = 0;
    for (int part = 0; part < accuracy.parts(); part++) {
      atRest.set(part, accuracy.isAtRest(part));
      dissipation += atRest.get(part) ? 0 : accuracy.balance().dissipation(part);
    }
    solved.state().stop(atRest::get);
    for (int cell = 0; !atRest.isEmpty() && cell < stated.mesh().cellCount(); cell++) {
      if (atRest.get(stated.mesh().component(cell))) {
        solved.mismatch().clear(cell);
      }
    }
    Recovery recovery = new Recovery(discretisation, solved.state());
    Fields fields = new Fields(discretisation.physics(), solved.state(), recovery.pressure);
    recovery.restorePressure(new CellValues(discretisation, fields));

    Tractions tractions = Tractions.of(discretisation, solved.forces(), recovery.shifts, fields);
    return new Solution(
        discretisation,
        solved.convergence(),
        fields,
        solved.streamFunction(),
        tractions,
        solved.mismatch(),
        dissipation);
  }

  private void restorePressure(CellValues values) {
    Parts parts = spaces.parts();
    PointSet<CellPoint> rule =
        CellPoint.rule(
            spaces, shape -> Math.max(layout.order() - 1, shape) + mesh.dimension() * (shape - 1));
    // The true volume of each enclosed part, over its straight one.
    double[] volumes = new double[parts.count()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = mesh.component(cell);
      addHydrostatics(cell, part);
      if (spaces.isEnclosed(part)) {
        values.moveTo(cell);
        for (CellPoint point : values.points(rule)) {
          double share = values.weight(point) / parts.volume(part);
          volumes[part] += share;
          shifts[part] -= share * values.pressure(point);
        }
      }
    }
    parts.sum(volumes);
    parts.sum(shifts);
    Arrays.setAll(shifts, part -> spaces.isEnclosed(part) ? shifts[part] / volumes[part] : 0);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      pressure.on(cell).add(0, 0, shifts[mesh.component(cell)]);
    }
  }

  private void addHydrostatics(int cell, int part) {
    Dense hats = spaces.reference().barycentricModes();
    Dense modes = pressure.on(cell);
    MeshGeometry.place(mesh, cell, geometry);
    double first = hydrostatics.at(part, geometry.corner(0));
    for (int corner = 1; corner < layout.facets(); corner++) {
      double rise = hydrostatics.at(part, geometry.corner(corner)) - first;
      for (int mode = 0; mode < Math.min(hats.columns(), modes.columns()); mode++) {
        modes.add(0, mode, rise * hats.get(corner, mode));
      }
    }
    modes.add(0, 0, first);
  }
}
