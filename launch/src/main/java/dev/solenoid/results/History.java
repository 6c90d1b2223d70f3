package dev.solenoid.results;

import dev.solenoid.fault.InputException;
import dev.solenoid.files.Draft;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * {@code history.csv}: the time and every figure, with a row for each step. Each row is written
 * whole, so the file can be read while it grows. For rank 0 only.
 */
public final class History {
  public static final String FILE_NAME = "history.csv";

  private final Path file;
  private final List<String> names;
  private final byte[] header;
  private final CRC32C checksum = new CRC32C();
  private long length;

  /** Touches no file yet. */
  public History(Path folder, List<String> names) {
    file = folder.resolve(FILE_NAME);
    this.names = names;
    header =
        Stream.concat(Stream.of("t"), names.stream())
            .map(Csv::cell)
            .collect(Collectors.joining(",", "", "\n"))
            .getBytes(StandardCharsets.UTF_8);
  }

  public List<String> names() {
    return names;
  }

  /** Replaces any earlier file. */
  public void start() {
    Draft.replace(file, header);
    count(header, header.length);
  }

  /** A figure without a value gets an empty cell. */
  public void add(double time, double[] values) {
    StringBuilder row = new StringBuilder().append(time);
    for (double value : values) {
      row.append(',').append(Double.isFinite(value) ? Double.toString(value) : "");
    }
    byte[] bytes = row.append('\n').toString().getBytes(StandardCharsets.UTF_8);
    try {
      Files.write(file, bytes, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw Draft.failure(file, e);
    }
    count(bytes, bytes.length);
  }

  private void count(byte[] bytes, int size) {
    checksum.update(bytes, 0, size);
    length += size;
  }

  /**
   * Writes the rows through to the disk, and returns what tells them: their length and checksum.
   */
  public double[] mark() {
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
      channel.force(false);
    } catch (IOException e) {
      throw Draft.failure(file, e);
    }
    return new double[] {(double) length, (double) checksum.getValue()};
  }

  /** Drops the rows after a {@link #mark}, and refuses a file that has not the ones before. */
  public void returnTo(double[] mark) {
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
      ByteBuffer room = ByteBuffer.allocate(1 << 16);
      while (length < mark[0]
          && channel.read(
                  room.clear().limit((int) Math.min(room.capacity(), mark[0] - (double) length)))
              > 0) {
        count(room.array(), room.position());
      }
      if ((double) length != mark[0] || (double) checksum.getValue() != mark[1]) {
        throw new NoSuchFileException(file.toString());
      }
      channel.truncate(length);
    } catch (NoSuchFileException e) {
      throw new InputException(
          "cannot resume: "
              + file
              + " has been changed or removed since the checkpoint. Put it back, or start again with --overwrite.",
          e);
    } catch (IOException e) {
      throw Draft.failure(file, e);
    }
  }

  /** Reads the file again. A row has the time first, and NaN for an empty cell. */
  public void forEachRow(Consumer<double[]> action) {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(header.length);
      new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))
          .lines()
          .map(
              line ->
                  Arrays.stream(line.split(",", -1))
                      .mapToDouble(
                          cell -> Csv.isNumber(cell) ? Double.parseDouble(cell) : Double.NaN)
                      .toArray())
          .filter(row -> row.length == 1 + names.size())
          .forEach(action);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file + ": " + Draft.reason(e) + ".", e);
    }
  }
}
