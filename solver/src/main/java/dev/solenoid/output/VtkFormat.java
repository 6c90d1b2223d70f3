package dev.solenoid.output;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.solenoid.files.Draft;
import dev.solenoid.output.DataArray.Section;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** VTK's XML formats for unstructured grids: compressed pieces, and the index that joins them. */
final class VtkFormat {
  private static final String MARK = "<!-- Written by Solenoid -->\n";

  // meshio refuses later versions. They differ only in the node order of Lagrange hexahedra.
  private static final String START =
      """
      <?xml version="1.0"?>
      <VTKFile type="%s" version="1.0" byte_order="LittleEndian" header_type="UInt64" \
      compressor="vtkZLibDataCompressor">
      """;

  private static final String GRID_START = START.formatted("UnstructuredGrid") + MARK;

  /** Takes an array's bytes, in order. */
  @FunctionalInterface
  interface Sink {
    void take(ByteBuffer bytes) throws IOException;
  }

  /** Gives a sink all bytes of the array at some place in a grid's list. */
  @FunctionalInterface
  interface Supply {
    void pour(int array, Sink sink) throws IOException;
  }

  private VtkFormat() {}

  /** Whether this is a .vtu file that {@link #write} made. */
  static boolean isOurs(Path file) {
    byte[] start = GRID_START.getBytes(US_ASCII);
    if (!Files.isRegularFile(file)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(start, in.readNBytes(start.length));
    } catch (IOException e) {
      return false;
    }
  }

  /** The content of a .pvtu file. The paths of the pieces must need no escaping. */
  static byte[] index(List<DataArray> arrays, List<String> pieces) {
    StringBuilder xml = new StringBuilder(START.formatted("PUnstructuredGrid"));
    xml.append("<PUnstructuredGrid GhostLevel=\"0\">\n");
    for (Section section : List.of(Section.PointData, Section.CellData, Section.Points)) {
      xml.append(section("P", section, arrays, i -> ""));
    }
    pieces.forEach(piece -> xml.append("<Piece Source=\"").append(piece).append("\"/>\n"));
    return xml.append("</PUnstructuredGrid>\n</VTKFile>\n").toString().getBytes(US_ASCII);
  }

  /**
   * An array for each name, which holds its number. VTK reads no field data from an index, and
   * meshio no array of strings.
   */
  private static String boundaryNames(List<String> names) {
    StringBuilder xml = new StringBuilder();
    for (int i = 0; i < names.size(); i++) {
      xml.append("  <DataArray type=\"Int32\" Name=\"boundary ").append(escaped(names.get(i)));
      xml.append("\" NumberOfTuples=\"1\" format=\"ascii\">").append(i).append("</DataArray>\n");
    }
    return names.isEmpty() ? "" : "<FieldData>\n" + xml + "</FieldData>\n";
  }

  /** A user's text in ASCII, with a question mark for each character that XML cannot hold. */
  private static String escaped(String text) {
    StringBuilder xml = new StringBuilder();
    for (int c : text.codePoints().toArray()) {
      if (c < ' ' || Character.getType(c) == Character.SURROGATE || c == 0xFFFE || c == 0xFFFF) {
        xml.append('?');
      } else if (c > '~' || "&<>\"'=".indexOf(c) >= 0) {
        xml.append("&#").append(c).append(';');
      } else {
        xml.append((char) c);
      }
    }
    return xml.toString();
  }

  /** Writes a .vtu file of at least one cell. */
  static void write(FileChannel file, Grid grid) throws IOException {
    write(file, grid, (array, sink) -> grid.arrays().get(array).pour(sink));
  }

  /** The same for a grid whose values come from elsewhere. */
  static void write(FileChannel file, Grid grid, Supply supply) throws IOException {
    List<DataArray> arrays = grid.arrays();
    // The head has the arrays' offsets, so it is written last, into room for the longest.
    long[] offsets = new long[arrays.size()];
    Arrays.fill(offsets, Long.MAX_VALUE);
    int room = head(grid, offsets).length();
    file.position(room);
    put(file, "<AppendedData encoding=\"raw\">\n_");
    long start = file.position();
    // meshio renumbers the offsets in the data's order, and looks each up from the top of the head.
    // With the data in reverse, it cannot take a renumbered offset for the one that it seeks.
    for (int i : lastToFirst(arrays)) {
      offsets[i] = file.position() - start;
      DataArray array = arrays.get(i);
      // A field's values hardly repeat.
      try (CompressedArray sink =
          new CompressedArray(file, grid.bytes(array), array.section() != Section.PointData)) {
        supply.pour(i, sink);
        sink.finish();
      }
    }
    put(file, "\n</AppendedData>\n</VTKFile>\n");
    String head = head(grid, offsets);
    put(file.position(0), head + " ".repeat(room - head.length()));
  }

  /** The arrays' indices, against their order in the head. */
  private static List<Integer> lastToFirst(List<DataArray> arrays) {
    Comparator<Integer> inHead = Comparator.comparing(i -> arrays.get(i).section());
    return IntStream.range(0, arrays.size())
        .boxed()
        .sorted(inHead.thenComparing(Comparator.naturalOrder()).reversed())
        .toList();
  }

  private static String head(Grid grid, long[] offsets) {
    List<DataArray> arrays = grid.arrays();
    StringBuilder xml = new StringBuilder(GRID_START);
    xml.append("<UnstructuredGrid>\n").append(boundaryNames(grid.boundaryNames()));
    xml.append(
        "<Piece NumberOfPoints=\"%s\" NumberOfCells=\"%s\">\n"
            .formatted(grid.points(), grid.cells()));
    for (Section section : Section.values()) {
      xml.append(
          section("", section, arrays, i -> " format=\"appended\" offset=\"" + offsets[i] + "\""));
    }
    return xml.append("</Piece>\n</UnstructuredGrid>\n").toString();
  }

  private static String section(
      String prefix, Section section, List<DataArray> arrays, IntFunction<String> location) {
    String shown = section == Section.PointData ? shownFirst(arrays) : "";
    StringBuilder xml = new StringBuilder("<" + prefix + section + shown + ">\n");
    for (int i = 0; i < arrays.size(); i++) {
      DataArray array = arrays.get(i);
      if (array.section() == section) {
        xml.append(
            "  <%sDataArray %s%s/>\n".formatted(prefix, array.attributes(), location.apply(i)));
      }
    }
    return xml + "</" + prefix + section + ">\n";
  }

  /** Makes the first scalar and the first vector on the points those that a viewer shows. */
  private static String shownFirst(List<DataArray> arrays) {
    return " Scalars=\"%s\" Vectors=\"%s\"".formatted(firstName(arrays, 1), firstName(arrays, 3));
  }

  private static String firstName(List<DataArray> arrays, int components) {
    return arrays.stream()
        .filter(array -> array.section() == Section.PointData && array.components() == components)
        .findFirst()
        .orElseThrow()
        .name();
  }

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void put(FileChannel file, String text) throws IOException {
    Draft.put(file, ByteBuffer.wrap(text.getBytes(US_ASCII)));
  }
}
