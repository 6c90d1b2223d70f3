package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A {@code Piece} of a VTK XML file.
 *
 * @param place the file and the line
 * @param sections the arrays in each of its elements, such as {@code Points} and {@code CellData}
 */
record VtkPiece(
    String place, Map<String, String> attributes, Map<String, List<VtkArray>> sections) {
  /** The number of {@code Points}, {@code Cells}, {@code Polys} and so on. */
  int count(String items) {
    String key = "NumberOf" + items;
    String given = attributes.getOrDefault(key, "0").strip();
    if (!given.matches("\\d{1,18}") || Long.parseLong(given) > Integer.MAX_VALUE) {
      throw fault(
          key + " is \"" + Wording.printable(given) + "\", which is no count that can be read");
    }
    return Integer.parseInt(given);
  }

  List<VtkArray> arrays(String section) {
    return sections.getOrDefault(section, List.of());
  }

  VtkArray points() {
    return arrays("Points").stream()
        .findFirst()
        .orElseThrow(() -> fault("the piece has no points"));
  }

  Optional<VtkArray> find(String section, String name) {
    return arrays(section).stream().filter(array -> array.name().equals(name)).findFirst();
  }

  VtkArray array(String section, String name) {
    return find(section, name)
        .orElseThrow(() -> fault("the piece has no array \"" + name + "\" in its " + section));
  }

  InputException fault(String cause) {
    return new InputException(place + ": " + cause);
  }
}
