package dev.solenoid.output;

import java.nio.ByteBuffer;

/**
 * An array of a VTK file, whose values are made cell by cell while it is written.
 *
 * @param tuples how many each cell has
 */
record DataArray(
    Section section, String name, NumberType type, int components, int tuples, Source source) {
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
    Int32(4),
    UInt8(1);

    private final int bytes;

    NumberType(int bytes) {
      this.bytes = bytes;
    }
  }

  @FunctionalInterface
  interface Source {
    void put(int cell, ByteBuffer out);
  }

  /** An array with one number for each cell. */
  static DataArray perCell(Section section, String name, NumberType type, Source source) {
    return new DataArray(section, name, type, 1, 1, source);
  }

  int bytesPerCell() {
    return tuples * components * type.bytes;
  }

  String attributes() {
    // Told of one component, meshio makes a matrix, which it then cannot use as a list of cells.
    return "type=\"%s\" Name=\"%s\"".formatted(type, name)
        + (components == 1 ? "" : " NumberOfComponents=\"" + components + "\"");
  }
}
