package dev.solenoid.output;

import dev.solenoid.files.Draft;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.zip.Deflater;

/**
 * Writes an array as VTK's zlib blocks, holding one at a time. They follow a header with their
 * number, the plain size of a full and of a partial one, and the size of each.
 */
final class CompressedArray implements VtkFormat.Sink, AutoCloseable {
  private static final int BLOCK_BYTES = 1 << 17;

  private final FileChannel file;
  private final long start;
  private final ByteBuffer header;
  private final ByteBuffer plain = VtkFormat.buffer(BLOCK_BYTES);
  private final ByteBuffer packed = VtkFormat.buffer(BLOCK_BYTES);
  private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);

  /**
   * Starts an array of so many bytes, where the file is.
   *
   * @param repeats false spares the search for repeats, which takes most of the time
   */
  CompressedArray(FileChannel file, long bytes, boolean repeats) throws IOException {
    this.file = file;
    int blocks = Math.toIntExact((bytes + BLOCK_BYTES - 1) / BLOCK_BYTES);
    header = VtkFormat.buffer((3 + blocks) * Long.BYTES);
    header.putLong(blocks).putLong(BLOCK_BYTES).putLong(bytes % BLOCK_BYTES);
    start = file.position();
    file.position(start + header.capacity());
    if (!repeats) {
      deflater.setStrategy(Deflater.HUFFMAN_ONLY);
    }
  }

  @Override
  public void take(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      int count = Math.min(bytes.remaining(), plain.remaining());
      plain.put(bytes.slice(bytes.position(), count));
      bytes.position(bytes.position() + count);
      if (!plain.hasRemaining()) {
        writeBlock();
      }
    }
  }

  private void writeBlock() throws IOException {
    deflater.reset();
    deflater.setInput(plain.flip());
    deflater.finish();
    while (!deflater.finished()) {
      deflater.deflate(packed.clear());
      Draft.put(file, packed.flip());
    }
    header.putLong(deflater.getBytesWritten());
    plain.clear();
  }

  /** Writes the last block and the header, and leaves the file at the array's end. */
  void finish() throws IOException {
    if (plain.position() > 0) {
      writeBlock();
    }
    long end = file.position();
    Draft.put(file.position(start), header.flip());
    file.position(end);
  }

  @Override
  public void close() {
    deflater.end();
  }
}
