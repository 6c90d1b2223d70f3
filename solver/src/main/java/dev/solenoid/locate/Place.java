package dev.solenoid.locate;

/**
 * Where a probe takes its value. Of several places, the best is the nearest, then that on the
 * largest facet, then that with the least key: the same on any number of ranks.
 *
 * @param reference the coordinates in the local cell
 * @param distance how far the probe is from here
 * @param facetSize the longest edge of the facet here, before any refinement; or {@link #IN_A_CELL}
 * @param key the cell's number in the whole mesh
 */
public record Place(int cell, double[] reference, double distance, double facetSize, long key) {
  static final int DISTANCE = 0;
  static final int SIZE = 1;
  static final int KEY = 2;
  static final int CRITERIA = 3;

  static final double IN_A_CELL = Double.MAX_VALUE;

  /** A curved wall lies well within this share of a facet's size from it. */
  private static final double REACH = 0.25;

  /** Less is better, and an earlier criterion counts more. */
  double criterion(int index) {
    return index == DISTANCE ? distance : index == SIZE ? -facetSize : (double) key;
  }

  public boolean isBetterThan(Place other) {
    for (int index = 0; index < CRITERIA; index++) {
      if (criterion(index) != other.criterion(index)) {
        return criterion(index) < other.criterion(index);
      }
    }
    return false;
  }

  /** Whether a probe is near enough to take the value here. */
  public static boolean reaches(double distance, double facetSize) {
    return distance < REACH * facetSize;
  }
}
