package dev.solenoid.mesh.io;

import java.util.BitSet;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Checks that cells of higher order start with their corners, as every format demands. */
final class CornersFirst {
  /** A node is midway between two others within this share of their distance. */
  private static final double MIDWAY = 1e-5;

  private CornersFirst() {}

  /**
   * A cell that does not, if most do not. A few may look so in a sound file, beside hanging nodes.
   *
   * @param positions three numbers for each node
   * @param nodes all those of each cell
   */
  static OptionalInt offender(double[] positions, Elements cells, int[][] nodes) {
    BitSet corners = new BitSet();
    IntStream.of(cells.corners()).forEach(corners::set);
    int[] higher =
        IntStream.range(0, nodes.length)
            .filter(cell -> nodes[cell].length > cells.shapes().get(cell).corners)
            .filter(cell -> !HigherNodes.repeats(nodes[cell]))
            .toArray();
    int[] offenders =
        IntStream.of(higher)
            .filter(
                cell ->
                    IntStream.of(nodes[cell])
                            .skip(cells.shapes().get(cell).corners)
                            .anyMatch(node -> node >= 0 && corners.get(node))
                        || hasOneMidway(positions, cells.cornersOf(cell)))
            .toArray();
    return 2 * offenders.length > higher.length
        ? OptionalInt.of(offenders[0])
        : OptionalInt.empty();
  }

  private static boolean hasOneMidway(double[] positions, int[] corners) {
    for (int first = 0; first < corners.length; first++) {
      for (int last = 0; last < first; last++) {
        for (int middle : corners) {
          if (isMidway(positions, corners[first], middle, corners[last])) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean isMidway(double[] positions, int first, int middle, int last) {
    double length = 0;
    double miss = 0;
    for (int x = 0; x < 3; x++) {
      double whole = positions[3 * last + x] - positions[3 * first + x];
      length += Math.abs(whole);
      miss += Math.abs(positions[3 * middle + x] - positions[3 * first + x] - whole / 2);
    }
    return miss < MIDWAY * length;
  }
}
