package dev.solenoid.multigrid;

import dev.solenoid.direct.BlockGraph;
import dev.solenoid.direct.UpperRows;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.linalg.Panels;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

/** Some local rows of a matrix, to be solved for together, in an order that makes little fill. */
public final class Patch {
  private final IntFunction<BlockPattern> patternOf;
  private final int[] rows;
  private final Int2IntOpenHashMap position = new Int2IntOpenHashMap();
  private final BlockPattern fill;

  /** Takes the pattern that has each row, or at least its lower part, and distinct rows. */
  public Patch(IntFunction<BlockPattern> patternOf, int[] members) {
    this.patternOf = patternOf;
    rows = members.clone();
    position.defaultReturnValue(-1);
    int[] order = numberedGraph().minimumDegreeOrder();
    Arrays.setAll(rows, i -> members[order[i]]);
    fill = numberedGraph().factorPattern();
  }

  private BlockGraph numberedGraph() {
    for (int i = 0; i < rows.length; i++) {
      position.put(rows[i], i);
    }
    BlockGraph graph = new BlockGraph(rows.length);
    link(graph, i -> i);
    return graph;
  }

  /** The rows, in the order of elimination. */
  public int[] rows() {
    return rows;
  }

  /** A row's place in that order, or -1. */
  public int position(int row) {
    return position.get(row);
  }

  /** The blocks above the factor's diagonal. */
  public BlockPattern fill() {
    return fill;
  }

  /** Enters the patch's blocks in the graph of a matrix that has them at the given places. */
  public void link(BlockGraph graph, IntUnaryOperator place) {
    for (int i = 0; i < rows.length; i++) {
      BlockPattern lower = patternOf.apply(rows[i]);
      for (int k = lower.rowStart()[rows[i]]; k < lower.rowStart()[rows[i] + 1]; k++) {
        int j = position(lower.column()[k]);
        if (j >= 0) {
          graph.link(place.applyAsInt(i), place.applyAsInt(j));
        }
      }
    }
  }

  /** Copies the blocks to such a matrix, through a {@link LocalMatrix#newPanel}. */
  public void write(LocalMatrix matrix, UpperRows target, IntUnaryOperator place, Dense room) {
    int size = room.rows();
    for (int i = 0; i < rows.length; i++) {
      int at = place.applyAsInt(i);
      target.block(at, at).setIdentity();
      Panels lower = matrix.lower(rows[i]);
      Dense panel = lower.read(rows[i], room);
      for (int slot = 0; slot < lower.pattern().length(rows[i]); slot++) {
        int j = position(lower.pattern().column()[lower.pattern().rowStart()[rows[i]] + slot]);
        if (j >= 0) {
          target.block(at, place.applyAsInt(j)).copyFrom(panel.part(0, slot * size, size, size));
        }
      }
    }
  }
}
