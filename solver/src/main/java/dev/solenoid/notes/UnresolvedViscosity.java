package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.ScalarField;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Notes on a viscosity that is far from constant within cells, which each take one value. */
final class UnresolvedViscosity {
  /** This ratio within a cell puts an error of a few percent of the stress into the pressure. */
  private static final double MOST_RATIO = 1.25;

  private static final double LEAST_JUMP = 0.01;

  private UnresolvedViscosity() {}

  /** Collective. */
  static List<String> notes(DistributedMesh mesh, IntFunction<ScalarField> viscosityOfCell) {
    Spokes spokes = Spokes.ofCells(mesh);
    Transect transect = new Transect(spokes);
    Findings jumps = new Findings();
    Findings slopes = new Findings();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      ScalarField field = viscosityOfCell.apply(cell);
      if (field.isConstant()) {
        continue;
      }
      spokes.moveTo(cell);
      if (transect.sample(field.unchecked())) {
        // Only the centre's value has to be positive.
        double least = transect.least() > 0 ? transect.least() : transect.at(0);
        double ratio = transect.greatest() / least;
        if (transect.jump(LEAST_JUMP * least) > 0) {
          jumps.add(ratio, spokes.centre());
        } else if (ratio > MOST_RATIO) {
          slopes.add(ratio, spokes.centre());
        }
      }
    }
    List<String> notes = new ArrayList<>();
    jumps
        .total(mesh)
        .map(
            found ->
                finding("jumps inside", found)
                    + " The mesh should follow the interface, so that the jump lies between cells; on a curved one, give the viscosity by cell group.")
        .ifPresent(notes::add);
    slopes
        .total(mesh)
        .map(
            found ->
                finding("varies within", found)
                    + " So a finer mesh helps, where a higher order does not.")
        .ifPresent(notes::add);
    return notes;
  }

  private static String finding(String verb, Findings.Total found) {
    return "The viscosity %s %s, by a factor of up to %s near %s, but each cell takes only the value at its centre."
        .formatted(
            verb,
            Wording.count(found.count(), "cell"),
            Phrases.rounded(found.size(), 3),
            found.place());
  }
}
