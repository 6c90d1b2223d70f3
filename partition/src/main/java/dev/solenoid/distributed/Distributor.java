package dev.solenoid.distributed;

import dev.solenoid.fault.InputException;
import dev.solenoid.graph.Crew;
import dev.solenoid.graph.MeshPartition;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Spreads a mesh over the ranks and refines it there. In each stage, the leader of every {@link
 * Crew} partitions its cells and hands them on. The refined mesh does not depend on the number of
 * ranks.
 */
public final class Distributor {
  /** With fewer cells for each part, whole cells are too coarse a unit to balance or cut well. */
  private static final int FEWEST_CELLS_PER_PART = 128;

  private final Communicator communicator;
  private final Outline outline;
  private Piece piece;
  private int refinementsLeft;

  private Distributor(Communicator communicator, @Nullable Mesh onRankZero, int refinements) {
    this.communicator = communicator;
    if (communicator.rank() == 0) {
      Mesh mesh = Objects.requireNonNull(onRankZero, "rank 0 needs the mesh");
      checkSize(mesh, refinements, communicator.size());
      piece = Piece.whole(mesh, mesh.components());
      outline = Outline.of(piece, refinements);
      communicator.broadcast(communicator.size() == 1 ? new byte[0] : outline.toBytes(), 0);
    } else {
      outline = Outline.fromBytes(communicator.broadcast(new byte[0], 0));
      piece = outline.emptyPiece();
    }
    refinementsLeft = outline.refinements();
    spread();
  }

  /** Collective; only rank 0's arguments count. */
  public static DistributedMesh distribute(
      Communicator communicator, @Nullable Mesh onRankZero, int refinements) {
    Distributor distributor = new Distributor(communicator, onRankZero, refinements);
    for (; distributor.refinementsLeft > 0; distributor.refinementsLeft--) {
      distributor.piece = distributor.piece.refinedForGood();
    }
    return new DistributedMesh(communicator, distributor.outline, distributor.piece);
  }

  /** The same for a mesh that will be bisected. Collective. */
  public static AdaptiveMesh distributeAdaptive(
      Communicator communicator, @Nullable Mesh onRankZero, int refinements) {
    Distributor distributor = new Distributor(communicator, onRankZero, refinements);
    distributor.refineUpTo(Long.MAX_VALUE);
    return new AdaptiveMesh(communicator, distributor.outline, distributor.piece);
  }

  private void spread() {
    Crew all = Crew.of(communicator.size());
    for (Crew crew = all; crew.stages() > 0; crew = crew.memberWith(communicator.rank())) {
      refineUpTo(FEWEST_CELLS_PER_PART * all.countAfter(crew.done() + 1));
      List<Crew> members = crew.members();
      int[] destinations = new int[piece.mesh().cellCount()];
      if (destinations.length > 0) {
        MeshPartition partition = MeshPartition.of(piece.mesh(), crew);
        Arrays.setAll(destinations, cell -> members.get(partition.part(cell)).leader());
      }
      piece = new Migration(communicator, piece, destinations).piece;
    }
    piece = all.stages() == 0 ? piece : Borders.of(communicator, piece);
  }

  private void refineUpTo(long cells) {
    while (refinementsLeft > 0
        && outline.cellCount() << (outline.dimension() * (outline.refinements() - refinementsLeft))
            < cells) {
      piece = piece.refined(communicator, new Refinement(piece.mesh()));
      refinementsLeft--;
    }
  }

  private static void checkSize(Mesh mesh, int refinements, int ranks) {
    if (refinements < 0) {
      throw new InputException("refine must be 0 or more, not " + refinements);
    }
    double cells = mesh.cellCount() * Math.pow(1 << mesh.dimension(), refinements);
    if (cells / ranks > Mesh.MAX_CELLS) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "refine = %d gives more cells than %d %s can hold (%,d each): the mesh has %,d, and"
                  + " each refinement multiplies them by %d. Lower refine, or use more ranks.",
              refinements,
              ranks,
              ranks == 1 ? "rank" : "ranks",
              Mesh.MAX_CELLS,
              mesh.cellCount(),
              1 << mesh.dimension()));
    }
  }
}
