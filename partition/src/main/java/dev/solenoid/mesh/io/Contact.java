package dev.solenoid.mesh.io;

import java.util.Arrays;

/** A place where two cells meet without a common facet. */
record Contact(double[] point, int cell, int otherCell) {
  /** The contact at one of several points that are laid out one after another. */
  static Contact at(double[] points, int index, int dimension, int cell, int otherCell) {
    int start = index * dimension;
    return new Contact(Arrays.copyOfRange(points, start, start + dimension), cell, otherCell);
  }
}
