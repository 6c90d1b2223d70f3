package dev.solenoid.output;

import dev.solenoid.fault.InputException;
import dev.solenoid.files.Draft;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.time.Ledger;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code checkpoint.bin}: all that a flow in time goes on from, in one file that does not depend on
 * the number of ranks. Rank 0 reads and writes it, a few megabytes at a time.
 *
 * <p>Format 1 is big-endian. It has the line {@code SOLENOID CHECKPOINT}, the format as an int, the
 * {@link Header}, the entries of a {@link Ledger}, and the CRC-32C of all that. Numbers and bytes
 * follow their count, an int. Rows follow theirs, a long, and each has its key before its numbers.
 */
public record Checkpoint(Communicator communicator, Path folder) {
  public static final String FILE_NAME = "checkpoint.bin";

  private static final byte[] MAGIC = "SOLENOID CHECKPOINT\n".getBytes(StandardCharsets.US_ASCII);
  private static final int FORMAT = 1;
  private static final int CHUNK_BYTES = 1 << 22;

  /**
   * What a checkpoint says of its run.
   *
   * @param isOver whether that has ended by itself, at its end or by a failure
   * @param time zero if nothing follows the header
   * @param terms a text for each key of the case
   */
  public record Header(boolean isOver, double time, Map<String, String> terms) {}

  private Path file() {
    return folder.resolve(FILE_NAME);
  }

  /** Not collective. */
  public boolean exists() {
    return Files.isRegularFile(file());
  }

  /** Not collective. */
  public void remove() {
    Draft.withdraw(file());
    Draft.sweep(file());
  }

  /** Refuses a file that is damaged, or of a later format. Not collective. */
  public Header header() {
    try (CheckedInputStream checked =
        new CheckedInputStream(
            new BufferedInputStream(Files.newInputStream(file())), new CRC32C())) {
      DataInputStream in = new DataInputStream(checked);
      readFormat(in);
      byte[] room = new byte[1 << 16];
      for (long left = Files.size(file()) - MAGIC.length - 2 * Integer.BYTES;
          left > 0;
          left -= room.length) {
        in.readFully(room, 0, (int) Math.min(left, room.length));
      }
      if ((int) checked.getChecksum().getValue() != in.readInt()) {
        throw new EOFException();
      }
      try (DataInputStream again = open()) {
        return readHeader(again);
      }
    } catch (EOFException e) {
      throw new InputException(file() + " is damaged, or is no checkpoint.", e);
    } catch (IOException e) {
      throw new InputException(unreadable(e), e);
    }
  }

  private String unreadable(IOException cause) {
    return "cannot read " + file() + ": " + Draft.reason(cause) + ".";
  }

  private DataInputStream open() throws IOException {
    return new DataInputStream(new BufferedInputStream(Files.newInputStream(file())));
  }

  private void readFormat(DataInputStream in) throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw new EOFException();
    }
    int format = in.readInt();
    if (format != FORMAT) {
      throw new InputException(
          file() + " has format " + format + ", which is that of a later Solenoid.");
    }
  }

  private Header readHeader(DataInputStream in) throws IOException {
    readFormat(in);
    Header header = new Header(in.readBoolean(), in.readDouble(), new TreeMap<>());
    for (int left = in.readInt(); left > 0; left--) {
      header.terms().put(readText(in), readText(in));
    }
    return header;
  }

  private static String readText(DataInputStream in) throws IOException {
    return new String(in.readNBytes(in.readInt()), StandardCharsets.UTF_8);
  }

  /** Replaces the file in one step. Only rank 0's header counts. Collective. */
  public void write(Header header, Consumer<Ledger> content) {
    SharedFault fault = new SharedFault(communicator);
    Writer writer = new Writer();
    if (communicator.rank() == 0) {
      fault.attempt(
          () -> {
            try (Draft draft = new Draft(file())) {
              draft.fill(channel -> writer.write(channel, header, content));
              draft.publish();
            }
            Draft.sweep(file());
          });
    }
    // The other ranks wait for rank 0, also if that has no file.
    if (!writer.hasStarted) {
      content.accept(writer);
    }
    fault.agree();
  }

  /** Takes up a file whose {@link #header} has been read. Collective. */
  public void read(Consumer<Ledger> content) {
    try (DataInputStream in = communicator.rank() == 0 ? open() : null) {
      if (in != null) {
        readHeader(in);
      }
      content.accept(new Reader(in));
    } catch (IOException e) {
      throw new UncheckedIOException(unreadable(e), e);
    }
  }

  private static int rowsPerChunk(int width) {
    return Math.max(1, CHUNK_BYTES / Double.BYTES / (1 + width));
  }

  /** After a failure it writes no more, but still takes what the other ranks send. */
  private final class Writer implements Ledger {
    private OutputStream out = OutputStream.nullOutputStream();
    private @Nullable IOException failure;
    private boolean hasStarted;

    void write(FileChannel channel, Header header, Consumer<Ledger> content) throws IOException {
      hasStarted = true;
      CheckedOutputStream checked =
          new CheckedOutputStream(
              new BufferedOutputStream(Channels.newOutputStream(channel)), new CRC32C());
      out = checked;
      put(MAGIC);
      put(
          ByteBuffer.allocate(17)
              .putInt(FORMAT)
              .put((byte) (header.isOver() ? 1 : 0))
              .putDouble(header.time())
              .putInt(header.terms().size())
              .array());
      header
          .terms()
          .forEach(
              (key, text) -> {
                bytes(key.getBytes(StandardCharsets.UTF_8));
                bytes(text.getBytes(StandardCharsets.UTF_8));
              });
      content.accept(this);
      putInt((int) checked.getChecksum().getValue());
      if (failure != null) {
        throw failure;
      }
      out.flush();
    }

    private void put(byte[] bytes) {
      try {
        out.write(bytes);
      } catch (IOException e) {
        failure = e;
        out = OutputStream.nullOutputStream();
      }
    }

    private void putInt(int value) {
      put(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }

    @Override
    public double[] numbers(double... values) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
      bytes.asDoubleBuffer().put(values);
      putInt(values.length);
      put(bytes.array());
      return values;
    }

    @Override
    public byte[] bytes(byte[] content) {
      putInt(content.length);
      put(content);
      return content;
    }

    @Override
    public void rows(long[] keys, int width, double[] values) {
      long[] counts = communicator.allGather(keys.length);
      long own = Arrays.stream(counts, 0, communicator.rank()).sum();
      long total = Arrays.stream(counts).sum();
      put(ByteBuffer.allocate(Long.BYTES).putLong(total).array());
      for (long first = 0; first < total; first += rowsPerChunk(width)) {
        int from = (int) Math.min(keys.length, Math.max(0, first - own));
        int to = (int) Math.min(keys.length, Math.max(0, first + rowsPerChunk(width) - own));
        ByteBuffer chunk = ByteBuffer.allocate((to - from) * (1 + width) * Double.BYTES);
        for (int row = from; row < to; row++) {
          chunk.putLong(keys[row]).asDoubleBuffer().put(values, row * width, width);
          chunk.position(chunk.position() + width * Double.BYTES);
        }
        communicator
            .exchangeBytes(Int2ObjectMaps.singleton(0, chunk.array()))
            .values()
            .forEach(this::put);
      }
    }

    @Override
    public boolean isReading() {
      return false;
    }
  }

  private final class Reader implements Ledger {
    private final @Nullable DataInputStream in;

    Reader(@Nullable DataInputStream in) {
      this.in = in;
    }

    private ByteBuffer next(int bytes) {
      try {
        return ByteBuffer.wrap(communicator.broadcast(in == null ? null : in.readNBytes(bytes), 0));
      } catch (IOException e) {
        throw new UncheckedIOException(unreadable(e), e);
      }
    }

    @Override
    public double[] numbers(double... values) {
      double[] stored = new double[next(Integer.BYTES).getInt()];
      next(stored.length * Double.BYTES).asDoubleBuffer().get(stored);
      return stored;
    }

    @Override
    public byte[] bytes(byte[] content) {
      return next(next(Integer.BYTES).getInt()).array();
    }

    @Override
    public void rows(long[] keys, int width, double[] values) {
      Long2IntOpenHashMap places =
          new Long2IntOpenHashMap(keys, IntStream.range(0, keys.length).toArray());
      for (long left = next(Long.BYTES).getLong(); left > 0; left -= rowsPerChunk(width)) {
        ByteBuffer chunk =
            next((int) Math.min(left, rowsPerChunk(width)) * (1 + width) * Double.BYTES);
        while (chunk.hasRemaining()) {
          long key = chunk.getLong();
          if (places.containsKey(key)) {
            chunk.asDoubleBuffer().get(values, places.remove(key) * width, width);
          }
          chunk.position(chunk.position() + width * Double.BYTES);
        }
      }
      if (communicator.sum((long) places.size()) > 0) {
        throw new InputException(file() + " is not of this mesh.");
      }
    }

    @Override
    public boolean isReading() {
      return true;
    }
  }
}
