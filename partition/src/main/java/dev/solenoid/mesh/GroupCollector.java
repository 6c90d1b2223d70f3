package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;

/** The groups of cells, or of facets, as they are given to a {@link MeshBuilder}. */
final class GroupCollector {
  private final Map<String, IntArrayList> byName = new LinkedHashMap<>();
  private final Map<String, int[]> byNumber = new LinkedHashMap<>();
  private final Map<String, String> nameByNumber = new LinkedHashMap<>();

  void add(String name, int[] given) {
    byName.computeIfAbsent(name, key -> new IntArrayList()).addAll(IntArrayList.wrap(given));
  }

  /** If {@code apart}, the number becomes a subgroup. */
  void add(String name, int number, boolean apart, int[] given) {
    add(name, given);
    nameByNumber.put(Integer.toString(number), name);
    if (apart) {
      byNumber.put(Integer.toString(number), given.clone());
    }
  }

  /**
   * The groups that have members.
   *
   * @param find turns what was given into members, and leaves out what the mesh lacks
   * @param perMember how many given numbers make one member
   * @param onStrays is told how many members of a group were left out, if any
   */
  Groups build(UnaryOperator<int[]> find, int perMember, ObjIntConsumer<String> onStrays) {
    Map<String, int[]> groups = new LinkedHashMap<>();
    byName.forEach(
        (name, given) -> {
          int[] members = find.apply(given.toIntArray());
          if (members.length < given.size() / perMember) {
            onStrays.accept(name, given.size() / perMember - members.length);
          }
          if (members.length > 0) {
            groups.put(name, members);
          }
        });
    Map<String, String> numbers = new LinkedHashMap<>(nameByNumber);
    List<String> subgroups = new ArrayList<>();
    byNumber.forEach(
        (number, given) -> {
          int[] members = find.apply(given);
          if (members.length == 0) {
            numbers.remove(number);
          } else if (groups.putIfAbsent(number, members) == null) {
            subgroups.add(number);
          }
        });
    return new Groups(groups, numbers, subgroups);
  }
}
