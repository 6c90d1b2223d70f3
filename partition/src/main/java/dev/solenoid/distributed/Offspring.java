package dev.solenoid.distributed;

import dev.solenoid.mesh.LongestEdges;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The children that bisection has made of a rank's cells, before they move to other ranks. */
public final class Offspring {
  private final Communicator communicator;
  private final int corners;
  private Piece piece;
  private int[] ancestors;

  /** For each child, how often its ancestor was halved to make it. */
  private int[] halvings;

  /** For each corner of each child, its barycentric coordinates in the ancestor. */
  private double[] weights;

  /** Starts with each cell as its own child. {@code ancestors} has their numbers in the mesh. */
  Offspring(Communicator communicator, Piece piece, int[] ancestors) {
    this.communicator = communicator;
    this.piece = piece;
    this.ancestors = ancestors;
    corners = piece.mesh().dimension() + 1;
    halvings = new int[ancestors.length];
    weights = new double[ancestors.length * corners * corners];
    Arrays.setAll(weights, k -> k % corners == k / corners % corners ? 1 : 0);
  }

  /** This rank's. */
  public int count() {
    return ancestors.length;
  }

  /** The cell of the old mesh that holds a child. */
  public int ancestor(int child) {
    return ancestors[child];
  }

  /** The barycentric coordinates of a child's corner in its ancestor. */
  public double[] corner(int child, int corner) {
    int start = (child * corners + corner) * corners;
    return Arrays.copyOfRange(weights, start, start + corners);
  }

  Piece piece() {
    return piece;
  }

  /** One pass over the children that their ancestors want halved more often. Collective. */
  void bisect(int[] wanted) {
    BitSet marked = new BitSet();
    for (int child = 0; child < count(); child++) {
      marked.set(child, halvings[child] < wanted[ancestors[child]]);
    }
    Mesh coarse = piece.mesh();
    Refinement refinement =
        new Refinement(
            coarse, new LongestEdges(coarse, piece.vertices().places(), marked, agreement()));
    piece = piece.refined(communicator, refinement).compacted(communicator);
    int count = piece.mesh().cellCount();
    int[] newAncestors = new int[count];
    int[] newHalvings = new int[count];
    double[] newWeights = new double[count * corners * corners];
    for (int cell = 0; cell < coarse.cellCount(); cell++) {
      for (int child = refinement.firstChild(cell);
          child < refinement.firstChild(cell + 1);
          child++) {
        newAncestors[child] = ancestors[cell];
        newHalvings[child] = halvings[cell] + refinement.halvings(child);
        for (int k = 0; k < 2 * corners; k++) {
          int end = refinement.end(piece.mesh().cellVertex(child, k / 2), k % 2);
          addHalf(coarse, cell, end, newWeights, (child * corners + k / 2) * corners);
        }
      }
    }
    ancestors = newAncestors;
    halvings = newHalvings;
    weights = newWeights;
  }

  private void addHalf(Mesh coarse, int cell, int vertex, double[] sums, int at) {
    int corner = 0;
    while (coarse.cellVertex(cell, corner) != vertex) {
      corner++;
    }
    for (int i = 0; i < corners; i++) {
      sums[at + i] += weights[(cell * corners + corner) * corners + i] / 2;
    }
  }

  /** Collective. */
  private LongestEdges.Agreement agreement() {
    int[] order = IntStream.range(0, count()).toArray();
    Numbering edges =
        DistributedMesh.numberEdges(
            communicator, piece, Sharing.degrees(communicator, piece.borders()), order);
    SeamSides seams = new SeamSides(piece.mesh(), order);
    Gluing joined = corners == 3 ? seams.joinFacets(edges) : seams.joinEdges(edges);
    int[] places = joined.renumber(edges.local);
    return new LongestEdges.Agreement() {
      @Override
      public void maximise(long[] byEdge) {
        long[] most = new long[joined.map().size()];
        for (int edge = 0; edge < places.length; edge++) {
          most[places[edge]] = Math.max(most[places[edge]], byEdge[edge]);
        }
        joined.map().reduceEverywhere(most, Reduction.MAX);
        Arrays.setAll(byEdge, edge -> most[places[edge]]);
      }

      @Override
      public boolean anywhere(boolean here) {
        return communicator.max(here ? 1L : 0L) == 1;
      }
    };
  }
}
