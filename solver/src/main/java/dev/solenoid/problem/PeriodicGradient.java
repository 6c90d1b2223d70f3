package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Period;
import dev.solenoid.mesh.PeriodLattice;
import dev.solenoid.mesh.Triples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Sets the slope of the {@link Hydrostatics} along the periods, so that it has their drops. */
final class PeriodicGradient {
  /** Translations, and then drops, that follow from others to this share are dependent. */
  private static final double DEPENDENT = 1e-6;

  private PeriodicGradient() {}

  /**
   * Changes each part's gradient {@code g} as little as gives {@code g . t} the drop of each of its
   * translations {@code t}. Collective.
   */
  static void impose(StokesProblem problem, Parts parts, double[] gradients) {
    DistributedMesh mesh = problem.mesh();
    int d = mesh.dimension();
    List<Period> periods = mesh.periods();
    if (periods.isEmpty()) {
      return;
    }
    double[] touched = new double[parts.count() * periods.size()];
    for (int i = 0; i < periods.size(); i++) {
      for (int side : mesh.boundaryFacets(periods.get(i).name())) {
        touched[parts.ofFacet(side) * periods.size() + i] = 1;
      }
    }
    parts.max(touched);
    for (int part = 0; part < parts.count(); part++) {
      double[] gradient = Arrays.copyOf(Arrays.copyOfRange(gradients, part * d, (part + 1) * d), 3);
      List<double[]> earlier = new ArrayList<>();
      double force = Triples.length(gradient);
      for (int i = 0; i < periods.size(); i++) {
        if (touched[part * periods.size() + i] > 0) {
          meet(periods.get(i), problem.pressureDrops()[i], earlier, force, gradient);
        }
      }
      System.arraycopy(gradient, 0, gradients, part * d, d);
    }
  }

  /** {@code force} is the first length of the gradient, whose round-off may be all that is left. */
  private static void meet(
      Period period, double drop, List<double[]> earlier, double force, double[] gradient) {
    double[] step = period.translation();
    double[] rest = new PeriodLattice(earlier).across(step);
    double missing = drop - Triples.dot(gradient, step);
    if (Triples.length(rest) > DEPENDENT * Triples.length(step)) {
      double reach = Triples.dot(rest, step);
      Arrays.setAll(gradient, x -> gradient[x] + missing * (rest[x] / reach));
      earlier.add(step);
    } else if (Math.abs(missing)
        > DEPENDENT
            * (Math.abs(drop)
                + (Triples.length(gradient) + DEPENDENT * force) * Triples.length(step))) {
      throw new InputException(
          "boundary.%s.pressure_drop is %s, but the other periodic boundaries of the same fluid make it %s. Give it that value, or drive the flow by fluid.force."
              .formatted(period.name(), Wording.number(drop), Wording.number(drop - missing)));
    }
  }
}
