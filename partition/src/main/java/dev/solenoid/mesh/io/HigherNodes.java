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
    int corners = shapes.get(shapes.size() - 1).corners;
    // In a collapsed cell a vertex has no single place.
    if (layout == null || (!layout.shape.isSimplex() && repeats(nodeTags, corners))) {
      unknown = true;
      return;
    }
    addLinear(shapes, shapes.size() - 1);
    layouts.add(layout);
    starts.add(tags.size());
    tags.addElements(tags.size(), nodeTags, corners, layout.nodes.size() - corners);
  }

  private static boolean repeats(long[] nodeTags, int corners) {
    return Arrays.stream(nodeTags, 0, corners).distinct().count() < corners;
  }

  private void addLinear(List<Shape> shapes, int end) {
    while (layouts.size() < end) {
      layouts.add(
          linear.computeIfAbsent(
              shapes.get(layouts.size()),
              shape -> new NodeLayout(NodeOrder.GMSH, shape, 1, shape.corners)));
      starts.add(tags.size());
    }
  }

  /** Whether some element has nodes whose places are not known. Then none are used. */
  boolean hasUnknown() {
    return unknown;
  }

  boolean areUsed() {
    return !unknown && !layouts.isEmpty();
  }

  /**
   * What finds the curvature of these cells.
   *
   * @param vertexOfTag gives -1 for a tag that the file does not define
   * @param origin says where a cell is in the file
   */
  FileCurvature on(
      Elements cells,
      double[] coordinates,
      LongToIntFunction vertexOfTag,
      IntFunction<String> origin) {
    addLinear(cells.shapes(), cells.count());
    IntFunction<int[]> nodesOfCell =
        cell -> {
          int corners = layouts.get(cell).shape.corners;
          int[] nodes = Arrays.copyOf(cells.cornersOf(cell), layouts.get(cell).nodes.size());
          for (int node = corners; node < nodes.length; node++) {
            long tag = tags.getLong(starts.getInt(cell) + node - corners);
            nodes[node] = vertexOfTag.applyAsInt(tag);
            if (nodes[node] < 0) {
              throw TaggedElements.undefined(origin.apply(cell), tag);
            }
          }
          return nodes;
        };
    return new FileCurvature(cells.shapes().get(0).dimension, coordinates, layouts, nodesOfCell);
  }
}
