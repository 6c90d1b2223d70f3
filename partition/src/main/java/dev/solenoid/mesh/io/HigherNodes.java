package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/** The nodes of a file's elements beyond their corners. It stays empty while there are none. */
final class HigherNodes {
  private final List<NodeLayout> layouts = new ArrayList<>();
  private final Map<Shape, NodeLayout> linear = new EnumMap<>(Shape.class);
  private final LongArrayList tags = new LongArrayList();
  private final IntArrayList starts = new IntArrayList();
  private boolean unknown;

  /** Takes the last of these elements, which has more nodes than corners. */
  void add(List<Shape> shapes, @Nullable NodeLayout layout, long[] nodeTags) {
    Shape shape = shapes.get(shapes.size() - 1);
    // In a collapsed cell a vertex has no single place.
    unknown |=
        layout == null
            || (!shape.isSimplex()
                && Arrays.stream(nodeTags, 0, shape.corners).distinct().count() < shape.corners);
    addLinear(shapes, shapes.size() - 1);
    layouts.add(layout == null ? linear(shape) : layout);
    starts.add(tags.size());
    int end = layout == null ? nodeTags.length : layout.places.size();
    tags.addElements(tags.size(), nodeTags, shape.corners, end - shape.corners);
  }

  /** Whether a node occurs twice. */
  static boolean repeats(int[] nodes) {
    int[] sorted = nodes.clone();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] == sorted[i - 1]) {
        return true;
      }
    }
    return false;
  }

  private void addLinear(List<Shape> shapes, int end) {
    while (layouts.size() < end) {
      layouts.add(linear(shapes.get(layouts.size())));
      starts.add(tags.size());
    }
  }

  private NodeLayout linear(Shape shape) {
    return linear.computeIfAbsent(
        shape, key -> new NodeLayout(NodeOrder.GMSH, key, 1, key.corners));
  }

  boolean isEmpty() {
    return tags.isEmpty();
  }

  /** Whether some element has nodes whose places are not known. Then none are used. */
  boolean hasUnknown() {
    return unknown;
  }

  /** The layout of each of these cells, unless {@link #hasUnknown}. */
  List<NodeLayout> layouts(Elements cells) {
    addLinear(cells.shapes(), cells.count());
    return layouts;
  }

  /**
   * The nodes of each of these cells, corners first. If they are not used, a missing one is -1.
   *
   * @param vertexOfTag gives -1 for a tag that the file does not define
   * @param origin says where a cell is in the file
   */
  int[][] resolve(Elements cells, LongToIntFunction vertexOfTag, IntFunction<String> origin) {
    addLinear(cells.shapes(), cells.count());
    int[][] all = new int[cells.count()][];
    for (int cell = 0; cell < all.length; cell++) {
      int corners = cells.shapes().get(cell).corners;
      int start = starts.getInt(cell);
      int end = cell + 1 < all.length ? starts.getInt(cell + 1) : tags.size();
      all[cell] = Arrays.copyOf(cells.cornersOf(cell), corners + end - start);
      for (int at = start; at < end; at++) {
        int vertex = vertexOfTag.applyAsInt(tags.getLong(at));
        if (vertex < 0 && !unknown) {
          throw TaggedElements.undefined(origin.apply(cell), tags.getLong(at));
        }
        all[cell][corners + at - start] = vertex;
      }
    }
    return all;
  }
}
