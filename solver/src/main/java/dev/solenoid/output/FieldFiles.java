package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.stokes.Solution;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * A solution as {@code solution.pvtu} for the cells and {@code surface.pvtu} for the boundary, with
 * their pieces. Both are on the disk before either replaces an earlier one.
 */
public final class FieldFiles implements AutoCloseable {
  private static final String VOLUME = "solution";
  private static final String SURFACE = "surface";

  public static final List<String> FILE_NAMES =
      List.of(PieceFiles.indexName(VOLUME), PieceFiles.indexName(SURFACE));

  /** A node has about 110 bytes, which not even a fluid at rest compresses below this. */
  private static final long LEAST_BYTES_PER_NODE = 8;

  private final PieceFiles volume;
  private final PieceFiles surface;

  private FieldFiles(Communicator communicator, Path folder) {
    volume = new PieceFiles(communicator, folder, VOLUME);
    surface = new PieceFiles(communicator, folder, SURFACE);
  }

  /**
   * Writes the fields in place of earlier ones, which stay whole if this fails. Makes the folder if
   * need be, and returns the path of {@code solution.pvtu}. Collective.
   *
   * @param groups the named boundaries, with this rank's facets
   * @throws UncheckedIOException on every rank, if any cannot write
   */
  public static Path write(Solution solution, Map<String, int[]> groups, Path folder) {
    try (FieldFiles files = draft(solution, groups, folder)) {
      files.volume.onFirstRank(
          () -> {
            files.publish();
            files.sweep();
          });
    }
    return folder.resolve(PieceFiles.indexName(VOLUME));
  }

  /** Writes everything, but leaves earlier fields in force until {@link #publish}. Collective. */
  public static FieldFiles draft(Solution solution, Map<String, int[]> groups, Path folder) {
    Communicator communicator = solution.discretisation().mesh().communicator();
    FieldFiles files = new FieldFiles(communicator, folder);
    try {
      files.volume.fill(NodalFields.of(solution));
      files.surface.fill(SurfaceFields.of(solution, groups));
      return files;
    } catch (RuntimeException e) {
      files.close();
      // The first rank to throw ends the run, which must not cut the tidying short.
      if (e instanceof UncheckedIOException) {
        communicator.barrier();
      }
      throw e;
    }
  }

  /** A size below which the files will hardly be. Not collective. */
  public static long leastBytes(DistributedMesh mesh, int order) {
    return mesh.globalCellCount()
        * SimplexBasis.count(mesh.dimension(), order)
        * LEAST_BYTES_PER_NODE;
  }

  /** Puts these fields in force, each file in one step. For rank 0 only. */
  public void publish() {
    surface.publish();
    volume.publish();
  }

  /** Removes the pieces that these replaced, and what killed runs left. For rank 0 only. */
  public void sweep() {
    volume.sweep();
    surface.sweep();
  }

  /** Removes all pieces from a folder that no longer has their indices. Not collective. */
  public static void sweep(Path folder) {
    PieceFiles.sweep(folder, VOLUME);
    PieceFiles.sweep(folder, SURFACE);
  }

  /** Removes the files unless they were published. Not collective. */
  @Override
  public void close() {
    volume.close();
    surface.close();
  }
}
