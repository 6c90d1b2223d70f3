package dev.solenoid.mesh.io;

import dev.solenoid.mesh.Triples;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses Netgen's .vol format: keywords, each followed by a count and that many records. As in
 * Netgen, the keyword fixes how many numbers a record has, and only names end with their line.
 */
final class NetgenParser {
  static final String SIGNATURE = "mesh3d";

  private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d*)?([eE][-+]?\\d+)?");

  /** A coefficient of a flat side is below this share of the coordinates. */
  private static final double ROUND_OFF = 1e-11;

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private int dimension = 3;
  private int points;
  private double reach;
  private boolean hasVolume;

  NetgenParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
    mesh.placeholder("default");
  }

  /** Parses what follows the signature. */
  void parse() throws IOException {
    boolean ended = false;
    while (!ended && tokens.skipComments()) {
      String keyword = tokens.word("a keyword");
      ended = keyword.equals("endmesh");
      if (!ended) {
        readSection(keyword);
      }
    }
    if (points == 0) {
      throw tokens.fault("the file has no points: it is truncated, or not a mesh");
    }
    if (dimension == 3 && !hasVolume) {
      throw tokens.fault(
          "the mesh is a surface without a volume: it has no volume elements. Let Netgen mesh the volume too.");
    }
    if (!ended) {
      mesh.note(
          "The file has no \"endmesh\". Old versions of Netgen write none; otherwise the file is truncated, and names may be missing.");
    }
  }

  private void readSection(String keyword) throws IOException {
    switch (keyword) {
      case "dimension" -> dimension = tokens.integer("the dimension 2 or 3", 2, 3);
      case "points" -> tokens.readRows("points", this::readPoint);
      case "volumeelements" -> tokens.readRows("volume elements", this::readVolumeElement);
      case "surfaceelements" -> tokens.readRows("surface elements", () -> readSurfaceElement(0));
      case "surfaceelementsgi" -> tokens.readRows("surface elements", () -> readSurfaceElement(1));
      case "surfaceelementsuv" -> tokens.readRows("surface elements", () -> readSurfaceElement(2));
      case "edgesegments" -> tokens.readRows("edge segments", () -> readSegment(0));
      case "edgesegmentsgi" -> tokens.readRows("edge segments", () -> readSegment(2));
      case "edgesegmentsgi2" -> tokens.readRows("edge segments", () -> readSegment(8));
      case "edgesegmentsgi3" -> tokens.readRows("edge segments", this::readDescribedSegment);
      case "materials" -> tokens.readRows("materials", () -> readName(dimension));
      case "bcnames" -> tokens.readRows("boundary names", () -> readName(dimension - 1));
      // These are of no use here, but a name in them could be taken for a keyword.
      case "cd2names", "cd3names", "edgedescriptors" ->
          tokens.readRows("names", () -> tokens.skipLine("a name"));
      case "identificationnames" -> tokens.skipLines("names");
      case "curvedelements" -> readCurving();
      default -> {}
    }
  }

  private void readPoint() throws IOException {
    String what = "a finite coordinate";
    mesh.addNodeTag(++points, tokens.place());
    double[] point = {tokens.real(what), tokens.real(what), tokens.real(what)};
    mesh.addNodePosition(point[0], point[1], point[2]);
    reach = Math.max(reach, Triples.length(point));
  }

  /**
   * Orders and indices are whole numbers, and so are the coefficients and weights of flat sides.
   */
  private void readCurving() throws IOException {
    boolean curved = false;
    while (!tokens.atEnd() && !Character.isLetter(tokens.peek()) && tokens.peek() != '#') {
      String word = tokens.word("a coefficient");
      double value = DECIMAL.matcher(word).matches() ? Double.parseDouble(word) : 0;
      curved |= Math.abs(value - Math.rint(value)) > ROUND_OFF * reach;
    }
    if (curved) {
      mesh.note(
          "The file's \"curvedelements\", which Netgen's Curve makes, are not used. To keep the"
              + " shape, call SecondOrder() on Netgen's mesh in place of Curve, and save it again."
              + CurvedCells.SMOOTH);
    }
  }

  private void readVolumeElement() throws IOException {
    int material = group();
    int count = tokens.count("an element's number of points");
    Shape shape =
        switch (count) {
          case 4, 10 -> Shape.TETRAHEDRON;
          case 5, 13 -> Shape.PYRAMID;
          case 6, 12, 15 -> Shape.PRISM;
          case 8, 20 -> Shape.HEXAHEDRON;
          default -> throw tokens.unexpected("a volume element's number of points");
        };
    hasVolume = true;
    mesh.addGroupElement(shape, layout(shape, count), nodes(count), material, tokens.place());
  }

  /** In 2D, the number of the boundary condition is that of the material. */
  private void readSurfaceElement(int extrasPerPoint) throws IOException {
    tokens.integer("a surface's number");
    int group = group();
    tokens.integer("the domain inside");
    tokens.integer("the domain outside");
    int count = tokens.count("an element's number of points");
    Shape shape =
        switch (count) {
          case 3, 6 -> Shape.TRIANGLE;
          case 4, 8 -> Shape.QUADRILATERAL;
          default -> throw tokens.unexpected("a surface element's number of points");
        };
    mesh.addGroupElement(shape, layout(shape, count), nodes(count), group, tokens.place());
    skipGeometry(count * extrasPerPoint);
  }

  private static @Nullable NodeLayout layout(Shape shape, int count) {
    return shape.isSimplex() && count > shape.corners
        ? NodeLayout.of(NodeOrder.NETGEN, shape, 2, count)
        : null;
  }

  private void readSegment(int extras) throws IOException {
    int group = group();
    tokens.integer("a segment's second column");
    mesh.addGroupElement(Shape.LINE, nodes(2), group, tokens.place());
    skipGeometry(extras);
  }

  /** These numbers may be anything, even "nan", where Netgen has not set them. */
  private void skipGeometry(int numbers) throws IOException {
    for (int left = numbers; left > 0; left--) {
      String what = "an element's place on the geometry";
      if (!isNumber(tokens.word(what))) {
        throw tokens.unexpected(what);
      }
    }
  }

  private static boolean isNumber(String word) {
    return !Character.isLetter(word.charAt(0)) || word.matches("(?i)(nan|inf).*");
  }

  /** The newest dialect ends a segment with its edge descriptor, counted from 0. */
  private void readDescribedSegment() throws IOException {
    long[] ends = nodes(2);
    skipGeometry(4);
    int group = 1 + tokens.integer("an edge descriptor", -1, Integer.MAX_VALUE - 1);
    mesh.addGroupElement(Shape.LINE, ends, group, tokens.place());
  }

  private void readName(int groupDimension) throws IOException {
    mesh.nameGroup(groupDimension, group(), tokens.restOfLine("a name"));
  }

  private int group() throws IOException {
    return Math.max(0, tokens.integer("a group's number", -1, Integer.MAX_VALUE));
  }

  private long[] nodes(int count) throws IOException {
    long[] nodes = new long[count];
    for (int node = 0; node < count; node++) {
      nodes[node] = tokens.integer("an element's point");
    }
    return nodes;
  }
}
