package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses SU2's text format: lines of {@code KEYWORD= value}, each followed by as many lines of
 * elements or points as its value says. Points count from 0, and elements have VTK's types.
 */
final class Su2Parser {
  private static final char COMMENT = '%';
  private static final String MARKER = "MARKER_TAG";
  private static final Pattern START =
      Pattern.compile("(?:\\s*+%[^\\r\\n]*+)*+\\s*+(?:NDIME|[NI]ZONE)\\s*=");
  private static final Pattern KEYWORD = Pattern.compile("(\\w+)\\s*=\\s*(.*)");
  private static final Pattern COUNT = Pattern.compile("(\\d{1,18})(\\s.*)?");

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private int dimension;
  private int points;
  private boolean hasCells;
  private int announcedMarkers = -1;
  private int namedMarkers;
  private int markers;

  Su2Parser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
    tokens.completeLastLine();
  }

  static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  void parse() throws IOException {
    String last = "";
    // Periodic maps and the boxes of shape design may follow the mesh, in layouts of their own.
    while (!isComplete() && tokens.skipComments(COMMENT)) {
      Matcher line = KEYWORD.matcher(tokens.restOfLine("a keyword's line"));
      if (!line.matches()) {
        throw tokens.fault(
            "expected a keyword such as NPOIN=. The section before may have more lines than it announces.");
      }
      last = line.group(1);
      readSection(last, line.group(2).replaceFirst("\\s*%.*", ""));
    }
    // Many whole files end so, and a boundary element that has lost a digit is no facet.
    if (tokens.lackedLineEnd() && !last.equals("MARKER_ELEMS")) {
      mesh.note(RawMesh.OPEN_LINE);
    }
    if (tokens.skipComments(COMMENT)
        && (Character.isDigit(tokens.peek()) || tokens.upcoming(MARKER.length()).equals(MARKER))) {
      throw tokens.fault("the file has more lines or markers than it announces");
    }
    if (points == 0) {
      throw tokens.fault("the file has no points: it is truncated, or not a mesh");
    }
    if (announcedMarkers < 0) {
      mesh.note("The file has no NMARK, and so no boundaries. It may be truncated.");
    } else if (markers != announcedMarkers) {
      throw tokens.fault(
          "NMARK is "
              + announcedMarkers
              + ", but the file has "
              + Wording.count(markers, "marker")
              + ": it is truncated or damaged");
    }
  }

  private boolean isComplete() {
    return hasCells && points > 0 && markers == announcedMarkers;
  }

  private void readSection(String keyword, String value) throws IOException {
    switch (keyword) {
      case "NZONE" -> {
        if (count(keyword, value) != 1) {
          throw tokens.fault(
              "the file has several zones. Save the fluid's zone in a file of its own.");
        }
      }
      case "NDIME" -> {
        dimension = count(keyword, value);
        if (dimension != 2 && dimension != 3) {
          throw tokens.fault("NDIME is " + dimension + ", but must be 2 or 3");
        }
      }
      case "NELEM" -> {
        readElements(count(keyword, value), dimension, 0);
        hasCells = true;
      }
      case "NPOIN" -> readPoints(count(keyword, value));
      case "NMARK" -> announcedMarkers = count(keyword, value);
      case MARKER -> {
        if (value.equals("SEND_RECEIVE")) {
          throw tokens.fault(
              "the file has halo cells: it is one part of a split mesh, or SU2 has made it periodic. Give the mesh that it was made from.");
        }
        mesh.nameGroup(dimension - 1, ++namedMarkers, value);
      }
      case "MARKER_ELEMS" -> {
        if (++markers != namedMarkers) {
          throw tokens.fault("each MARKER_ELEMS must follow its own MARKER_TAG");
        }
        readElements(count(keyword, value), dimension - 1, markers);
      }

      default -> {}
    }
    if (dimension == 0 && !keyword.matches("[NI]ZONE")) {
      throw tokens.fault("NDIME must come before " + keyword);
    }
  }

  private int count(String keyword, String value) {
    Matcher count = COUNT.matcher(value);
    if (!count.matches()) {
      throw tokens.fault("expected a whole number after " + keyword + "=");
    }
    return tokens.possible(Long.parseLong(count.group(1)), keyword);
  }

  private void readPoints(int count) throws IOException {
    String what = "a finite coordinate";
    for (int left = count; left > 0; left--) {
      tokens.skipComments(COMMENT);
      long line = tokens.place();
      mesh.addNodeTag(points++, line);
      mesh.addNodePosition(
          tokens.real(what), tokens.real(what), dimension == 3 ? tokens.real(what) : 0);
      endRow(line, "coordinates");
    }
  }

  private void readElements(int count, int wantedDimension, int group) throws IOException {
    for (int left = count; left > 0; left--) {
      tokens.skipComments(COMMENT);
      long line = tokens.place();
      Shape shape = shape();
      if (shape.dimension != wantedDimension) {
        throw tokens.fault(
            "a "
                + shape.singular
                + " cannot be a "
                + (group == 0 ? "cell" : "boundary element")
                + " where NDIME is "
                + dimension);
      }
      long[] nodes = new long[shape.corners];
      for (int node = 0; node < nodes.length; node++) {
        nodes[node] = tokens.integer("an element's point");
      }
      mesh.addGroupElement(shape, nodes, group, line);
      endRow(line, "points");
    }
  }

  private Shape shape() throws IOException {
    String what = "the type of a linear element (3, 5, 9, 10, 12, 13 or 14)";
    Shape shape = VtkCellType.linear(tokens.integer(what, 0, Integer.MAX_VALUE));
    if (shape == null) {
      throw tokens.unexpected(what);
    }
    return shape;
  }

  /** A row may end with its own index, which SU2 ignores too. */
  private void endRow(long line, String items) throws IOException {
    if (tokens.place() != line) {
      throw mesh.fault(line, "the line has too few " + items);
    }
    tokens.skipLine("the end of a line");
  }
}
