package dev.solenoid.mesh;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Named sets of cells, or of facets. They may overlap. Immutable. */
public final class Groups {
  public static final Groups NONE = new Groups(Map.of(), Map.of());

  private final Map<String, int[]> members;
  private final Map<String, String> nameByNumber;

  /**
   * Copies the groups, in the order of the map.
   *
   * @param nameByNumber for each number that the mesh file gave a group, in decimal, its name
   */
  public Groups(Map<String, int[]> members, Map<String, String> nameByNumber) {
    this.members = new LinkedHashMap<>();
    for (Map.Entry<String, int[]> group : members.entrySet()) {
      this.members.put(group.getKey(), Simplices.sortedSet(group.getValue()));
    }
    this.nameByNumber = new LinkedHashMap<>(nameByNumber);
    this.nameByNumber.values().retainAll(members.keySet());
  }

  public List<String> names() {
    return Collections.unmodifiableList(new ArrayList<>(members.keySet()));
  }

  /** For each number that the mesh file gave a group, in decimal, its name. */
  public Map<String, String> nameByNumber() {
    return Collections.unmodifiableMap(nameByNumber);
  }

  /** The name of the group with this name or, failing that, this number. */
  public Optional<String> resolve(String nameOrNumber) {
    return Optional.ofNullable(
            members.containsKey(nameOrNumber) ? nameOrNumber : nameByNumber.get(nameOrNumber))
        .or(
            () ->
                names().stream()
                    .filter(name -> plain(name).equals(plain(nameOrNumber)))
                    .findFirst());
  }

  /** Editors differ in how they spell an accent, or a space. */
  private static String plain(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC);
  }

  /** The members of a group that exists, ascending. */
  public int[] members(String nameOrNumber) {
    int[] found = members.get(resolve(nameOrNumber).orElse(nameOrNumber));
    if (found == null) {
      throw new IllegalArgumentException("no group \"" + nameOrNumber + "\" among " + names());
    }
    return found.clone();
  }

  /** Groups of the same names whose members are the images of these. */
  public Groups map(UnaryOperator<int[]> image) {
    Map<String, int[]> mapped = new LinkedHashMap<>();
    for (String name : members.keySet()) {
      mapped.put(name, image.apply(members(name)));
    }
    return new Groups(mapped, nameByNumber);
  }
}
