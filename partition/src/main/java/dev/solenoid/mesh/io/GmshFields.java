package dev.solenoid.mesh.io;

import java.io.IOException;

/**
 * The numbers in a Gmsh file's sections, as text or in binary. {@code what} names one in errors.
 */
final class GmshFields {
  private final Tokenizer tokens;
  private boolean binary;
  private boolean bigEndian;
  private int sizeBytes;

  GmshFields(Tokenizer tokens) {
    this.tokens = tokens;
  }

  /** Switches to binary, and reads the number 1 that shows the byte order. */
  void startBinary(int bytesOfSize) throws IOException {
    binary = true;
    sizeBytes = bytesOfSize;
    tokens.countBytes();
    startData();
    long one = bits(Integer.BYTES, "the byte order");
    bigEndian = one == Integer.reverseBytes(1);
    if (one != 1 && !bigEndian) {
      throw tokens.fault("the binary data is damaged, perhaps by a text editor. Save it again.");
    }
  }

  boolean isBinary() {
    return binary;
  }

  /** Leaves a line of text; binary data may begin with bytes that look like white space. */
  void startData() throws IOException {
    if (binary) {
      tokens.skipLine("the binary data");
      if (tokens.nextByte("the binary data") == '\r') {
        tokens.nextByte("the binary data");
      }
    }
  }

  int integer(String what, int least, int most) throws IOException {
    if (!binary) {
      return tokens.integer(what, least, most);
    }
    int value = (int) bits(Integer.BYTES, what);
    if (value < least || value > most) {
      throw tokens.fault("expected " + what + ", but found " + value);
    }
    return value;
  }

  int tag(String what) throws IOException {
    return integer(what, -Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  int dimension() throws IOException {
    return integer("a dimension from 0 to 3", 0, 3);
  }

  /** A minus sign only says that the entity was added to the group in reverse. */
  int group() throws IOException {
    return Math.abs(tag("a group's number"));
  }

  /** A node's or an element's tag, or a total. */
  long size(String what) throws IOException {
    return binary ? bits(sizeBytes, what) : tokens.integer(what);
  }

  int count(String what) throws IOException {
    return binary ? tokens.possible(size(what), what) : tokens.count(what);
  }

  double coordinate() throws IOException {
    String what = "a finite coordinate";
    double value = binary ? Double.longBitsToDouble(bits(Double.BYTES, what)) : tokens.real(what);
    if (!Double.isFinite(value)) {
      throw tokens.fault("expected " + what + ", but found " + value);
    }
    return value;
  }

  /** Skips real numbers, which may be beyond the range of a double. */
  void skipReals(int count, String what) throws IOException {
    for (int left = count; left > 0; left--) {
      if (binary) {
        bits(Double.BYTES, what);
      } else {
        tokens.word(what);
      }
    }
  }

  GmshElementType elementType() throws IOException {
    int number = tag("an element type");
    GmshElementType type = GmshElementType.of(number);
    if (type == null) {
      throw tokens.fault(
          "Gmsh's element type "
              + number
              + " is not supported. Use cells of order 5 or lower. "
              + RawMesh.KNOWN_CELLS);
    }
    return type;
  }

  /** Fills {@code nodes} with an element's node tags, and returns it. */
  long[] nodes(long[] nodes) throws IOException {
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = size("an element's node");
    }
    return nodes;
  }

  private long bits(int bytes, String what) throws IOException {
    return tokens.bits(bytes, bigEndian, what);
  }
}
