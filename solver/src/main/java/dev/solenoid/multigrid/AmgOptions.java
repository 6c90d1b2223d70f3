package dev.solenoid.multigrid;

/**
 * The settings of smoothed aggregation.
 *
 * @param smoothingSteps sweeps before and after each coarse correction
 * @param coarseCycles cycles on each level between the finest and the coarsest: 1 is a V-cycle, 2 a
 *     W-cycle
 * @param strengthThreshold two nodes are neighbours when the root mean square singular value of
 *     their block in the normalized matrix is above this
 * @param coarsestUnknowns a level with at most this many coupled unknowns is solved directly
 * @param nodesPerRank ranks pool their coarse nodes until one of them holds about this many
 */
public record AmgOptions(
    int smoothingSteps,
    int coarseCycles,
    double strengthThreshold,
    int coarsestUnknowns,
    int nodesPerRank) {

  public static final AmgOptions DEFAULT = new AmgOptions(2, 2, 0.03, 500, 200);

  /** Rejects settings that cannot work. */
  public AmgOptions {
    if (smoothingSteps < 1 || coarseCycles < 1 || coarsestUnknowns < 1 || nodesPerRank < 1) {
      throw new IllegalArgumentException("the counts in the AMG options must be positive");
    }
    if (!(strengthThreshold >= 0 && strengthThreshold < 1)) {
      throw new IllegalArgumentException(
          "the strength threshold must be in [0, 1), not " + strengthThreshold);
    }
  }

  /** These options with another number of sweeps and of coarse cycles. */
  public AmgOptions withCycle(int steps, int cycles) {
    return new AmgOptions(steps, cycles, strengthThreshold, coarsestUnknowns, nodesPerRank);
  }
}
