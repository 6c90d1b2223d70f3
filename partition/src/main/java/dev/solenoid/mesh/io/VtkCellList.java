package dev.solenoid.mesh.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The points of the cells in a section of a piece, such as {@code Cells} or {@code Polys}. */
final class VtkCellList {
  private final int[] ends;
  private final int[] points;

  /** Reads a section that has at least one cell. */
  VtkCellList(VtkPiece piece, String section, VtkNumbers numbers) throws IOException {
    VtkArray offsets = piece.array(section, "offsets");
    ends = numbers.integers(offsets, piece.count(section));
    for (int cell = 0; cell < ends.length; cell++) {
      if (ends[cell] < start(cell)) {
        throw offsets.damaged("its numbers do not ascend");
      }
    }
    VtkArray connectivity = piece.array(section, "connectivity");
    points = numbers.integers(connectivity, ends[ends.length - 1]);
    int pointCount = piece.count("Points");
    for (int point : points) {
      if (point < 0 || point >= pointCount) {
        throw connectivity.fault(
            "uses point " + point + ", but the piece has " + pointCount + ", counted from 0");
      }
    }
  }

  int count() {
    return ends.length;
  }

  /** A cell's nodes, given the node of each of the piece's points. */
  long[] nodes(int cell, int[] nodeOfPoint) {
    long[] nodes = new long[ends[cell] - start(cell)];
    for (int i = 0; i < nodes.length; i++) {
      nodes[i] = nodeOfPoint[points[start(cell) + i]];
    }
    return nodes;
  }

  IntStream points(int cell) {
    return Arrays.stream(points, start(cell), ends[cell]);
  }

  private int start(int cell) {
    return cell == 0 ? 0 : ends[cell - 1];
  }
}
