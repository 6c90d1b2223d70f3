package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.measure.Solution;
import dev.solenoid.parallel.Communicator;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A solution as the grid {@code solution} for the cells and {@code surface} for the boundary. Both
 * are on the disk before either replaces an earlier one.
 */
public final class FieldFiles implements AutoCloseable {
  static final List<String> STEMS = List.of("solution", "surface");

  /** A node has about 110 bytes, which not even a fluid at rest compresses below this. */
  private static final long LEAST_BYTES_PER_NODE = 8;

  private final List<Path> paths;
  private final GridFiles volume;
  private final GridFiles surface;

  private FieldFiles(Communicator communicator, Path folder, FieldFormat format) {
    paths = fileNames(format).stream().map(folder::resolve).toList();
    volume = filesOf(communicator, folder, STEMS.get(0), format);
    surface = filesOf(communicator, folder, STEMS.get(1), format);
  }

  private static GridFiles filesOf(
      Communicator communicator, Path folder, String stem, FieldFormat format) {
    return switch (format) {
      case LAGRANGE -> new PieceFiles(communicator, folder, stem);
      case LINEAR -> new SingleFile(communicator, folder, stem);
    };
  }

  /** Those of the files that a viewer opens: for the cells, and for the boundary. */
  public static List<String> fileNames(FieldFormat format) {
    return STEMS.stream().map(format::fileName).toList();
  }

  /**
   * Writes the fields in place of earlier ones, which stay whole if this fails. Makes the folder if
   * need be, and returns the path of the file for the cells. Collective.
   *
   * @param groups the named boundaries, with this rank's facets
   * @param means those of a flow in time, or null
   * @throws UncheckedIOException on every rank, if any cannot write
   */
  public static Path write(
      Solution solution,
      Map<String, int[]> groups,
      Path folder,
      FieldFormat format,
      @Nullable WallShear means) {
    try (FieldFiles files = draft(solution, groups, folder, format, means)) {
      new SharedFault(solution.discretisation().mesh().communicator())
          .onFirstRank(
              () -> {
                files.publish();
                files.sweep();
              });
      return files.paths.get(0);
    }
  }

  /** Writes everything, but leaves earlier fields in force until {@link #publish}. Collective. */
  public static FieldFiles draft(
      Solution solution,
      Map<String, int[]> groups,
      Path folder,
      FieldFormat format,
      @Nullable WallShear means) {
    Communicator communicator = solution.discretisation().mesh().communicator();
    FieldFiles files = new FieldFiles(communicator, folder, format);
    try {
      files.volume.fill(NodalFields.of(solution));
      files.surface.fill(
          SurfaceFields.of(solution, groups, means == null ? List.of() : means.arrays()));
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
  public static long leastBytes(DistributedMesh mesh, int order, FieldFormat format) {
    int nodes = SimplexBasis.count(mesh.dimension(), order);
    // Linear cells share their points: about six to one at order 1, and fewer above.
    return mesh.globalCellCount()
        * (format == FieldFormat.LINEAR ? Math.max(1, nodes / 8) : nodes)
        * LEAST_BYTES_PER_NODE;
  }

  /** Puts these fields in force, each file in one step, and returns them. For rank 0 only. */
  public List<Path> publish() {
    surface.publish();
    volume.publish();
    return paths;
  }

  /** Removes the fields that these replaced, and what killed runs left. For rank 0 only. */
  public void sweep() {
    volume.sweep();
    surface.sweep();
  }

  /** Removes a folder's fields, in any format. Not collective. */
  public static void remove(Path folder) {
    for (String stem : STEMS) {
      PieceFiles.remove(folder, stem);
      SingleFile.remove(folder, stem);
    }
  }

  /** Removes the files unless they were published. Not collective. */
  @Override
  public void close() {
    volume.close();
    surface.close();
  }
}
