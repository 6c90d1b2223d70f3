package dev.solenoid.mesh.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.solenoid.fault.Wording;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Gets the bytes of a binary array out of base64, its header and its compressed blocks. */
final class VtkBytes {
  private final VtkDocument document;
  private final ByteOrder order;
  private final boolean longHeaders;
  private final NavigableSet<Long> offsets = new TreeSet<>();

  VtkBytes(VtkDocument document) {
    this.document = document;
    order =
        isSecond("byte_order", "LittleEndian", "BigEndian")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
    longHeaders = isSecond("header_type", "UInt32", "UInt64");
    document.pieces().stream()
        .flatMap(piece -> piece.sections().values().stream())
        .flatMap(List::stream)
        .forEach(array -> offsets.add(array.offset()));
  }

  /** The content of an array that must have {@code length} bytes. */
  ByteBuffer of(VtkArray array, int length) {
    ByteBuffer stored = stored(array).order(order);
    try {
      return (document.attribute("compressor").isEmpty()
              ? plain(array, stored, length)
              : unpacked(array, stored, length))
          .order(order);
    } catch (BufferUnderflowException e) {
      throw array.damaged("it ends within its header");
    }
  }

  private boolean isSecond(String key, String usual, String second) {
    String given = document.attribute(key);
    if (!List.of("", usual, second).contains(given)) {
      throw document.fault(
          key + " is \"" + Wording.printable(given) + "\", but must be " + usual + " or " + second);
    }
    return given.equals(second);
  }

  private ByteBuffer stored(VtkArray array) {
    if (!array.isAppended()) {
      return decoded(array, ByteBuffer.wrap(array.text().toString().getBytes(ISO_8859_1)));
    }
    ByteBuffer appended = document.appended();
    if (array.offset() < 0 || array.offset() >= appended.limit()) {
      throw array.damaged("its offset is not within the appended data");
    }
    appended.position((int) array.offset());
    return switch (document.appendedEncoding()) {
      case "raw" -> appended;
      case "base64" -> {
        Long next = offsets.higher(array.offset());
        yield decoded(
            array,
            next == null ? appended : appended.limit((int) Math.min(next, appended.limit())));
      }
      default -> throw document.fault("the encoding of the appended data must be raw or base64");
    };
  }

  /** Some writers encode the header apart from the data, so there may be padding in the middle. */
  private static ByteBuffer decoded(VtkArray array, ByteBuffer text) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] run = new byte[text.remaining()];
    int length = 0;
    while (text.hasRemaining()) {
      byte next = text.get();
      if (next != '=' && !Character.isWhitespace(next)) {
        run[length++] = next;
      }
      if (length > 0 && (next == '=' || !text.hasRemaining())) {
        try {
          ByteBuffer part = Base64.getDecoder().decode(ByteBuffer.wrap(run, 0, length));
          bytes.write(part.array(), 0, part.limit());
        } catch (IllegalArgumentException e) {
          throw array.damaged("it is not base64");
        }
        length = 0;
      }
    }
    return ByteBuffer.wrap(bytes.toByteArray());
  }

  private ByteBuffer plain(VtkArray array, ByteBuffer stored, int length) {
    requireLength(array, size(array, stored), length);
    if (stored.remaining() < length) {
      throw array.damaged("it is shorter than its header says");
    }
    return stored.slice();
  }

  /** The header has the number of blocks, their length, the last one's, and each packed length. */
  private ByteBuffer unpacked(VtkArray array, ByteBuffer stored, int length) {
    String name = document.attribute("compressor");
    VtkCompressor compressor =
        VtkCompressor.named(name)
            .orElseThrow(
                () ->
                    document.fault(
                        "the compressor \""
                            + Wording.printable(name)
                            + "\" is unknown. Save the file with zlib, LZ4, LZMA or none."));
    int blocks = size(array, stored);
    int full = size(array, stored);
    int partial = size(array, stored);
    int last = partial == 0 ? full : partial;
    requireLength(array, blocks == 0 ? 0 : (blocks - 1L) * full + last, length);
    long headerEnd = stored.position() + (long) blocks * (longHeaders ? Long.BYTES : Integer.BYTES);
    ByteBuffer data = stored.duplicate().position((int) Math.min(headerEnd, stored.limit()));
    byte[] content = new byte[length];
    for (int block = 0; block < blocks; block++) {
      int packedLength = size(array, stored);
      if (packedLength > data.remaining()) {
        throw array.damaged("it is shorter than its header says");
      }
      byte[] packed = new byte[packedLength];
      data.get(packed);
      if (!compressor.unpack(packed, content, block * full, block == blocks - 1 ? last : full)) {
        throw array.damaged("a block does not unpack to the length in its header");
      }
    }
    return ByteBuffer.wrap(content);
  }

  private int size(VtkArray array, ByteBuffer header) {
    long size = longHeaders ? header.getLong() : Integer.toUnsignedLong(header.getInt());
    if (size < 0 || size > Integer.MAX_VALUE) {
      throw array.damaged("its header has the impossible size " + Long.toUnsignedString(size));
    }
    return (int) size;
  }

  private static void requireLength(VtkArray array, long announced, int needed) {
    if (announced != needed) {
      throw array.damaged(
          "its header gives "
              + Wording.count(announced, "byte")
              + ", but the piece needs "
              + Wording.count(needed, "byte"));
    }
  }
}
