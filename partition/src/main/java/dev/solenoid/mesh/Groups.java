package dev.solenoid.mesh;

import java.text.Normalizer;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Named sets of cells, or of facets. They may overlap. Immutable.
 *
 * <p>A number means the whole group that has it, unless it is a <em>subgroup</em>: then it has
 * members of its own, but is not among the names.
 */
public final class Groups {
  public static final Groups NONE = new Groups(Map.of(), Map.of());

  private final Map<String, int[]> members;
  private final Map<String, String> nameByNumber;
  private final Set<String> subgroups;
  private final List<String> names;
  private final Map<String, String> nameByPlain = new HashMap<>();

  /**
   * Copies the groups, in the order of the map.
   *
   * @param nameByNumber for each number that the mesh file gave a group, in decimal, its name
   */
  public Groups(Map<String, int[]> members, Map<String, String> nameByNumber) {
    this(members, nameByNumber, List.of());
  }

  /** Likewise, where some keys of {@code members} are the numbers of subgroups. */
  public Groups(
      Map<String, int[]> members, Map<String, String> nameByNumber, List<String> subgroups) {
    this.members = new LinkedHashMap<>();
    for (Map.Entry<String, int[]> group : members.entrySet()) {
      this.members.put(group.getKey(), Simplices.sortedSet(group.getValue()));
    }
    this.nameByNumber = new LinkedHashMap<>(nameByNumber);
    this.nameByNumber.values().retainAll(members.keySet());
    this.subgroups = new LinkedHashSet<>(subgroups);
    names = members.keySet().stream().filter(key -> !this.subgroups.contains(key)).toList();
    names.forEach(name -> nameByPlain.putIfAbsent(plain(name), name));
  }

  public List<String> names() {
    return names;
  }

  /** The numbers that mean only their own share of a group. */
  public List<String> subgroups() {
    return List.copyOf(subgroups);
  }

  /** The names and the subgroups: all that has members of its own. */
  public List<String> keys() {
    return List.copyOf(members.keySet());
  }

  /** For each number that the mesh file gave a group, in decimal, its name. */
  public Map<String, String> nameByNumber() {
    return Collections.unmodifiableMap(nameByNumber);
  }

  /** The name of the group with this name or, failing that, this number. */
  public Optional<String> resolve(String nameOrNumber) {
    return key(nameOrNumber).map(key -> subgroups.contains(key) ? nameByNumber.get(key) : key);
  }

  /** Like {@link #resolve}, but a subgroup stays itself. */
  public Optional<String> key(String nameOrNumber) {
    return Optional.ofNullable(
            members.containsKey(nameOrNumber) ? nameOrNumber : nameByNumber.get(nameOrNumber))
        .or(() -> Optional.ofNullable(nameByPlain.get(plain(nameOrNumber))));
  }

  /** Editors differ in how they spell an accent, or a space. */
  private static String plain(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC);
  }

  /** The members of a group or subgroup that exists, ascending. */
  public int[] members(String nameOrNumber) {
    int[] found = members.get(key(nameOrNumber).orElse(nameOrNumber));
    if (found == null) {
      throw new IllegalArgumentException("no group \"" + nameOrNumber + "\" among " + names());
    }
    return found.clone();
  }

  /** Groups of the same names whose members are the images of these, taken in the keys' order. */
  public Groups map(UnaryOperator<int[]> image) {
    Map<String, int[]> mapped = new LinkedHashMap<>();
    members.forEach((key, own) -> mapped.put(key, image.apply(own.clone())));
    return new Groups(mapped, nameByNumber, subgroups());
  }

  /** These groups, and one more. */
  public Groups with(String name, int[] newMembers) {
    return with(Map.of(name, newMembers));
  }

  /** These groups, and some more. */
  public Groups with(Map<String, int[]> others) {
    Map<String, int[]> more = new LinkedHashMap<>(members);
    more.putAll(others);
    return new Groups(more, nameByNumber, subgroups());
  }
}
