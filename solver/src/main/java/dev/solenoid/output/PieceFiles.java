package dev.solenoid.output;

import dev.solenoid.files.Draft;
import dev.solenoid.parallel.Communicator;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/**
 * A grid as {@code STEM.pvtu} and a piece for each rank with cells. Each run's pieces have a folder
 * of their own, so that replacing the index switches all of them in one step.
 */
final class PieceFiles implements GridFiles {
  private static final String PIECES_AND_DRAFTS = "\\.?rank-\\d+\\.vtu(\\.[0-9a-f]{16})?";

  private final Communicator communicator;
  private final Path folder;
  private final String stem;
  private final String pieces;
  private final Draft index;
  private boolean published;
  private final SharedFault fault;

  /** Writes nothing yet. Collective. */
  PieceFiles(Communicator communicator, Path folder, String stem) {
    this.communicator = communicator;
    this.folder = folder;
    this.stem = stem;
    fault = new SharedFault(communicator);
    long[] fresh = {ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE};
    pieces = stem + "-" + Long.toHexString(communicator.broadcast(fresh, 0)[0]);
    index = new Draft(index(folder, stem));
  }

  private static Path index(Path folder, String stem) {
    return folder.resolve(FieldFormat.LAGRANGE.fileName(stem));
  }

  @Override
  public void fill(LagrangeGrid lagrange) {
    Grid grid = lagrange.grid();
    long cells = grid.cells();
    Draft.Content piece = file -> VtkFormat.write(file, grid);
    fault.onFirstRank(() -> Draft.makeFolder(folder.resolve(pieces), folder));
    long[] cellCounts = communicator.allGather(cells);
    boolean seesFolder = Files.isWritable(folder.resolve(pieces)) || communicator.rank() == 0;
    long[] relayed = communicator.allGather(cells > 0 && !seesFolder ? 1 : 0);
    if (cells > 0 && seesFolder) {
      fault.attempt(() -> writeOwn(piece));
    }
    for (int rank = 0; rank < relayed.length; rank++) {
      if (relayed[rank] == 1) {
        PieceRelay relay = new PieceRelay(communicator, rank);
        Path target = folder.resolve(pieceName(rank));
        fault.attempt(() -> relay.carry(piece, target));
      }
    }
    if (communicator.rank() == 0) {
      IntStream ranks = IntStream.range(0, cellCounts.length).filter(rank -> cellCounts[rank] > 0);
      fault.attempt(
          () ->
              index.fill(VtkFormat.index(grid.arrays(), ranks.mapToObj(this::pieceName).toList())));
    }
    fault.agree();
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

  @Override
  public void publish() {
    index.publish();
    published = true;
  }

  @Override
  public void sweep() {
    if (published) {
      sweep(folder, stem, pieces);
      SingleFile.remove(folder, stem);
    }
  }

  /** Removes an earlier grid of this format, and what killed runs left. Not collective. */
  static void remove(Path folder, String stem) {
    if (!Files.isDirectory(index(folder, stem))) {
      Draft.withdraw(index(folder, stem));
    }
    sweep(folder, stem, "");
  }

  private static void sweep(Path folder, String stem, String kept) {
    Draft.sweep(index(folder, stem));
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

  @Override
  public void close() {
    if (communicator.rank() == 0 && !published) {
      index.close();
      discard(folder.resolve(pieces));
    }
  }
}
