package dev.solenoid.mesh.io;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.SingleXZInputStream;

/** The ways in which VTK compresses a block of an array. */
enum VtkCompressor {
  ZLIB("vtkZLibDataCompressor"),
  LZ4("vtkLZ4DataCompressor"),
  LZMA("vtkLZMADataCompressor");

  /** The strongest preset has a dictionary of 64 MB. A stream must not ask for much more. */
  private static final int MOST_LZMA_KILOBYTES = 80 << 10;

  private final String className;

  VtkCompressor(String className) {
    this.className = className;
  }

  static Optional<VtkCompressor> named(String className) {
    return Arrays.stream(values()).filter(each -> each.className.equals(className)).findFirst();
  }

  /** Unpacks at most {@code length} bytes, and says whether the block is sound and just so long. */
  boolean unpack(byte[] block, byte[] into, int start, int length) {
    try {
      if (this == LZ4) {
        // The safe instance is plain Java, with its bounds checks.
        return length
            == LZ4Factory.safeInstance()
                .safeDecompressor()
                .decompress(block, 0, block.length, into, start, length);
      }
      try (InputStream in = stream(new ByteArrayInputStream(block))) {
        return in.readNBytes(into, start, length) == length && in.read() < 0;
      }
    } catch (IOException | LZ4Exception | IndexOutOfBoundsException damaged) {
      return false;
    }
  }

  private InputStream stream(InputStream packed) throws IOException {
    // Without the cache, each block of 32 kB would allocate its dictionary anew.
    return this == ZLIB
        ? new InflaterInputStream(packed)
        : new SingleXZInputStream(packed, MOST_LZMA_KILOBYTES, BasicArrayCache.getInstance());
  }
}
