package dev.solenoid.distributed;

import dev.solenoid.mesh.Refinement;

/**
 * What some cells keep, wherever they go and however they are cut.
 *
 * @param keys the number of each in the whole mesh
 * @param components the connected part of each
 * @param halvings how often the volume of a cell of the given mesh was halved to make each
 */
record Lineage(long[] keys, int[] components, int[] halvings) {
  /** Room for so many cells. */
  static Lineage of(int count) {
    return new Lineage(new long[count], new int[count], new int[count]);
  }

  void set(int cell, long key, int component, int halved) {
    keys[cell] = key;
    components[cell] = component;
    halvings[cell] = halved;
  }

  /** That of some of the cells, in a new order. */
  Lineage select(int[] cells) {
    Lineage selected = of(cells.length);
    for (int i = 0; i < cells.length; i++) {
      selected.set(i, keys[cells[i]], components[cells[i]], halvings[cells[i]]);
    }
    return selected;
  }

  /** That of the children. Their keys have gaps, unless every edge was halved. */
  Lineage refined(Refinement refinement, int dimension) {
    Lineage children = of(refinement.firstChild(keys.length));
    for (int cell = 0; cell < keys.length; cell++) {
      int first = refinement.firstChild(cell);
      for (int child = first; child < refinement.firstChild(cell + 1); child++) {
        children.set(
            child,
            (keys[cell] << dimension) + child - first,
            components[cell],
            halvings[cell] + refinement.halvings(child));
      }
    }
    return children;
  }
}
