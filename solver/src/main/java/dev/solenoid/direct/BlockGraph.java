package dev.solenoid.direct;

import dev.solenoid.linalg.BlockPattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/** Which blocks of a symmetric matrix are coupled. It suits a few thousand blocks. */
public final class BlockGraph {
  private final BitSet[] links;

  public BlockGraph(int blocks) {
    links = new BitSet[blocks];
    Arrays.setAll(links, block -> new BitSet(blocks));
  }

  public void link(int first, int second) {
    if (first != second) {
      links[first].set(second);
      links[second].set(first);
    }
  }

  /** The blocks in an order of elimination that makes little fill. Uses up the graph. */
  public int[] minimumDegreeOrder() {
    int[] degree = Arrays.stream(links).mapToInt(BitSet::cardinality).toArray();
    int[] order = new int[links.length];
    for (int step = 0; step < order.length; step++) {
      int pivot = least(degree);
      order[step] = pivot;
      degree[pivot] = Integer.MAX_VALUE;
      BitSet clique = links[pivot];
      for (int i = clique.nextSetBit(0); i >= 0; i = clique.nextSetBit(i + 1)) {
        links[i].or(clique);
        links[i].clear(i);
        links[i].clear(pivot);
        degree[i] = links[i].cardinality();
      }
    }
    return order;
  }

  private static int least(int[] values) {
    int least = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] < values[least]) {
        least = i;
      }
    }
    return least;
  }

  /**
   * The blocks above the diagonal of the factor, if the blocks are eliminated as they are numbered.
   * A row's first column is its parent in the elimination tree. Uses up the graph.
   */
  public BlockPattern factorPattern() {
    int[] rowStart = new int[links.length + 1];
    IntArrayList column = new IntArrayList();
    for (int row = 0; row < links.length; row++) {
      int parent = links[row].nextSetBit(row + 1);
      for (int j = parent; j >= 0; j = links[row].nextSetBit(j + 1)) {
        column.add(j);
      }
      if (parent >= 0) {
        links[parent].or(links[row]);
      }
      rowStart[row + 1] = column.size();
    }
    return new BlockPattern(rowStart, column.toIntArray());
  }
}
