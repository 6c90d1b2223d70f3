package dev.solenoid.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.stokes.Solution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * A solution as {@code solution.pvtu} and a piece for each rank with cells. Each run's pieces have
 * a folder of their own, so that replacing the index switches all of them in one step.
 */
public final class FieldFiles implements AutoCloseable {
  public static final String FILE_NAME = "solution.pvtu";

  private static final String PIECE_FOLDERS = "solution-[0-9a-f]{16}";
  private static final String PIECES_AND_DRAFTS = "\\.?rank-\\d+\\.vtu(\\.[0-9a-f]{16})?";

  /** A node has about 110 bytes, which not even a fluid at rest compresses below this. */
  private static final long LEAST_BYTES_PER_NODE = 8;

  private final Communicator communicator;
  private final Path folder;
  private final String pieces;
  private final Draft index;
  private boolean published;
  private String fault = "";

  private FieldFiles(Communicator communicator, Path folder) {
    this.communicator = communicator;
    this.folder = folder;
    long[] fresh = {ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE};
    pieces = "solution-" + Long.toHexString(communicator.broadcast(fresh, 0)[0]);
    index = new Draft(folder.resolve(FILE_NAME));
  }

  /**
   * Writes the fields in place of earlier ones, which stay whole if this fails. Makes the folder if
   * need be, and returns the path of the index. Collective.
   *
   * @throws UncheckedIOException on every rank, if any cannot write
   */
  public static Path write(Solution solution, Path folder) {
    try (FieldFiles files = draft(solution, folder)) {
      if (files.communicator.rank() == 0) {
        files.attempt(files::publish);
        files.attempt(files::sweep);
      }
      files.agree();
    }
    return folder.resolve(FILE_NAME);
  }

  /** Writes everything, but leaves earlier fields in force until {@link #publish}. Collective. */
  public static FieldFiles draft(Solution solution, Path folder) {
    DistributedMesh mesh = solution.discretisation().mesh();
    FieldFiles files = new FieldFiles(mesh.communicator(), folder);
    try {
      files.fill(NodalFields.of(solution), mesh.cellCount());
      return files;
    } catch (RuntimeException e) {
      files.close();
      // The first rank to throw ends the run, which must not cut the tidying short.
      if (e instanceof UncheckedIOException) {
        mesh.communicator().barrier();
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

  private void fill(List<DataArray> arrays, int cells) {
    Draft.Content piece = file -> VtkFormat.writePiece(file, arrays, cells);
    if (communicator.rank() == 0) {
      attempt(this::makeFolder);
    }
    agree();
    long[] cellCounts = communicator.allGather(cells);
    boolean seesFolder = Files.isWritable(folder.resolve(pieces)) || communicator.rank() == 0;
    long[] relayed = communicator.allGather(cells > 0 && !seesFolder ? 1 : 0);
    if (cells > 0 && seesFolder) {
      attempt(() -> writeOwn(piece));
    }
    for (int rank = 0; rank < relayed.length; rank++) {
      if (relayed[rank] == 1) {
        PieceRelay relay = new PieceRelay(communicator, rank);
        Path target = folder.resolve(pieceName(rank));
        attempt(() -> relay.carry(piece, target));
      }
    }
    if (communicator.rank() == 0) {
      IntStream ranks = IntStream.range(0, cellCounts.length).filter(rank -> cellCounts[rank] > 0);
      attempt(() -> index.fill(VtkFormat.index(arrays, ranks.mapToObj(this::pieceName).toList())));
    }
    agree();
  }

  private void makeFolder() {
    try {
      Files.createDirectories(folder.resolve(pieces));
    } catch (IOException e) {
      throw Draft.failure(folder, e);
    }
  }

  private void writeOwn(Draft.Content piece) {
    try (Draft draft = new Draft(folder.resolve(pieceName(communicator.rank())))) {
      draft.fill(piece);
      draft.publish();
    }
  }

  private String pieceName(int rank) {
    return pieces + "/rank-" + rank + ".vtu";
  }

  /** Keeps a fault for {@link #agree}, since the other ranks would otherwise wait. */
  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (UncheckedIOException e) {
      fault = fault.isEmpty() ? String.valueOf(e.getMessage()) : fault;
    }
  }

  /** Throws the lowest rank's fault on all ranks. Collective. */
  private void agree() {
    long failed = communicator.min(fault.isEmpty() ? Long.MAX_VALUE : communicator.rank());
    if (failed != Long.MAX_VALUE) {
      String text = new String(communicator.broadcast(fault.getBytes(UTF_8), (int) failed), UTF_8);
      throw new UncheckedIOException(text, new IOException(text));
    }
  }

  /** Puts these fields in force, in one step. For rank 0 only. */
  public void publish() {
    index.publish();
    published = true;
  }

  /** Removes the pieces that these replaced, and what killed runs left. For rank 0 only. */
  public void sweep() {
    if (published) {
      sweep(folder, pieces);
    }
  }

  /** Removes all pieces from a folder that no longer has an index. Not collective. */
  public static void sweep(Path folder) {
    sweep(folder, "");
  }

  private static void sweep(Path folder, String kept) {
    Draft.sweep(folder.resolve(FILE_NAME));
    for (Path stale : Draft.entries(folder, PIECE_FOLDERS)) {
      if (!stale.endsWith(kept)) {
        discard(stale);
      }
    }
  }

  private static void discard(Path pieceFolder) {
    if (Files.isDirectory(pieceFolder, LinkOption.NOFOLLOW_LINKS)) {
      Draft.entries(pieceFolder, PIECES_AND_DRAFTS).forEach(Draft::discard);
      Draft.discard(pieceFolder);
    }
  }

  /** Removes the files unless they were published. Not collective. */
  @Override
  public void close() {
    if (communicator.rank() == 0 && !published) {
      index.close();
      discard(folder.resolve(pieces));
    }
  }
}
