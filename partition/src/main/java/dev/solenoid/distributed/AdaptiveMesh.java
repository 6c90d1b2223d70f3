package dev.solenoid.distributed;

import dev.solenoid.graph.SpreadPartition;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A distributed mesh that can be bisected, balanced and gathered. Immutable. */
public final class AdaptiveMesh {
  private final Communicator communicator;
  private final Outline outline;
  private final Piece piece;
  private final DistributedMesh mesh;

  /** The number in the piece of each of the mesh's cells. */
  private final int[] inPiece;

  /** A finer mesh, and the way that its cells have come. */
  public static final class Moved {
    private final AdaptiveMesh mesh;
    private final @Nullable Migration migration;

    private Moved(AdaptiveMesh mesh, @Nullable Migration migration) {
      this.mesh = mesh;
      this.migration = migration;
    }

    public AdaptiveMesh mesh() {
      return mesh;
    }

    /** Takes so many numbers for each child, and returns them for each new cell. Collective. */
    public double[] carry(double[] data, int width) {
      double[] arrived = migration == null ? data : migration.carry(data, width);
      double[] ordered = new double[arrived.length];
      for (int cell = 0; cell < mesh.inPiece.length; cell++) {
        System.arraycopy(arrived, mesh.inPiece[cell] * width, ordered, cell * width, width);
      }
      return ordered;
    }
  }

  /** Collective. */
  AdaptiveMesh(Communicator communicator, Outline outline, Piece piece) {
    this.communicator = communicator;
    this.outline = outline;
    this.piece = piece;
    mesh = new DistributedMesh(communicator, outline, piece);
    inPiece = new int[mesh.cellCount()];
    Arrays.setAll(inPiece, cell -> Arrays.binarySearch(piece.cells().keys(), mesh.cellKey(cell)));
  }

  public DistributedMesh mesh() {
    return mesh;
  }

  /**
   * Halves each cell's volume at least so many times, unless it is too small or too curved for
   * that. The children do not depend on the number of ranks. Collective.
   */
  public Offspring bisect(int[] halvings) {
    int[] cells = new int[inPiece.length];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[inPiece[cell]] = cell;
    }
    Offspring offspring = new Offspring(communicator, piece, cells);
    long passes = communicator.max((long) Arrays.stream(halvings).max().orElse(0));
    for (int pass = 0; pass < passes; pass++) {
      offspring.bisect(halvings);
    }
    return offspring;
  }

  /** The mesh of some children of this one, partitioned anew. Collective. */
  public Moved balance(Offspring offspring) {
    Piece fine = offspring.piece();
    if (communicator.size() == 1) {
      return new Moved(new AdaptiveMesh(communicator, outline, fine), null);
    }
    Migration migration =
        new Migration(
            communicator, fine, SpreadPartition.of(communicator, fine.mesh(), crossings(fine)));
    return new Moved(
        new AdaptiveMesh(communicator, outline, Borders.of(communicator, migration.piece)),
        migration);
  }

  /** A border's facets are named by its ranks and their places in it, and periodic ones by pair. */
  private List<SpreadPartition.Crossing> crossings(Piece fine) {
    Mesh own = fine.mesh();
    List<SpreadPartition.Crossing> crossings = new ArrayList<>();
    for (Border border : fine.borders()) {
      long low = Math.min(border.rank, communicator.rank());
      long ranks = low * communicator.size() + Math.max(border.rank, communicator.rank());
      for (int i = 0; i < border.facets.length; i++) {
        crossings.add(crossing(own, border.facets[i], ranks * Mesh.MAX_CELLS + i));
      }
    }
    for (int facet = 0; facet < own.facetCount(); facet++) {
      if (own.seams().pair(facet) >= 0 && own.seams().partner(facet) < 0) {
        crossings.add(crossing(own, facet, -1 - own.seams().pair(facet)));
      }
    }
    return crossings;
  }

  private static SpreadPartition.Crossing crossing(Mesh own, int facet, long name) {
    return new SpreadPartition.Crossing(own.facetCell(facet, 0), own.cornerOpposite(facet), name);
  }

  /** The whole mesh on rank 0, and one without cells on the others. Collective. */
  public Mesh gather() {
    return communicator.size() == 1
        ? piece.mesh()
        : new Migration(communicator, piece, new int[inPiece.length]).piece.mesh();
  }
}
