package dev.solenoid.distributed;

import dev.solenoid.fault.InputException;
import dev.solenoid.graph.MeshPartition;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Spreads a mesh over the ranks and refines it there. */
public final class Distributor {
  /** With fewer cells for each rank, whole cells are too coarse a unit to balance or cut well. */
  private static final int FEWEST_CELLS_PER_RANK = 128;

  private Distributor() {}

  /**
   * Partitions the mesh of rank 0, sends out the parts and refines them uniformly. The refined mesh
   * does not depend on the number of ranks. Collective; only rank 0's arguments count.
   */
  public static DistributedMesh distribute(
      Communicator communicator, @Nullable Mesh onRankZero, int refinements) {
    int ranks = communicator.size();
    byte[] outlineBytes = null;
    Int2ObjectMap<long[]> parcels = new Int2ObjectOpenHashMap<>();
    if (communicator.rank() == 0) {
      Mesh mesh = Objects.requireNonNull(onRankZero, "rank 0 needs the mesh");
      checkSize(mesh, refinements, ranks);
      int left = refinements;
      for (; left > 0 && mesh.cellCount() < (long) FEWEST_CELLS_PER_RANK * ranks; left--) {
        mesh = new Refinement(mesh).mesh();
      }
      int[] components = mesh.components();
      Outline outline = Outline.of(mesh, components, left);
      if (ranks == 1) {
        return finish(communicator, outline, Piece.whole(mesh, components));
      }
      outlineBytes = outline.toBytes();
      parcels = Parcels.pack(mesh, components, MeshPartition.of(mesh, ranks));
    }
    Outline outline = Outline.fromBytes(communicator.broadcast(outlineBytes, 0));
    long[] parcel = communicator.exchangeLongs(parcels).get(0);
    parcels.clear();
    return finish(communicator, outline, Parcels.unpack(parcel, outline));
  }

  private static DistributedMesh finish(Communicator communicator, Outline outline, Piece coarse) {
    Piece piece = coarse;
    for (int level = 0; level < outline.refinements(); level++) {
      piece = piece.refined();
    }
    return new DistributedMesh(communicator, outline, piece);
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
