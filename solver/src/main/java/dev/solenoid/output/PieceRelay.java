package dev.solenoid.output;

import dev.solenoid.files.Draft;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;

/** Carries to rank 0 the piece of a rank whose machine does not see the results' folder. */
final class PieceRelay {
  private static final int CHUNK_BYTES = 1 << 22;
  private static final byte[] NOTHING = {};

  private final Communicator communicator;
  private final int sender;
  private boolean ended;

  PieceRelay(Communicator communicator, int sender) {
    this.communicator = communicator;
    this.sender = sender;
  }

  /**
   * Collective. A rank that fails throws only after the last message, so that none is left waiting.
   */
  void carry(Draft.Content piece, Path target) {
    try {
      if (communicator.rank() == sender) {
        send(piece);
      } else if (communicator.rank() == 0) {
        receive(target);
      }
    } finally {
      while (!ended) {
        pass(NOTHING);
      }
    }
  }

  private void send(Draft.Content piece) {
    try (FileChannel file =
        FileChannel.open(
            Files.createTempFile("solenoid", ".vtu"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      piece.writeTo(file);
      file.position(0);
      ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
      while (file.read(chunk.clear()) > 0) {
        pass(Arrays.copyOf(chunk.array(), chunk.position()));
      }
    } catch (IOException e) {
      throw Draft.failure(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  private void receive(Path target) {
    try (Draft draft = new Draft(target)) {
      draft.fill(
          file -> {
            while (!ended) {
              Draft.put(file, ByteBuffer.wrap(pass(NOTHING)));
            }
          });
      draft.publish();
    }
  }

  /** Returns on rank 0 the sender's chunk. An empty one ends the piece. */
  private byte[] pass(byte[] chunk) {
    ended = communicator.max((long) chunk.length) == 0;
    Int2ObjectMap<byte[]> outgoing =
        chunk.length == 0 ? Int2ObjectMaps.emptyMap() : Int2ObjectMaps.singleton(0, chunk);
    return communicator.exchangeBytes(outgoing).getOrDefault(sender, NOTHING);
  }
}
