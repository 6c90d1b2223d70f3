package dev.solenoid.mesh;

import java.util.Arrays;

/**
 * The distinct edges, or facets, of a mesh.
 *
 * <p>They are numbered in the lexicographic order of their sorted corners. So a part of a mesh that
 * keeps the order of the vertices also keeps the order of the edges and facets, and two ranks list
 * what they share alike without a message.
 */
public final class Simplices {
  private final int cornerCount;
  private final int perCell;
  private final int[] corners;
  private final int[] ofCells;
  private final int[] firstAtVertex;

  /**
   * Collects one simplex per cell and row of {@code pattern}, which lists ascending cell corners.
   */
  Simplices(int[] sortedCells, int cellCorners, int vertexCount, int[][] pattern) {
    cornerCount = pattern[0].length;
    perCell = pattern.length;
    int[][] columns = new int[cornerCount][];
    int[] order = identity(sortedCells.length / cellCorners * perCell);
    for (int corner = cornerCount - 1; corner >= 0; corner--) {
      columns[corner] = column(sortedCells, cellCorners, pattern, corner);
      order = sortStably(order, columns[corner], vertexCount);
    }
    ofCells = new int[order.length];
    int count = numberDistinct(order, columns, ofCells);
    corners = new int[count * cornerCount];
    for (int corner = 0; corner < cornerCount; corner++) {
      storeCorner(corner, columns[corner]);
    }
    firstAtVertex = new int[vertexCount + 1];
    indexByLowestCorner();
  }

  public int count() {
    return corners.length / cornerCount;
  }

  public int cornerCount() {
    return cornerCount;
  }

  /** How many of these simplices a cell has. */
  public int perCell() {
    return perCell;
  }

  /** A vertex of a simplex; the corners ascend. */
  public int vertex(int simplex, int corner) {
    return corners[simplex * cornerCount + corner];
  }

  public int ofCell(int cell, int local) {
    return ofCells[cell * perCell + local];
  }

  /** A copy of the table behind {@link #ofCell}, cell by cell. */
  public int[] ofCells() {
    return ofCells.clone();
  }

  /** Those whose lowest corner is a vertex run from here to the first at the next vertex. */
  public int firstAt(int vertex) {
    return firstAtVertex[vertex];
  }

  /** The simplex with these corners, given in any order, or -1. */
  public int find(int... vertices) {
    int[] sorted = vertices.clone();
    sortCorners(sorted, 0, cornerCount);
    if (sorted[0] < 0 || sorted[0] >= firstAtVertex.length - 1) {
      return -1;
    }
    int low = firstAtVertex[sorted[0]];
    int high = firstAtVertex[sorted[0] + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      int sign = compare(middle, sorted);
      if (sign == 0) {
        return middle;
      } else if (sign < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }

  /** For edges: those of an edge or a triangle, which has them opposite its corners. */
  public int[] within(Simplices kind, int simplex) {
    if (kind.cornerCount == 2) {
      return new int[] {simplex};
    }
    int a = kind.vertex(simplex, 0);
    int b = kind.vertex(simplex, 1);
    int c = kind.vertex(simplex, 2);
    return new int[] {find(b, c), find(a, c), find(a, b)};
  }

  private int compare(int simplex, int[] sorted) {
    for (int corner = 1; corner < cornerCount; corner++) {
      if (vertex(simplex, corner) != sorted[corner]) {
        return vertex(simplex, corner) - sorted[corner];
      }
    }
    return 0;
  }

  /** An insertion sort, for the few corners of one simplex. */
  static void sortCorners(int[] values, int from, int count) {
    for (int i = from + 1; i < from + count; i++) {
      int value = values[i];
      int j = i;
      for (; j > from && values[j - 1] > value; j--) {
        values[j] = values[j - 1];
      }
      values[j] = value;
    }
  }

  /** The distinct values, ascending. */
  static int[] sortedSet(int[] values) {
    int[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (int value : sorted) {
      if (count == 0 || sorted[count - 1] != value) {
        sorted[count++] = value;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  static int[] identity(int count) {
    int[] values = new int[count];
    for (int i = 0; i < count; i++) {
      values[i] = i;
    }
    return values;
  }

  private static int[] column(int[] cells, int cellCorners, int[][] pattern, int corner) {
    int[] column = new int[cells.length / cellCorners * pattern.length];
    int next = 0;
    for (int start = 0; start < cells.length; start += cellCorners) {
      for (int[] row : pattern) {
        column[next++] = cells[start + row[corner]];
      }
    }
    return column;
  }

  private static int[] sortStably(int[] order, int[] keys, int keyCount) {
    int[] next = bucketStarts(keys, keyCount);
    int[] sorted = new int[order.length];
    for (int item : order) {
      sorted[next[keys[item]]++] = item;
    }
    return sorted;
  }

  private static int[] bucketStarts(int[] keys, int keyCount) {
    int[] start = new int[keyCount + 1];
    for (int key : keys) {
      start[key + 1]++;
    }
    for (int key = 0; key < keyCount; key++) {
      start[key + 1] += start[key];
    }
    return start;
  }

  private static int numberDistinct(int[] order, int[][] columns, int[] numbers) {
    int count = 0;
    for (int i = 0; i < order.length; i++) {
      if (i == 0 || differ(columns, order[i - 1], order[i])) {
        count++;
      }
      numbers[order[i]] = count - 1;
    }
    return count;
  }

  private static boolean differ(int[][] columns, int first, int second) {
    for (int[] column : columns) {
      if (column[first] != column[second]) {
        return true;
      }
    }
    return false;
  }

  private void storeCorner(int corner, int[] column) {
    for (int i = 0; i < column.length; i++) {
      corners[ofCells[i] * cornerCount + corner] = column[i];
    }
  }

  private void indexByLowestCorner() {
    for (int start = 0; start < corners.length; start += cornerCount) {
      firstAtVertex[corners[start] + 1]++;
    }
    for (int vertex = 1; vertex < firstAtVertex.length; vertex++) {
      firstAtVertex[vertex] += firstAtVertex[vertex - 1];
    }
  }
}
