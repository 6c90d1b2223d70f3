package dev.solenoid.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.parallel.Communicator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * A grid as {@code STEM.pvtu} and a piece for each rank with cells. Each run's pieces have a folder
 * of their own, so that replacing the index switches all of them in one step.
 */
final class PieceFiles implements AutoCloseable {
  private static final String PIECES_AND_DRAFTS = "\\.?rank-\\d+\\.vtu(\\.[0-9a-f]{16})?";

  private final Communicator communicator;
  private final Path folder;
  private final String stem;
  private final String pieces;
  private final Draft index;
  private boolean published;
  private String fault = "";

  /** Writes nothing yet. Collective. */
  PieceFiles(Communicator communicator, Path folder, String stem) {
    this.communicator = communicator;
    this.folder = folder;
    this.stem = stem;
    long[] fresh = {ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE};
    pieces = stem + "-" + Long.toHexString(communicator.broadcast(fresh, 0)[0]);
    index = new Draft(folder.resolve(indexName(stem)));
  }

  static String indexName(String stem) {
    return stem + ".pvtu";
  }

  /**
   * Writes everything, but leaves an earlier grid in force until {@link #publish}. Collective.
   *
   * @throws UncheckedIOException on every rank, if any cannot write
   */
  void fill(Grid grid) {
    int cells = grid.cells();
    Draft.Content piece = file -> VtkFormat.writePiece(file, grid);
    onFirstRank(this::makeFolder);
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
      attempt(
          () ->
              index.fill(VtkFormat.index(grid.arrays(), ranks.mapToObj(this::pieceName).toList())));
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

  /** Does something on rank 0, and throws its fault on all ranks. Collective. */
  void onFirstRank(Runnable step) {
    if (communicator.rank() == 0) {
      attempt(step);
    }
    agree();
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

  /** Puts the grid in force, in one step. For rank 0 only. */
  void publish() {
    index.publish();
    published = true;
  }

  /** Removes the pieces that these replaced, and what killed runs left. For rank 0 only. */
  void sweep() {
    if (published) {
      sweep(folder, stem, pieces);
    }
  }

  /** Removes all pieces from a folder that no longer has an index. Not collective. */
  static void sweep(Path folder, String stem) {
    sweep(folder, stem, "");
  }

  private static void sweep(Path folder, String stem, String kept) {
    Draft.sweep(folder.resolve(indexName(stem)));
    for (Path stale : Draft.entries(folder, stem + "-[0-9a-f]{16}")) {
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
