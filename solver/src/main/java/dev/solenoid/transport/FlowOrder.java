package dev.solenoid.transport;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Reduction;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.BitSet;

/**
 * Orders a rank's facets so that each comes after those upstream of it, which lets one sweep carry
 * a scalar through all its cells. Where the flow circles, the cell that misses the least share of
 * its inflow goes next.
 */
final class FlowOrder {
  /** A path through a long channel crosses up to about so many times the cells across a cube. */
  private static final double CELLS_ON_A_PATH = 30;

  private FlowOrder() {}

  /** The owned facets, given the flow rate out by cell and side. Not collective. */
  static int[] of(DistributedMesh mesh, double[] flows) {
    int sides = mesh.dimension() + 1;
    IntArrayList order = new IntArrayList();
    BitSet placed = new BitSet();
    for (int cell : ofCells(mesh, flows)) {
      for (int k = 0; k < 2 * sides; k++) {
        int side = cell * sides + k % sides;
        int facet = mesh.cellFacet(cell, k % sides);
        if ((k >= sides || flows[side] < 0)
            && facet < mesh.facets().ownedCount()
            && !placed.get(facet)) {
          placed.set(facet);
          order.add(facet);
        }
      }
    }
    return order.toIntArray();
  }

  private static int[] ofCells(DistributedMesh mesh, double[] flows) {
    int sides = mesh.dimension() + 1;
    BitSet done = new BitSet();
    LongHeapPriorityQueue queue = new LongHeapPriorityQueue();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      queue.enqueue(key(mesh, flows, done, cell));
    }
    IntArrayList order = new IntArrayList();
    while (!queue.isEmpty()) {
      int cell = (int) queue.dequeueLong();
      if (done.get(cell)) {
        continue;
      }
      done.set(cell);
      order.add(cell);
      for (int f = 0; f < sides; f++) {
        int next = mesh.neighbour(cell, f);
        if (next >= 0 && !done.get(next) && flows[cell * sides + f] > 0) {
          queue.enqueue(key(mesh, flows, done, next));
        }
      }
    }
    return order.toIntArray();
  }

  /** The missing share, and then the cell's number, which keeps neighbours in memory together. */
  private static long key(DistributedMesh mesh, double[] flows, BitSet done, int cell) {
    int sides = mesh.dimension() + 1;
    double all = 0;
    double missing = 0;
    for (int f = 0; f < sides; f++) {
      double inflow = Math.max(0, -flows[cell * sides + f]);
      int from = mesh.neighbour(cell, f);
      all += inflow;
      missing += from >= 0 && !done.get(from) ? inflow : 0;
    }
    // Positive floats are ordered like their bits.
    return (long) Float.floatToIntBits(missing > 0 ? (float) (missing / all) : 0) << Integer.SIZE
        | cell;
  }

  /**
   * Whether more flows from cell to cell than could if all fluid went once through the mesh.
   * Collective.
   */
  static boolean circles(DistributedMesh mesh, double[] flows) {
    int sides = mesh.dimension() + 1;
    double[] sums = new double[2];
    for (int k = 0; k < flows.length; k++) {
      sums[mesh.isExterior(mesh.cellFacet(k / sides, k % sides)) ? 0 : 1] += Math.abs(flows[k]);
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    return sums[1]
        > CELLS_ON_A_PATH
            * Math.pow((double) mesh.globalCellCount(), 1.0 / mesh.dimension())
            * sums[0];
  }
}
