package dev.solenoid.notes;

import dev.solenoid.assembly.ScalarField;

/**
 * A field along one spoke, at nine equally spaced points. Their eighth difference is the roughness.
 * When the segment is halved, it falls 256 times for a smooth field and twice for a kink, but at a
 * jump it stays between 1 and 35 times the jump, whatever smooth field lies beneath.
 */
final class Transect {
  private static final double[] STENCIL = {1, -8, 28, -56, 70, -56, 28, -8, 1};
  private static final int STEPS = STENCIL.length - 1;
  private static final double MOST_PER_JUMP = 50;

  // Counts of halvings: after which noise is ruled out, a smooth field has faded, and a jump is
  // measured.
  private static final int SUSPECTED = 2;
  private static final int FADED = 8;
  private static final int ISOLATED = 28;

  // A short piece of the spoke at no special place, on which only noise is rough.
  private static final double QUIET_START = 0.3719;
  private static final double QUIET_LENGTH = 1e-3;
  private static final double ABOVE_NOISE = 100;

  private final Spokes spokes;
  private final double[] values = new double[STEPS + 1];
  private final double[] halves = new double[2 * STEPS + 1];
  private ScalarField field = ScalarField.constant(0);
  private int corner;

  Transect(Spokes spokes) {
    this.spokes = spokes;
  }

  /** Samples a spoke; returns whether all values are finite. */
  boolean sample(ScalarField newField, int newCorner) {
    field = newField;
    corner = newCorner;
    for (int i = 0; i <= STEPS; i++) {
      values[i] = at((double) i / STEPS);
    }
    return Double.isFinite(roughness());
  }

  /** The value at a multiple of the arm. */
  double at(double t) {
    double[] centre = spokes.centre();
    double[] arm = spokes.arm(corner);
    return field.at(centre[0] + t * arm[0], centre[1] + t * arm[1], centre[2] + t * arm[2]);
  }

  double least() {
    double least = values[0];
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  double greatest() {
    double greatest = values[0];
    for (double value : values) {
      greatest = value > greatest ? value : greatest;
    }
    return greatest;
  }

  double roughness() {
    return roughness(values, 0);
  }

  /** Whether a roughness may be no more than the round-off in the field's formula. */
  boolean isNoise(double roughness) {
    double[] quiet = new double[STEPS + 1];
    for (int i = 0; i <= STEPS; i++) {
      quiet[i] = at(QUIET_START + QUIET_LENGTH * i / STEPS);
    }
    return !(roughness > ABOVE_NOISE * roughness(quiet, 0));
  }

  /** The size of a jump above a floor, or 0. Follows the rougher half, again and again. */
  double jump(double floor) {
    double roughness = roughness();
    double faded = 0;
    double start = 0;
    double length = 1;
    System.arraycopy(values, 0, halves, 0, STEPS + 1);
    for (int halvings = 0; halvings < ISOLATED; halvings++) {
      if (!(roughness > floor) || (halvings == SUSPECTED && isNoise(roughness))) {
        return 0;
      }
      faded = halvings == FADED ? roughness : faded;
      length /= 2;
      for (int i = 2 * STEPS; i > 0; i--) {
        halves[i] = i % 2 == 0 ? halves[i / 2] : at(start + length * i / STEPS);
      }
      if (roughness(halves, STEPS) > roughness(halves, 0)) {
        System.arraycopy(halves, STEPS, halves, 0, STEPS + 1);
        start += length;
      }
      roughness = roughness(halves, 0);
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
