package dev.solenoid.multigrid;

/**
 * The settings of smoothed aggregation.
 *
 * @param relaxation the smoother of each level but the last
 * @param strengthThreshold two nodes are neighbours when the root mean square singular value of
 *     their block in the normalized matrix is above this
 * @param coarsestUnknowns a level with at most this many coupled unknowns is solved directly
 * @param nodesPerRank ranks pool their coarse nodes until one of them holds about this many
 */
public record AmgOptions(
    Smoother.Factory relaxation, double strengthThreshold, int coarsestUnknowns, int nodesPerRank) {

  public static final AmgOptions DEFAULT = new AmgOptions(PostSmoother.sweeps(2), 0.03, 500, 200);

  /** Rejects settings that cannot work. */
  public AmgOptions {
    if (coarsestUnknowns < 1 || nodesPerRank < 1) {
      throw new IllegalArgumentException("the counts in the AMG options must be positive");
    }
    if (!(strengthThreshold >= 0 && strengthThreshold < 1)) {
      throw new IllegalArgumentException(
          "the strength threshold must be in [0, 1), not " + strengthThreshold);
    }
  }
}
