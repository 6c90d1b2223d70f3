package dev.solenoid.assembly;

import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/**
 * The rows {@code [q' -1/R]} of the {@link Outlets}, with {@code q' u} the outflow, in the basis of
 * the {@link CondensedSystem}. That makes {@code q' q + 1 / R} one. The products are collective,
 * and take vectors of either precision.
 */
public final class OutletRows {
  private final Outlets outlets;
  private final int size;

  /** For each outlet, a block of {@code q} for each of its facets. */
  private final double[][] rows;

  private final double[] scales;
  private final double[] exchanged;

  /** Collective. */
  OutletRows(Spaces spaces, BlockScaling scaling) {
    outlets = spaces.outlets();
    size = spaces.layout().blockSize();
    rows = new double[outlets.count()][];
    scales = new double[rows.length];
    exchanged = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      Outlets.Outlet outlet = outlets.get(i);
      rows[i] = new double[outlet.facets().length * size];
      Arrays.setAll(
          rows[i],
          k -> outlet.outflows()[k / size] * scaling.entry(outlet.facets()[k / size], k % size, 0));
      scales[i] = Arrays.stream(rows[i]).map(entry -> entry * entry).sum();
    }
    outlets.sum(scales);
    for (int i = 0; i < rows.length; i++) {
      scales[i] = 1 / Math.sqrt(scales[i] + 1 / outlets.resistances()[i]);
      for (int k = 0; k < rows[i].length; k++) {
        rows[i][k] *= scales[i];
      }
    }
  }

  /** The physical pressure for a unit of an outlet's unknown. Not collective. */
  public double scale(int outlet) {
    return scales[outlet];
  }

  /** {@code 1 / R}. Not collective. */
  public double conductance(int outlet) {
    return scales[outlet] * (scales[outlet] / outlets.resistances()[outlet]);
  }

  /** Adds {@code q' velocity} to the outlets' places among some pressures. */
  public void addOutflows(WorkVector velocity, WorkVector pressures) {
    for (int i = 0; i < rows.length; i++) {
      int[] facets = outlets.get(i).facets();
      exchanged[i] = 0;
      for (int k = 0; k < rows[i].length; k++) {
        exchanged[i] += rows[i][k] * velocity.get(facets[k / size] * size + k % size);
      }
    }
    outlets.sum(exchanged);
    for (int i = 0; i < outlets.owned(); i++) {
      pressures.add(outlets.place(i), exchanged[i]);
    }
  }

  /** Adds a multiple of {@code q P} to a velocity's load. */
  public void addLoads(double factor, WorkVector pressures, WorkVector load) {
    for (int i = 0; i < rows.length; i++) {
      exchanged[i] = i < outlets.owned() ? factor * pressures.get(outlets.place(i)) : 0;
    }
    outlets.sum(exchanged);
    for (int i = 0; i < rows.length; i++) {
      int[] facets = outlets.get(i).facets();
      for (int k = 0; k < rows[i].length; k++) {
        load.add(facets[k / size] * size + k % size, rows[i][k] * exchanged[i]);
      }
    }
  }
}
