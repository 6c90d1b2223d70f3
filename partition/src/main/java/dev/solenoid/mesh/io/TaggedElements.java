package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.LongToIntFunction;
import org.jspecify.annotations.Nullable;

/** Elements as a file lists them: by the tags of their corners, which it may define later. */
final class TaggedElements {
  private final List<Shape> shapes = new ArrayList<>();
  private final LongArrayList cornerTags = new LongArrayList();
  private final LongArrayList places = new LongArrayList();
  private final HigherNodes higherNodes = new HigherNodes();

  /** Adds an element, whose first nodes are its corners. The others may have a layout. */
  void add(Shape shape, @Nullable NodeLayout layout, long[] nodeTags, long place) {
    shapes.add(shape);
    cornerTags.addElements(cornerTags.size(), nodeTags, 0, shape.corners);
    places.add(place);
    if (nodeTags.length > shape.corners) {
      higherNodes.add(shapes, layout, nodeTags);
    }
  }

  int count() {
    return shapes.size();
  }

  long place(int element) {
    return places.getLong(element);
  }

  HigherNodes higherNodes() {
    return higherNodes;
  }

  static InputException undefined(String place, long tag) {
    return new InputException(
        place + ": the element uses node " + tag + ", which the file does not define");
  }

  /**
   * The same elements on vertices.
   *
   * @param vertexOfTag gives -1 for a tag that the file does not define
   * @param describe puts a place in the file into words
   */
  Elements resolve(LongToIntFunction vertexOfTag, LongFunction<String> describe) {
    int[] starts = new int[count() + 1];
    int[] corners = new int[cornerTags.size()];
    for (int element = 0; element < count(); element++) {
      starts[element + 1] = starts[element] + shapes.get(element).corners;
      for (int i = starts[element]; i < starts[element + 1]; i++) {
        corners[i] = vertexOfTag.applyAsInt(cornerTags.getLong(i));
        if (corners[i] < 0) {
          throw undefined(describe.apply(place(element)), cornerTags.getLong(i));
        }
      }
    }
    return new Elements(shapes, starts, corners);
  }
}
