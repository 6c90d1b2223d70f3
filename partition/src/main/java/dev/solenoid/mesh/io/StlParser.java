package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Parses STL, as text or binary. Each solid of a text is a group. */
final class StlParser {
  private static final int HEADER_BYTES = 84;
  private static final int TRIANGLE_BYTES = 50;

  private final Tokenizer tokens;
  private final DoubleArrayList points = new DoubleArrayList();
  private final List<int[]> triangles = new ArrayList<>();
  private final List<String> groups = new ArrayList<>();

  private StlParser(Tokenizer tokens) {
    this.tokens = tokens;
  }

  static SurfaceFile parse(Path file, InputStream content, long mostBytes) throws IOException {
    content.mark(HEADER_BYTES + TRIANGLE_BYTES);
    byte[] head = content.readNBytes(HEADER_BYTES + TRIANGLE_BYTES);
    content.reset();
    boolean isText = isText(head);
    StlParser parser =
        new StlParser(
            new Tokenizer(isText ? Utf8Stream.of(content) : content, file.toString(), mostBytes));
    if (isText) {
      parser.readText();
    } else {
      parser.readBinary();
    }
    return new SurfaceFile(parser.points.toDoubleArray(), parser.triangles, parser.groups);
  }

  /** A binary file may start with "solid" too, but its count has control characters. */
  private static boolean isText(byte[] head) throws IOException {
    byte[] text = Utf8Stream.of(new ByteArrayInputStream(head)).readAllBytes();
    return new String(text, StandardCharsets.ISO_8859_1).matches("(?i)\\s*(solid[^\\x00-\\x08]*)?");
  }

  private void readText() throws IOException {
    tokens.completeLastLine();
    while (!tokens.atEnd()) {
      expect("solid");
      String name = tokens.restOfLine("the solid's name");
      String what = "facet or endsolid";
      for (String word = tokens.word(what);
          !word.equalsIgnoreCase("endsolid");
          word = tokens.word(what)) {
        if (!word.equalsIgnoreCase("facet")) {
          throw tokens.unexpected(what);
        }
        readFacet(name);
      }
      tokens.skipLine("the end of a line");
    }
  }

  /** The normal is often missing, wrong or NaN. */
  private void readFacet(String group) throws IOException {
    for (int words = 0; !tokens.word("outer loop").equalsIgnoreCase("outer"); words++) {
      if (words == 4) {
        throw tokens.unexpected("outer loop");
      }
    }
    expect("loop");
    for (int corner = 0; corner < 3; corner++) {
      expect("vertex");
      for (int axis = 0; axis < 3; axis++) {
        points.add(tokens.real("a finite coordinate"));
      }
    }
    expect("endloop");
    expect("endfacet");
    addTriangle(group);
  }

  private void expect(String word) throws IOException {
    if (!tokens.word(word).equalsIgnoreCase(word)) {
      throw tokens.unexpected(word);
    }
  }

  private void readBinary() throws IOException {
    tokens.countBytes();
    skip(HEADER_BYTES - Integer.BYTES);
    String what = "the number of triangles of binary STL";
    for (int left = tokens.possible(tokens.bits(Integer.BYTES, false, what), what);
        left > 0;
        left--) {
      skip(3 * Float.BYTES);
      for (int i = 0; i < 9; i++) {
        float value = Float.intBitsToFloat((int) tokens.bits(Float.BYTES, false, "a coordinate"));
        if (!Float.isFinite(value)) {
          throw tokens.fault("a coordinate is not finite");
        }
        points.add(value);
      }
      skip(Short.BYTES);
      addTriangle("");
    }
    for (int surplus = 0; tokens.peek() >= 0; surplus++) {
      if (surplus == TRIANGLE_BYTES - 1) {
        throw tokens.fault("there are more triangles than the header announces");
      }
      skip(1);
    }
  }

  private void skip(int bytes) throws IOException {
    for (int i = 0; i < bytes; i++) {
      tokens.nextByte("the end of its triangles");
    }
  }

  private void addTriangle(String group) {
    int first = 3 * triangles.size();
    triangles.add(new int[] {first, first + 1, first + 2});
    groups.add(group);
  }
}
