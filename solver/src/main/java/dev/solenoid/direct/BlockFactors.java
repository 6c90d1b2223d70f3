package dev.solenoid.direct;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The factors {@code K = U' S U} of many small sparse matrices on one rank, with {@code U} upper
 * triangular and {@code S} the signs of the pivots. They are computed in double precision and
 * stored as {@link Panels}, so a solve runs in the kernels of the sweeps. The diagonal blocks of
 * {@code U} are stored inverted. An instance belongs to one thread.
 */
public final class BlockFactors {
  /** Writes the entries of one of the matrices. */
  @FunctionalInterface
  public interface Entries {
    void write(int which, UpperRows matrix);
  }

  private final int size;
  private final int[] firstRow;
  private final BitSet negative = new BitSet();
  private final Panels pivots;
  private final Panels upper;
  private final WorkVector vector;
  private final WorkVector halfway;

  /** Factorises the matrices, one after the other in a workspace. */
  public BlockFactors(
      Precision precision, UpperRows matrix, List<Elimination> plans, Entries entries) {
    size = matrix.size();
    firstRow = new int[plans.size() + 1];
    int longest = 0;
    for (int which = 0; which < plans.size(); which++) {
      firstRow[which + 1] = firstRow[which] + plans.get(which).upper().rows();
      longest = Math.max(longest, plans.get(which).upper().rows());
    }
    vector = WorkVector.zeros(precision, (long) longest * size);
    halfway = WorkVector.zeros(precision, (long) longest * size);
    int[] diagonal = new int[firstRow[plans.size()]];
    upper = new Panels(precision, size, size, stack(plans, diagonal));
    pivots = new Panels(precision, size, size, BlockPattern.ofTable(diagonal, 1));
    matrix.reserve(plans);
    for (int which = 0; which < plans.size(); which++) {
      matrix.reset(plans.get(which).upper());
      entries.write(which, matrix);
      factor(matrix, plans.get(which), firstRow[which]);
    }
  }

  /** The visited rows of all plans, each with its own numbers for the columns. */
  private static BlockPattern stack(List<Elimination> plans, int[] diagonal) {
    int[] rowStart = new int[diagonal.length + 1];
    IntArrayList column = new IntArrayList();
    int next = 0;
    for (Elimination plan : plans) {
      BlockPattern own = plan.upper();
      BitSet visited = plan.visited();
      for (int row = 0; row < own.rows(); row++) {
        if (visited.get(row)) {
          column.addElements(column.size(), own.column(), own.rowStart()[row], own.length(row));
        }
        diagonal[next++] = visited.get(row) ? row : -1;
        rowStart[next] = column.size();
      }
    }
    return new BlockPattern(rowStart, column.toIntArray());
  }

  private void factor(UpperRows matrix, Elimination plan, int first) {
    for (int row = 0; row < plan.upper().rows(); row++) {
      negative.set(first + row, plan.negative().get(row));
      matrix.eliminate(row, plan.negative().get(row));
      if (!pivots.isEmpty(first + row)) {
        pivots.write(first + row, matrix.pivotInverse(row));
      }
      if (!upper.isEmpty(first + row)) {
        upper.write(first + row, matrix.upperBlocks(row));
      }
    }
  }

  /** Where {@link #solve} finds the load, and leaves the solution. */
  public WorkVector vector() {
    return vector;
  }

  /** The unknowns of one of the matrices. */
  public int unknowns(int which) {
    return (firstRow[which + 1] - firstRow[which]) * size;
  }

  /** Solves with one of the matrices. */
  public void solve(int which) {
    int first = firstRow[which];
    int rows = firstRow[which + 1] - first;
    halfway.clear(0, rows * size);
    for (int row = 0; row < rows; row++) {
      pivots.addRowProduct(first + row, 1, vector, halfway, row * size);
      upper.addTransposedRowProduct(first + row, -1, halfway, row * size, vector);
    }
    vector.clear(0, rows * size);
    for (int row = rows - 1; row >= 0; row--) {
      int sign = negative.get(first + row) ? -1 : 1;
      upper.addRowProduct(first + row, -sign, vector, halfway, row * size);
      pivots.addTransposedRowProduct(first + row, sign, halfway, row * size, vector);
    }
  }
}
