package dev.solenoid.output;

import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * An array of a VTK file, whose values are made item by item while it is written. An item is a cell
 * of the mesh, or a point that cells share.
 *
 * @param tuples how many each item has
 */
record DataArray(
    Section section,
    String name,
    NumberType type,
    int components,
    int items,
    int tuples,
    Source source) {
  private static final int CHUNK_BYTES = 1 << 16;

  /** The constants are VTK's own words. */
  enum Section {
    PointData,
    CellData,
    Points,
    Cells
  }

  /** The constants are VTK's own words. */
  enum NumberType {
    Float64(8),
    Float32(4),
    Int64(8),
    Int32(4),
    UInt8(1);

    private final int bytes;

    NumberType(int bytes) {
      this.bytes = bytes;
    }

    /** For the floating types only. */
    void put(double value, ByteBuffer out) {
      if (this == Float64) {
        out.putDouble(value);
      } else {
        out.putFloat((float) value);
      }
    }

    /** For the floating types only. */
    double get(ByteBuffer in) {
      return this == Float64 ? in.getDouble() : in.getFloat();
    }
  }

  @FunctionalInterface
  interface Source {
    void put(int item, ByteBuffer out);
  }

  /** Data with one number for each cell. */
  static DataArray perCell(String name, NumberType type, int cells, Source source) {
    return new DataArray(Section.CellData, name, type, 1, cells, 1, source);
  }

  /** One of the arrays that make the cells. */
  static DataArray ofCells(String name, NumberType type, int items, int tuples, Source source) {
    return new DataArray(Section.Cells, name, type, 1, items, tuples, source);
  }

  /** The same quantity on other items. */
  DataArray with(int newItems, int newTuples, Source newSource) {
    return new DataArray(section, name, type, components, newItems, newTuples, newSource);
  }

  int bytesPerItem() {
    return tuples * bytesPerTuple();
  }

  int bytesPerTuple() {
    return components * type.bytes;
  }

  /** How many items a chunk of about so many bytes has, unless it is the last. At least one. */
  int itemsIn(int bytes) {
    return Math.max(1, bytes / bytesPerItem());
  }

  /** Such a chunk, from an item on. */
  ByteBuffer chunk(int first, int bytes) {
    int count = Math.min(itemsIn(bytes), items - first);
    ByteBuffer chunk = VtkFormat.buffer(count * bytesPerItem());
    for (int item = first; item < first + count; item++) {
      source.put(item, chunk);
    }
    return chunk.flip();
  }

  void pour(VtkFormat.Sink sink) throws IOException {
    for (int first = 0; first < items; first += itemsIn(CHUNK_BYTES)) {
      sink.take(chunk(first, CHUNK_BYTES));
    }
  }

  String attributes() {
    // Told of one component, meshio makes a matrix, which it then cannot use as a list of cells.
    return "type=\"%s\" Name=\"%s\"".formatted(type, name)
        + (components == 1 ? "" : " NumberOfComponents=\"" + components + "\"");
  }
}
