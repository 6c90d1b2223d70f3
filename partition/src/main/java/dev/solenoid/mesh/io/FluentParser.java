package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Parses Fluent's .msh format: sections {@code (index (header) (body))}, whose whole numbers are
 * hexadecimal. The body is binary if 2000 is added to the index, or 3000 for double precision. A
 * cell is known only by its faces, each of which names its nodes and its two cells.
 */
final class FluentParser {
  private static final Pattern START = Pattern.compile("\\(\\s*\\d+[\\s(\"]");
  private static final String END_OF_BINARY = "End of Binary Section";
  private static final int SINGLE = 2000;
  private static final int DOUBLE = 3000;

  private static final int POLYGONS = 5;

  /**
   * The start of a section of nodes, cells or faces. Zone 0 only gives their number.
   *
   * @param shape the nodes' dimension or the elements' type, and 0 if that is mixed or left out
   */
  private record Header(int zone, int first, int last, int type, int shape) {}

  /** The faces of a section, by their places among all. */
  private record Faces(int zone, int from, int to) {}

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private final FaceCells cells = new FaceCells();
  private final FluentZones zones = new FluentZones();
  private final List<Faces> sections = new ArrayList<>();
  private final Map<List<Integer>, Integer> oneSided = new HashMap<>();
  private int dimension;
  private int announcedFaces;
  private boolean bigEndian;

  /** The size of a real number in the present section, or 0 for text. */
  private int realBytes;

  FluentParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
  }

  /** meshio's files look alike, but list their cells' nodes, which Fluent's never do. */
  static boolean recognises(String head) {
    return START.matcher(head).lookingAt() && !head.startsWith("(1 \"meshio");
  }

  void parse() throws IOException {
    tokens.splitAtParentheses();
    while (!tokens.atEnd()) {
      tokens.expect("(");
      readSection(tokens.integer("a section's index", 0, Integer.MAX_VALUE));
    }
    if (cells.faceCount() == 0) {
      throw tokens.fault(
          "the file has no faces: it is truncated, or holds Fluent's results. Give the .msh or .cas file.");
    }
    if (cells.faceCount() < announcedFaces || cells.cellCount() > cells.faceCount()) {
      throw tokens.fault("the file lacks faces of its cells: it is truncated or damaged");
    }
    if (cells.cellCount() == 0) {
      throw tokens.fault(
          "the mesh is a surface without a volume: its faces have no cells. Mesh the volume too.");
    }
    cells.addTo(mesh, zones::ofCell);
    sections.stream()
        .filter(faces -> zones.isGroup(faces.zone()))
        .forEach(faces -> cells.addFacesTo(mesh, faces.from(), faces.to(), faces.zone()));
    zones.describe(mesh, dimension);
  }

  private void readSection(int index) throws IOException {
    realBytes = index >= DOUBLE ? Double.BYTES : index >= SINGLE ? Float.BYTES : 0;
    if (realBytes > 0) {
      tokens.countBytes();
    }
    int depth = 1;
    switch (realBytes > 0 ? index % 1000 : index) {
      case 2 -> dimension = tokens.integer("the dimension 2 or 3", 2, 3);
      case 4 -> {
        tokens.expect("(");
        tokens.integer("the machine's type");
        bigEndian = tokens.integer("the byte order") != 0;
        depth++;
      }
      case 10 -> readNodes(header());
      case 12 -> readCells(header());
      case 13 -> readFaces(header());
      // The zone's number is decimal here.
      case 39, 45 -> {
        tokens.expect("(");
        zones.label(
            tokens.integer("a zone's number", 0, Integer.MAX_VALUE),
            tokens.word("a zone's type"),
            zoneName());
        depth++;
      }
      case 58, 59 -> readTree();
      default -> {}
    }
    if (realBytes > 0 && next() != ')') {
      tokens.skipPast(END_OF_BINARY);
    }
    // A comment is plain text, and the other sections are Scheme.
    close(depth, index > 1);
  }

  /** A case file puts the number of a domain after the name. */
  private String zoneName() throws IOException {
    return tokens
        .restOfList("a zone's name")
        .replaceFirst("\\s+\\d+$", "")
        .replaceFirst("^\"(.*)\"$", "$1");
  }

  /** The header starts with the first and the last of the cells or faces that are divided. */
  private void readTree() throws IOException {
    tokens.expect("(");
    int first = tokens.hexadecimal("the first parent");
    if (tokens.hexadecimal("the last parent") >= Math.max(1, first)) {
      throw tokens.fault(
          "the mesh has hanging nodes. Mesh it without adaption, hexcore or cut cells.");
    }
    close(1, false);
  }

  private Header header() throws IOException {
    tokens.expect("(");
    int[] fields = new int[5];
    for (int field = 0; field < fields.length && (field < 3 || next() != ')'); field++) {
      fields[field] = tokens.hexadecimal("a hexadecimal number of the section's header");
    }
    close(1, false);
    tokens.possible(Math.max(0L, (long) fields[2] - fields[1]), "the section's length");
    return new Header(fields[0], fields[1], fields[2], fields[3], fields[4]);
  }

  private void readNodes(Header header) throws IOException {
    if (header.zone() == 0 || !openBody()) {
      return;
    }
    int size = header.shape() == 0 ? dimension : header.shape();
    if (size != 2 && size != 3) {
      throw tokens.fault("the nodes have neither 2 nor 3 coordinates");
    }
    dimension = dimension == 0 ? size : dimension;
    for (long node = header.first(); node <= header.last(); node++) {
      mesh.addNodePosition(real(), real(), size == 3 ? real() : 0);
      mesh.addNodeTag(node, tokens.place());
    }
    closeBody("nodes");
  }

  /** The body would give the cells' shapes, which their faces tell too. */
  private void readCells(Header header) {
    if (header.zone() != 0) {
      zones.addCells(header.zone(), header.type(), header.first(), header.last());
    }
  }

  private void readFaces(Header header) throws IOException {
    if (header.zone() == 0) {
      announcedFaces = header.last() - header.first() + 1;
      return;
    }
    if (!openBody()) {
      return;
    }
    boolean counted = header.shape() == 0 || header.shape() == POLYGONS;
    int first = cells.faceCount();
    boolean inside = true;
    boolean hasInner = false;
    for (long face = header.first(); face <= header.last(); face++) {
      int[] nodes = faceNodes(counted ? whole("a face's number of nodes") : header.shape());
      int cell = whole("a face's cell");
      int otherCell = whole("a face's cell");
      boolean between = cell != 0 && otherCell != 0;
      inside &= between;
      if (between && !hasInner) {
        hasInner = true;
        zones.addInner(header.zone());
      } else if (!between) {
        addOneSided(nodes, header.zone());
      }
      cells.add(nodes, cell, otherCell, tokens.place());
    }
    sections.add(new Faces(header.zone(), first, cells.faceCount()));
    zones.addFaces(header.zone(), header.type(), inside);
    closeBody("faces");
  }

  /** A case file has a wall between two cells twice, once for each. */
  private void addOneSided(int[] nodes, int zone) {
    Integer other = oneSided.put(IntArrayList.wrap(Arrays.stream(nodes).sorted().toArray()), zone);
    if (other != null) {
      zones.addInner(other);
      zones.addInner(zone);
    }
  }

  private int[] faceNodes(int count) throws IOException {
    if (dimension == 2 ? count != 2 : count != 3 && count != 4) {
      throw tokens.fault(
          "a face has "
              + Wording.count(count, "node")
              + ". "
              + RawMesh.KNOWN_CELLS
              + (count > 4 ? " Mesh without polyhedra." : ""));
    }
    int[] nodes = new int[count];
    for (int node = 0; node < count; node++) {
      nodes[node] = whole("a face's node");
    }
    return nodes;
  }

  private boolean openBody() throws IOException {
    if (next() != '(') {
      return false;
    }
    tokens.nextByte("a section's body");
    return true;
  }

  private void closeBody(String items) throws IOException {
    if (next() != ')' && !tokens.atEnd()) {
      throw tokens.fault(Tokenizer.surplus(items));
    }
    tokens.nextByte("the end of a section");
  }

  /** Skips to the end of so many open lists. */
  private void close(int lists, boolean escapes) throws IOException {
    String what = "the end of a section";
    boolean quoted = false;
    for (int depth = lists; depth > 0; ) {
      int next = tokens.nextByte(what);
      if (next == '\\' && escapes) {
        tokens.nextByte(what);
      } else if (next == '"') {
        quoted = !quoted;
      } else if (!quoted) {
        depth += next == '(' ? 1 : next == ')' ? -1 : 0;
      }
    }
  }

  /** The next byte that is no white space. It stays unread. */
  private int next() throws IOException {
    return tokens.atEnd() ? -1 : tokens.peek();
  }

  private int whole(String what) throws IOException {
    if (realBytes == 0) {
      return tokens.hexadecimal(what);
    }
    long value = tokens.bits(Integer.BYTES, bigEndian, what);
    if (value > Integer.MAX_VALUE) {
      throw tokens.fault("expected " + what + ", but found a negative number");
    }
    return (int) value;
  }

  private double real() throws IOException {
    String what = "a finite coordinate";
    if (realBytes == 0) {
      return tokens.real(what);
    }
    long bits = tokens.bits(realBytes, bigEndian, what);
    double value =
        realBytes == Double.BYTES
            ? Double.longBitsToDouble(bits)
            : Float.intBitsToFloat((int) bits);
    if (!Double.isFinite(value)) {
      throw tokens.fault("expected " + what);
    }
    return value;
  }
}
