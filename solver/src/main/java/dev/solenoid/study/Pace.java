package dev.solenoid.study;

/**
 * Decides how far each round of an {@link Adaptation} goes, and which get error bars. Their second
 * solve costs more than the rest of a round, so between two of those the bars are taken to follow
 * the sum of the cells' errors. That falls as a power of the cells. Nothing here is collective.
 */
final class Pace {
  /** By dimension, the least growth of the cells, which bounds the cost of all earlier rounds. */
  private static final double[] LEAST_GROWTH = {0, 0, 1.3, 1.7};

  /** The least growth when the target is near, and the most at any time. */
  private static final double LAST_GROWTH = 1.15;

  private static final double MOST_GROWTH = 4;

  /** A round aims this far below the target, since one that just misses it costs two. */
  private static final double AIM = 0.9;

  /** The bars are measured again after so much growth, or its square if the target is near. */
  private static final double CHECKED_GROWTH = 4;

  private final int dimension;
  private double cells;
  private double errors;

  /** The power of the cells that the errors fall with. */
  private double rate;

  /** The bars over what they may be, for each unit of the cells' errors. */
  private double ratio;

  private double checkedCells;
  private double meshError;

  /** The share of the errors that the next round should leave. */
  private double left = Double.NaN;

  Pace(int dimension, int order) {
    this.dimension = dimension;
    rate = (double) order / dimension;
  }

  /** Takes a new round's cells, and the sum of their errors. */
  void advance(long newCells, double newErrors, double newMeshError) {
    meshError = newMeshError;
    if (errors > 0 && newErrors > 0) {
      double seen = Math.log(errors / newErrors) / Math.log((double) newCells / cells);
      rate = Math.max(1.0 / dimension, (rate + seen) / 2);
    }
    cells = (double) newCells;
    errors = newErrors;
  }

  /** Takes the present round's bars, over what they may be. */
  void calibrate(double excess) {
    ratio = excess / Math.max(errors, Double.MIN_NORMAL);
    checkedCells = cells;
  }

  boolean expectsTarget() {
    return ratio * errors <= 1;
  }

  boolean needsCheck() {
    return expectsTarget()
        || cells
            >= CHECKED_GROWTH
                * checkedCells
                * (neededGrowth() >= CHECKED_GROWTH ? 1 : CHECKED_GROWTH);
  }

  private double neededGrowth() {
    return Math.pow(ratio * errors / AIM, 1 / rate);
  }

  /**
   * The factor on the cells for the next round, given that which the bulk of the error asks for.
   */
  double growth(double ofBulk) {
    double usual = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH[dimension], ofBulk));
    double needed = Math.max(LAST_GROWTH, neededGrowth());
    // Two equal steps beat a long one and a short one.
    return needed <= LAST_GROWTH * usual ? needed : Math.min(usual, Math.sqrt(needed));
  }

  /** Takes the next round's cells, and returns whether they should meet the target. */
  boolean plan(long nextCells) {
    left = Math.pow((double) nextCells / cells, -rate);
    return ratio * errors * left <= 1;
  }

  /** That of the planned round. */
  double expectedMeshError() {
    return left * meshError;
  }

  /** Whether the planned round should meet the target, also by the mesh error that it has. */
  boolean wasMeantToArrive(double itsMeshError) {
    return ratio * errors * Math.max(left, itsMeshError / meshError) <= 1;
  }
}
