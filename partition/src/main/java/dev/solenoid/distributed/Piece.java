package dev.solenoid.distributed;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import java.util.ArrayList;
import java.util.List;

/** One rank's cells as a mesh of their own, whose vertices keep the order of the whole mesh. */
final class Piece {
  final Mesh mesh;

  /** The number that each cell has in the whole mesh. */
  final long[] cellKeys;

  final int[] components;

  /** One for each rank that touches this one, by ascending rank. */
  final List<Border> borders;

  Piece(Mesh mesh, long[] cellKeys, int[] components, List<Border> borders) {
    this.mesh = mesh;
    this.cellKeys = cellKeys;
    this.components = components;
    this.borders = borders;
  }

  static Piece whole(Mesh mesh, int[] components) {
    long[] keys = new long[mesh.cellCount()];
    for (int cell = 0; cell < keys.length; cell++) {
      keys[cell] = cell;
    }
    return new Piece(mesh, keys, components, List.of());
  }

  /** This piece of the refined mesh. Not collective: see {@link Refinement}. */
  Piece refined() {
    Refinement refinement = new Refinement(mesh);
    int shift = mesh.dimension();
    long[] childKeys = new long[cellKeys.length << shift];
    int[] childComponents = new int[childKeys.length];
    for (int child = 0; child < childKeys.length; child++) {
      childKeys[child] = cellKeys[child >> shift] << shift | (child & ((1 << shift) - 1));
      childComponents[child] = components[child >> shift];
    }
    List<Border> childBorders = new ArrayList<>();
    for (Border border : borders) {
      childBorders.add(border.refined(refinement));
    }
    return new Piece(refinement.mesh(), childKeys, childComponents, childBorders);
  }
}
