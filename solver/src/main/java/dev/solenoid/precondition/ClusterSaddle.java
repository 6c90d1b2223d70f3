package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.direct.BlockGraph;
import dev.solenoid.direct.Elimination;
import dev.solenoid.direct.UpperRows;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The saddle point matrix {@code [A B'; B -C]} of a cluster, laid out for elimination without
 * pivoting. The facets keep the order of their patch. A pressure comes after all facets of its
 * cell, which makes its pivot negative. Pressures are packed into blocks of the facets' size; those
 * that do not fill one move up the elimination tree, where they cause no more fill.
 */
final class ClusterSaddle {
  private final Spaces spaces;
  private final BlockPattern pattern;
  private final Cluster cluster;
  private final int size;
  private final int modes;

  /** The block of each of the patch's rows. */
  private final int[] facetBlock;

  /** The unknown of each cell's modes. */
  private final int[] pressurePlace;

  private final BitSet pressureBlocks = new BitSet();
  private int blocks;

  /** Takes the pattern of {@code B}. */
  ClusterSaddle(Spaces spaces, BlockPattern pattern, Cluster cluster) {
    this.spaces = spaces;
    this.pattern = pattern;
    this.cluster = cluster;
    size = spaces.layout().blockSize();
    modes = spaces.layout().pressureModes();
    facetBlock = new int[cluster.facets().rows().length];
    pressurePlace = new int[cluster.cells().length * modes];
    IntArrayList[] waiting = new IntArrayList[facetBlock.length];
    Arrays.setAll(waiting, row -> new IntArrayList());
    for (int c = 0; c < cluster.cells().length; c++) {
      IntStream.range(c * modes, (c + 1) * modes)
          .forEach(waiting[Arrays.stream(facetsOf(c)).max().orElseThrow()]::add);
    }
    BlockPattern tree = cluster.facets().fill();
    for (int row = 0; row < facetBlock.length; row++) {
      facetBlock[row] = blocks++;
      IntArrayList ready = waiting[row];
      int placed = tree.length(row) == 0 ? ready.size() : ready.size() / size * size;
      for (int k = 0; k < placed; k++) {
        if (k % size == 0) {
          pressureBlocks.set(blocks++);
        }
        pressurePlace[ready.getInt(k)] = (blocks - 1) * size + k % size;
      }
      if (placed < ready.size()) {
        waiting[tree.column()[tree.rowStart()[row]]].addAll(ready.subList(placed, ready.size()));
      }
    }
  }

  /** The patch's rows for a cell's free facets, in the order of {@code B}. */
  private int[] facetsOf(int c) {

    int cell = cluster.cells()[c];
    return Arrays.stream(pattern.column(), pattern.rowStart()[cell], pattern.rowStart()[cell + 1])
        .map(cluster.facets()::position)
        .toArray();
  }

  int[] pressurePlaces() {
    return pressurePlace;
  }

  Elimination plan() {
    BlockGraph graph = new BlockGraph(blocks);
    cluster.facets().link(graph, row -> facetBlock[row]);
    for (int c = 0; c < cluster.cells().length; c++) {
      int[] facets = facetsOf(c);
      for (int i = c * modes; i < (c + 1) * modes; i++) {
        for (int row : facets) {
          graph.link(pressurePlace[i] / size, facetBlock[row]);
        }
        for (int j = c * modes; j < i; j++) {
          graph.link(pressurePlace[i] / size, pressurePlace[j] / size);
        }
      }
    }
    return new Elimination(graph.factorPattern(), pressureBlocks, pressureBlocks);
  }

  /** Writes the entries, with room for a row of {@code A} and for one of {@code B}. */
  void write(
      CondensedSystem system,
      LocalMatrix velocity,
      UpperRows matrix,
      Dense velocityRoom,
      Dense divergenceRoom) {
    cluster.facets().write(velocity, matrix, row -> facetBlock[row], velocityRoom);
    for (int c = 0; c < cluster.cells().length; c++) {
      int cell = cluster.cells()[c];
      int[] facets = facetsOf(c);
      Dense divergence = system.divergence().read(cell, divergenceRoom);
      for (int i = 0; i < modes; i++) {
        int at = pressurePlace[c * modes + i];
        for (int f = 0; f < facets.length; f++) {
          matrix
              .block(at / size, facetBlock[facets[f]])
              .rowRange(at % size, 1)
              .copyFrom(divergence.part(i, f * size, 1, size));
        }
        for (int j = 0; j < modes; j++) {
          set(matrix, at, pressurePlace[c * modes + j], system.pressureEntry(cell, i, j));
        }
      }
    }
    if (isSealed()) {
      // Its pressure has a free constant; this picks one.
      set(matrix, pressurePlace[0], pressurePlace[0], -1);
    }
  }

  private void set(UpperRows matrix, int row, int column, double value) {
    matrix.block(row / size, column / size).set(row % size, column % size, value);
  }

  /** Whether no fluid can leave the cluster. */
  private boolean isSealed() {

    DistributedMesh mesh = spaces.mesh();
    for (int cell : cluster.cells()) {
      for (int f = 0; f <= mesh.dimension(); f++) {
        if (!spaces.isFixed(mesh.cellFacet(cell, f), 0)
            && Arrays.binarySearch(cluster.cells(), mesh.neighbour(cell, f)) < 0) {
          return false;
        }
      }
    }
    return true;
  }
}
