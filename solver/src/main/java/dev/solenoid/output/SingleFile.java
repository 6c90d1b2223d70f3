package dev.solenoid.output;

import dev.solenoid.files.Draft;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/**
 * A grid as {@code STEM.vtu}, with linear cells. Rank 0 writes it, and asks the other ranks for
 * their shares a few megabytes at a time, so it never holds the whole grid.
 */
final class SingleFile implements GridFiles {
  private static final int CHUNK_BYTES = 1 << 22;

  // A request has the rank, the array and the first item that is wanted.
  private static final int RANK = 0;
  private static final int ARRAY = 1;
  private static final int FIRST = 2;
  private static final long[] NO_MORE = {};

  private final Communicator communicator;
  private final Path folder;
  private final String stem;
  private final Draft draft;

  /** Writes nothing yet. Not collective. */
  SingleFile(Communicator communicator, Path folder, String stem) {
    this.communicator = communicator;
    this.folder = folder;
    this.stem = stem;
    draft = new Draft(file(folder, stem));
  }

  private static Path file(Path folder, String stem) {
    return folder.resolve(FieldFormat.LINEAR.fileName(stem));
  }

  @Override
  public void fill(LagrangeGrid lagrange) {
    Grid share = LinearGrid.of(lagrange);
    Grid whole =
        new Grid(
            communicator.sum(share.points()),
            communicator.sum(share.cells()),
            share.corners(),
            share.arrays(),
            share.boundaryNames());
    SharedFault fault = new SharedFault(communicator);
    if (communicator.rank() == 0) {
      fault.attempt(
          () -> {
            Draft.makeFolder(folder, folder);
            draft.fill(file -> VtkFormat.write(file, whole, (i, sink) -> gather(share, i, sink)));
          });
      communicator.broadcast(NO_MORE, 0);
    } else {
      for (long[] request = next(); request.length > 0; request = next()) {
        answer(share, request);
      }
    }
    fault.agree();
  }

  private long[] next() {
    return communicator.broadcast(NO_MORE, 0);
  }

  private void gather(Grid share, int index, VtkFormat.Sink sink) throws IOException {
    DataArray array = share.arrays().get(index);
    array.pour(sink);
    int items = array.itemsIn(CHUNK_BYTES);
    for (int rank = 1; rank < communicator.size(); rank++) {
      boolean more = true;
      for (long first = 0; more; first += items) {
        byte[] chunk = answer(share, communicator.broadcast(new long[] {rank, index, first}, 0));
        sink.take(ByteBuffer.wrap(chunk));
        more = chunk.length == items * array.bytesPerItem();
      }
    }
  }

  /** Returns on rank 0 the chunk that was asked for. Collective. */
  private byte[] answer(Grid share, long[] request) {
    Int2ObjectMap<byte[]> outgoing = Int2ObjectMaps.emptyMap();
    if (communicator.rank() == request[RANK]) {
      DataArray array = share.arrays().get((int) request[ARRAY]);
      outgoing =
          Int2ObjectMaps.singleton(0, array.chunk((int) request[FIRST], CHUNK_BYTES).array());
    }
    return communicator.exchangeBytes(outgoing).getOrDefault((int) request[RANK], new byte[0]);
  }

  @Override
  public void publish() {
    draft.publish();
  }

  @Override
  public void sweep() {
    Draft.sweep(file(folder, stem));
    PieceFiles.remove(folder, stem);
  }

  /**
   * Removes an earlier grid of this format, and what killed runs left. A file of that name that
   * Solenoid did not write stays: users save their own conversions under it. Not collective.
   */
  static void remove(Path folder, String stem) {
    Path file = file(folder, stem);
    if (VtkFormat.isOurs(file)) {
      Draft.withdraw(file);
    }
    Draft.sweep(file);
  }

  @Override
  public void close() {
    draft.close();
  }
}
