package dev.solenoid.mesh.io;

import java.util.Arrays;
import java.util.List;

/**
 * Elements of one dimension and any shape, on vertices that are counted from 0.
 *
 * @param starts where each element starts in {@code corners}, and where the last one ends
 */
record Elements(List<Shape> shapes, int[] starts, int[] corners) {
  int count() {
    return shapes.size();
  }

  int[] cornersOf(int element) {
    return Arrays.copyOfRange(corners, starts[element], starts[element + 1]);
  }
}
