package dev.solenoid.mesh.io;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Parses Medit's .mesh format: keywords, most of them followed by a count and that many records.
 */
final class MeditParser {
  static final String SIGNATURE = "MeshVersionFormatted";
  static final String NO_POLYTOPES = "the mesh has polygons or polyhedra. " + RawMesh.KNOWN_CELLS;

  private static final Pattern POLYTOPES =
      Pattern.compile("(?i)(boundary|inner)?poly(gons?|hedra)(headers|vertices|faces)?");

  /** What sounds like a section of elements, and so must not be skipped. */
  private static final Pattern OTHER_CELLS =
      Pattern.compile(
          "(?i)(edge|triangle|quad(rilateral|rangle)?|(tetra|penta|hexa)(h?edr(a|on))?|pyramid"
              + "|prism|wedge)s?_?[pq]?\\d*");

  /** Gmsh does not sign its files, but indents each word of their start by one space. */
  private static final Pattern GMSHS_START =
      Pattern.compile(SIGNATURE + " 2\\R Dimension\\R [23]\\R Vertices\\R \\d+\\R ");

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private int dimension;
  private int vertices;

  /** Whether a line of the present section went on after an element's reference. */
  private boolean longLines;

  MeditParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
  }

  /** Parses what follows the signature, in a file that starts with {@code head}. */
  void parse(String head) throws IOException {
    if (GMSHS_START.matcher(head).lookingAt()) {
      mesh.note(
          "Gmsh seems to have written this file. In this format it numbers the groups by its"
              + " curves, surfaces and volumes, not by the physical groups, unless"
              + " Mesh.SaveElementTagType = 2. It may also leave out prisms and pyramids."
              + ForeignFile.SAVE_AS_MSH);
    }
    tokens.integer("a version from 0 to 4", 0, 4);
    boolean ended = false;
    while (!ended && tokens.skipComments()) {
      if (tokens.peek() == '"') {
        // The title, or the name of a geometry, in which a word could be taken for a keyword.
        tokens.skipLine("the end of a text in quotes");
      } else {
        String word = tokens.word("a keyword");
        ended = word.equalsIgnoreCase("End");
        readSection(word);
      }
    }
    if (vertices == 0) {
      throw tokens.fault("the file has no vertices: it is truncated, or not a mesh");
    }
    // Many programs write no End, so it is missed only if something else is missing too.
    if (!ended && !mesh.hasBoundaryElements()) {
      mesh.note("The file has neither boundary elements nor \"End\". It may be truncated.");
    }
  }

  /** An unknown section is skipped word by word. */
  private void readSection(String word) throws IOException {
    if (!Character.isLetter(word.charAt(0))) {
      return;
    }
    switch (word.toLowerCase(Locale.ROOT)) {
      case "dimension" -> {
        tokens.skipComments();
        dimension = tokens.integer("the dimension 2 or 3", 2, 3);
      }
      case "vertices" -> readVertices();
      // Free text, in which a word could be taken for a keyword.
      case "comments", "referencestrings", "irefgroups" -> tokens.skipLines("texts");
      default -> {
        Optional<MeditElementType> type = MeditElementType.named(word);
        if (type.isPresent()) {
          readElements(type.get());
        } else if (POLYTOPES.matcher(word).matches() && hasRecords()) {
          throw tokens.fault(NO_POLYTOPES);
        } else if (OTHER_CELLS.matcher(word).matches() && hasRecords()) {
          throw tokens.fault(
              "the elements under \"" + word + "\" are of no kind that Medit's format defines");
        }
      }
    }
  }

  private boolean hasRecords() throws IOException {
    return tokens.skipComments() && Character.isDigit(tokens.peek()) && tokens.count("a count") > 0;
  }

  private void readElements(MeditElementType type) throws IOException {
    String items = type.shape().plural;
    longLines = false;
    tokens.readRows(
        items,
        () -> readElement(type),
        () ->
            longLines
                ? ("the " + items + " have more nodes than the " + type.nodes() + " of \"")
                    + (type.keyword() + "\". Gmsh writes curved cells so, and the numbers of its")
                    + " entities in place of the groups."
                    + ForeignFile.SAVE_AS_MSH
                : Tokenizer.surplus(items));
  }

  private void readVertices() throws IOException {
    if (dimension == 0 || vertices > 0) {
      throw tokens.fault("the file needs \"Dimension\", and after it \"Vertices\" once");
    }
    tokens.readRows("vertices", this::readVertex);
  }

  private void readVertex() throws IOException {
    String what = "a finite coordinate";
    mesh.addNodeTag(++vertices, tokens.place());
    mesh.addNodePosition(
        tokens.real(what), tokens.real(what), dimension == 3 ? tokens.real(what) : 0);
    tokens.real("a vertex's reference");
  }

  private void readElement(MeditElementType type) throws IOException {
    long place = tokens.place();
    long[] nodes = new long[type.nodes()];
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = tokens.integer("an element's vertex");
    }
    mesh.addGroupElement(type.shape(), nodes, reference(), place);
    longLines |= tokens.hasNumberOnLine();
  }

  /** Unlike any other integer, this one may be the last thing in a file. */
  private int reference() throws IOException {
    String what = "an element's reference";
    double reference = tokens.real(what);
    if (reference != (int) reference) {
      throw tokens.unexpected(what);
    }
    if (tokens.peek() < 0) {
      mesh.note("The file ends within a line, and has no \"End\". It may be truncated.");
    }
    return (int) reference;
  }
}
