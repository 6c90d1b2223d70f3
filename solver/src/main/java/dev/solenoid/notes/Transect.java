package dev.solenoid.notes;

import dev.solenoid.problem.ScalarField;

/**
 * A field along its roughest spoke, at nine equally spaced points. Their eighth difference is the
 * roughness. When the segment is halved, it falls 256 times for a smooth field and twice for a
 * kink, but at a jump it stays between 1 and 35 times the jump, whatever smooth field lies beneath.
 */
final class Transect {
  private static final double[] STENCIL = {1, -8, 28, -56, 70, -56, 28, -8, 1};
  private static final int STEPS = STENCIL.length - 1;
  private static final double MOST_PER_JUMP = 50;

  /** Round-off is rough in both halves, again and again; a jump lies in just one. */
  private static final int MOST_DRAWS = 4;

  // Counts of halvings: after which a smooth field has faded, and after which a jump is measured.
  private static final int FADED = 8;
  private static final int ISOLATED = 28;

  // A short piece of the spoke at no special place, on which only noise is rough.
  private static final double QUIET_START = 0.3719;
  private static final double QUIET_STEP = 1e-5;
  private static final int QUIET_POINTS = 40;
  private static final double ABOVE_NOISE = 100;

  private final Spokes spokes;
  private final double[] values = new double[STEPS + 1];
  private final double[] trial = new double[STEPS + 1];
  private final double[] halves = new double[2 * STEPS + 1];
  private ScalarField field = ScalarField.constant(0);
  private int corner;
  private double least;
  private double greatest;

  Transect(Spokes spokes) {
    this.spokes = spokes;
  }

  /** Samples all spokes, and stays on the roughest; returns whether any has only finite values. */
  boolean sample(ScalarField newField) {
    field = newField;
    least = Double.POSITIVE_INFINITY;
    greatest = Double.NEGATIVE_INFINITY;
    trial[0] = field.at(spokes.centre());
    int roughest = -1;
    for (corner = 0; corner < spokes.count(); corner++) {
      for (int i = 1; i <= STEPS; i++) {
        trial[i] = at((double) i / STEPS);
      }
      double roughness = roughness(trial, 0);
      if (Double.isFinite(roughness)) {
        for (double value : trial) {
          least = value < least ? value : least;
          greatest = value > greatest ? value : greatest;
        }
        if (roughest < 0 || roughness > roughness()) {
          roughest = corner;
          System.arraycopy(trial, 0, values, 0, STEPS + 1);
        }
      }
    }
    corner = roughest;
    return roughest >= 0;
  }

  /** The value at a multiple of the arm. */
  double at(double t) {
    return spokes.valueAt(field, corner, t);
  }

  /** What a method loses along the whole median of the present spoke. */
  LineFit.Loss alongMedian(LineFit fit) {
    double back = spokes.backwards();
    return fit.of(t -> at(back + t * (1 - back)));
  }

  /** The least value on all spokes. */
  double least() {
    return least;
  }

  /** The greatest value on all spokes. */
  double greatest() {
    return greatest;
  }

  double roughness() {
    return roughness(values, 0);
  }

  /** Whether the roughness may be no more than the round-off in the field's formula. */
  boolean isNoise() {
    double[] quiet = new double[QUIET_POINTS];
    double noise = 0;
    for (int i = 0; i < quiet.length; i++) {
      quiet[i] = at(QUIET_START + QUIET_STEP * i);
      noise = i < STEPS ? 0 : Math.max(noise, roughness(quiet, i - STEPS));
    }
    return !(roughness() > ABOVE_NOISE * noise);
  }

  /** The size of a jump above a floor, or 0. Follows the rougher half, again and again. */
  double jump(double floor) {
    double roughness = roughness();
    double faded = 0;
    double start = 0;
    double length = 1;
    int draws = 0;
    System.arraycopy(values, 0, halves, 0, STEPS + 1);
    for (int halvings = 0; halvings < ISOLATED; halvings++) {
      if (!(roughness > floor) || draws > MOST_DRAWS) {
        return 0;
      }
      faded = halvings == FADED ? roughness : faded;
      length /= 2;
      for (int i = 2 * STEPS; i > 0; i--) {
        halves[i] = i % 2 == 0 ? halves[i / 2] : at(start + length * i / STEPS);
      }
      double first = roughness(halves, 0);
      double second = roughness(halves, STEPS);
      if (second > first) {
        System.arraycopy(halves, STEPS, halves, 0, STEPS + 1);
        start += length;
      }
      roughness = Math.max(first, second);
      draws += MOST_PER_JUMP * Math.min(first, second) > roughness ? 1 : 0;
    }
    double jump = 0;
    for (int i = 0; i < STEPS; i++) {
      jump = Math.max(jump, Math.abs(halves[i + 1] - halves[i]));
    }
    return jump > floor && Double.isFinite(jump) && MOST_PER_JUMP * jump > faded ? jump : 0;
  }

  private static double roughness(double[] samples, int first) {
    double sum = 0;
    for (int i = 1; i <= STEPS; i++) {
      sum += STENCIL[i] * (samples[first + i] - samples[first]);
    }
    return Math.abs(sum);
  }
}
