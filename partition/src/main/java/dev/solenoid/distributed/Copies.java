package dev.solenoid.distributed;

import dev.solenoid.graph.MeshPartition;
import java.util.Arrays;

/**
 * For each entity of one kind in the whole mesh, the parts that get a copy, and its number there.
 * Every part numbers its copies in the order of the whole mesh.
 */
final class Copies {
  private final int[] first;
  private final int[] part;
  private final int[] local;

  /**
   * Finds the copies.
   *
   * @param ofCells the entities of each cell, {@code perCell} at a time
   */
  Copies(int entityCount, int[] ofCells, int perCell, MeshPartition partition) {
    int[] start = new int[entityCount + 1];
    int[] touching = touchingParts(ofCells, perCell, partition, start);
    first = new int[entityCount + 1];
    int[] lastEntity = new int[partition.parts()];
    Arrays.fill(lastEntity, -1);
    int count = 0;
    for (int entity = 0; entity < entityCount; entity++) {
      for (int i = start[entity]; i < start[entity + 1]; i++) {
        if (lastEntity[touching[i]] != entity) {
          lastEntity[touching[i]] = entity;
          touching[count++] = touching[i];
        }
      }
      first[entity + 1] = count;
    }
    part = Arrays.copyOf(touching, count);
    local = new int[count];
    int[] next = new int[partition.parts()];
    for (int copy = 0; copy < count; copy++) {
      local[copy] = next[part[copy]]++;
    }
  }

  /** The part of every cell round every entity; {@code start} gets each entity's offset. */
  private static int[] touchingParts(
      int[] ofCells, int perCell, MeshPartition partition, int[] start) {
    for (int entity : ofCells) {
      start[entity + 1]++;
    }
    for (int entity = 1; entity < start.length; entity++) {
      start[entity] += start[entity - 1];
    }
    int[] next = start.clone();
    int[] touching = new int[ofCells.length];
    for (int i = 0; i < ofCells.length; i++) {
      touching[next[ofCells[i]]++] = partition.part(i / perCell);
    }
    return touching;
  }

  int entityCount() {
    return first.length - 1;
  }

  /** The copies of an entity run from here to the first copy of the next entity. */
  int first(int entity) {
    return first[entity];
  }

  int part(int copy) {
    return part[copy];
  }

  int local(int copy) {
    return local[copy];
  }

  /** The number of an entity in a part that has a copy of it. */
  int localIn(int wantedPart, int entity) {
    int copy = first[entity];
    while (part[copy] != wantedPart) {
      copy++;
    }
    return local[copy];
  }
}
