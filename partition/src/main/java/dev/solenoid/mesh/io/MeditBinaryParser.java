package dev.solenoid.mesh.io;

import java.io.IOException;
import java.util.Optional;
import java.util.Set;

/** Parses Medit's .meshb format: sections that start with their code and the next one's place. */
final class MeditBinaryParser {
  private static final int DIMENSION = 3;
  private static final int VERTICES = 4;
  private static final int POLYGONS = 47;
  private static final int END = 54;

  /** The old polyhedra; then the headers and lists of outer polygons, inner ones and polyhedra. */
  private static final Set<Integer> POLYTOPES = Set.of(46, 203, 204, 205, 206, 207, 208);

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private boolean bigEndian;
  private int version;
  private int dimension;
  private int vertices;

  MeditBinaryParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
  }

  /** Whether a file starts with the number 1 and a small version, in either byte order. */
  static boolean recognises(String head) {
    return head.matches(
        "(?s)(\\x01\\x00{3}[\\x01-\\x09]\\x00{3}|\\x00{3}\\x01\\x00{3}[\\x01-\\x09]).*");
  }

  void parse() throws IOException {
    tokens.countBytes();
    bigEndian = word("the byte order") != 1;
    version = word("the version");
    if (version > 4) {
      throw tokens.fault("the file has version " + version + " of Medit's format; 1 to 4 are read");
    }
    for (int code = word("a section"); code != END; code = word("the next section, or End")) {
      long next = tokens.bits(version < 3 ? 4 : 8, bigEndian, "the next section's place");
      if (!readKnown(code)) {
        skipTo(next);
      }
    }
  }

  private boolean readKnown(int code) throws IOException {
    Optional<MeditElementType> type = MeditElementType.coded(code);
    if (type.isPresent()) {
      readElements(type.get());
    } else if (code == VERTICES) {
      readVertices();
    } else if (code == DIMENSION) {
      dimension = word("the dimension");
    } else if (code == POLYGONS || (POLYTOPES.contains(code) && integer("a count") != 0)) {
      throw tokens.fault(MeditParser.NO_POLYTOPES);
    } else {
      return false;
    }
    return true;
  }

  private void skipTo(long next) throws IOException {
    if (next < tokens.place()) {
      throw tokens.fault("the file is damaged: a section ends before it starts");
    }
    while (tokens.place() < next) {
      tokens.nextByte("the end of a section");
    }
  }

  private void readVertices() throws IOException {
    if (dimension < 2 || dimension > 3 || vertices > 0) {
      throw tokens.fault("the file needs the dimension 2 or 3, and after it the vertices once");
    }
    for (int left = count("the number of vertices"); left > 0; left--) {
      mesh.addNodeTag(++vertices, tokens.place());
      mesh.addNodePosition(coordinate(), coordinate(), dimension == 3 ? coordinate() : 0);
      integer("a vertex's reference");
    }
  }

  private void readElements(MeditElementType type) throws IOException {
    long[] nodes = new long[type.nodes()];
    for (int left = count("the number of " + type.shape().plural); left > 0; left--) {
      long place = tokens.place();
      for (int node = 0; node < nodes.length; node++) {
        nodes[node] = integer("an element's vertex");
      }
      long group = integer("an element's reference");
      if (group != (int) group) {
        throw tokens.fault("expected an element's reference, but found " + group);
      }
      mesh.addGroupElement(type.shape(), nodes, (int) group, place);
    }
  }

  private double coordinate() throws IOException {
    String what = "a finite coordinate";
    double value =
        version == 1
            ? Float.intBitsToFloat(word(what))
            : Double.longBitsToDouble(tokens.bits(Double.BYTES, bigEndian, what));
    if (!Double.isFinite(value)) {
      throw tokens.fault("expected " + what + ", but found " + value);
    }
    return value;
  }

  private int count(String what) throws IOException {
    return tokens.possible(integer(what), what);
  }

  private long integer(String what) throws IOException {
    return version == 4 ? tokens.bits(Long.BYTES, bigEndian, what) : word(what);
  }

  private int word(String what) throws IOException {
    return (int) tokens.bits(Integer.BYTES, bigEndian, what);
  }
}
