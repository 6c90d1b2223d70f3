package dev.solenoid.direct;

import dev.solenoid.linalg.BlockPattern;
import java.util.BitSet;

/**
 * How a sparse symmetric matrix of square blocks is factorised, in the order of its rows.
 *
 * @param upper the {@linkplain BlockGraph#factorPattern pattern of the factor}
 * @param negative the rows whose pivots are negative definite, as a saddle point's multipliers' are
 * @param wanted the rows that can have a load, and whose solution is read
 */
public record Elimination(BlockPattern upper, BitSet negative, BitSet wanted) {
  /** For a positive definite matrix and any load. */
  public static Elimination definite(BlockPattern upper) {
    BitSet all = new BitSet();
    all.set(0, upper.rows());
    return new Elimination(upper, new BitSet(), all);
  }

  /** The blocks of the factor that are kept, with those on the diagonal. */
  public long keptBlocks() {
    return visited().stream().mapToLong(row -> 1L + upper.length(row)).sum();
  }

  /** The rows that a solve has to visit: the wanted ones, and their ancestors. */
  BitSet visited() {
    BitSet visited = (BitSet) wanted.clone();
    for (int row = visited.nextSetBit(0); row >= 0; row = visited.nextSetBit(row + 1)) {
      if (upper.length(row) > 0) {
        visited.set(upper.column()[upper.rowStart()[row]]);
      }
    }
    return visited;
  }
}
