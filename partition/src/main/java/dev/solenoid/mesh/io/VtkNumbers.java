package dev.solenoid.mesh.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.solenoid.fault.Wording;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Decodes the arrays of one VTK XML file, and refuses counts that are out of all proportion. */
final class VtkNumbers {
  /** The most regular meshes pack a few numbers into a byte of their file. */
  private static final long MOST_NUMBERS_PER_BYTE = 32;

  /** What a number costs by the time that it is part of a mesh, at the least. */
  private static final long HEAP_PER_NUMBER = 32;

  private static final Map<String, NumberType> TYPES =
      Map.of(
          "Int8", new NumberType(1, ByteBuffer::get),
          "UInt8", new NumberType(1, bytes -> Byte.toUnsignedInt(bytes.get())),
          "Int16", new NumberType(2, ByteBuffer::getShort),
          "UInt16", new NumberType(2, bytes -> Short.toUnsignedInt(bytes.getShort())),
          "Int32", new NumberType(4, ByteBuffer::getInt),
          "UInt32", new NumberType(4, bytes -> (double) Integer.toUnsignedLong(bytes.getInt())),
          "Int64", new NumberType(8, bytes -> (double) bytes.getLong()),
          "UInt64", new NumberType(8, bytes -> unsigned(bytes.getLong())),
          "Float32", new NumberType(4, ByteBuffer::getFloat),
          "Float64", new NumberType(8, ByteBuffer::getDouble));

  private final VtkBytes binary;
  private final long mostForFile;
  private long decoded;

  private record NumberType(int bytes, ToDoubleFunction<ByteBuffer> next) {}

  VtkNumbers(VtkDocument document) {
    binary = new VtkBytes(document);
    mostForFile = MOST_NUMBERS_PER_BYTE * document.size();
  }

  /** The finite numbers of an array that must have just {@code count}. */
  double[] reals(VtkArray array, long count) throws IOException {
    NumberType type = TYPES.get(array.attribute("type"));
    if (type == null) {
      throw array.fault(
          "has the type \""
              + Wording.printable(array.attribute("type"))
              + "\", which is not numeric");
    }
    claim(array, count);
    return array.isText() ? fromText(array, (int) count) : fromBytes(array, type, (int) count);
  }

  /** The whole numbers of an array that must have just {@code count}, of any numeric type. */
  int[] integers(VtkArray array, int count) throws IOException {
    if (!array.hasComponents(1)) {
      throw array.fault("must have one component");
    }
    double[] reals = reals(array, count);
    int[] integers = new int[count];
    for (int i = 0; i < count; i++) {
      integers[i] = (int) reals[i];
      if (integers[i] != reals[i]) {
        throw array.fault(
            "must hold whole numbers of 32 bits, but has " + Wording.number(reals[i]));
      }
    }
    return integers;
  }

  /** Comes before any allocation, so neither a wrong count nor a zip bomb can fill the memory. */
  private void claim(VtkArray array, long count) {
    decoded += count;
    String needs = "needs " + Wording.count(count, "number");
    if (decoded > mostForFile) {
      throw array.fault(needs + ", more than the file can hold: it is truncated or damaged");
    }
    if (decoded > Runtime.getRuntime().maxMemory() / HEAP_PER_NUMBER
        || count >= Integer.MAX_VALUE / Double.BYTES) {
      throw array.fault(
          needs + ": the mesh does not fit in memory. Use a coarser one, and refine.");
    }
  }

  private static double[] fromText(VtkArray array, int count) throws IOException {
    // The space tells the tokenizer that the last number is whole.
    byte[] text = (array.text() + " ").getBytes(ISO_8859_1);
    Tokenizer tokens = new Tokenizer(new ByteArrayInputStream(text), array.file(), text.length);
    tokens.startAtLine(array.line());
    double[] values = new double[Math.min(count, text.length)];
    int found = 0;
    while (found < count && !tokens.atEnd()) {
      values[found++] = tokens.real("a finite number");
    }
    if (found < count || !tokens.atEnd()) {
      throw array.damaged(
          "it has "
              + (found < count ? "fewer" : "more")
              + " than the "
              + Wording.count(count, "number")
              + " that the piece needs");
    }
    return values;
  }

  private double[] fromBytes(VtkArray array, NumberType type, int count) {
    ByteBuffer bytes = binary.of(array, count * type.bytes());
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = type.next().applyAsDouble(bytes);
      if (!Double.isFinite(values[i])) {
        throw array.fault("must hold finite numbers, but has " + values[i]);
      }
    }
    return values;
  }

  private static double unsigned(long bits) {
    return bits < 0 ? 0x1p64 + (double) bits : (double) bits;
  }
}
