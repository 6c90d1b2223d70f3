package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.Map;

/**
 * A {@code DataArray} of a VTK XML file, not yet decoded.
 *
 * @param text the numbers or their base64, unless they are appended
 */
record VtkArray(String file, long line, Map<String, String> attributes, StringBuilder text) {
  /** Empty if it is missing. */
  String attribute(String key) {
    return attributes.getOrDefault(key, "").strip();
  }

  String name() {
    return attributes.getOrDefault("Name", "");
  }

  /** Where appended data starts, or -1 if the array does not say. */
  long offset() {
    return attribute("offset").matches("\\d{1,18}") ? Long.parseLong(attribute("offset")) : -1;
  }

  /** As in VTK, the data is appended if it has an offset, and is text unless called binary. */
  boolean isAppended() {
    return attributes.containsKey("offset") && text.chars().allMatch(Character::isWhitespace);
  }

  boolean isText() {
    return !isAppended()
        && !attribute("format").equalsIgnoreCase("binary")
        && !attribute("Format").equalsIgnoreCase("binary");
  }

  boolean hasComponents(int count) {
    String given = attribute("NumberOfComponents");
    return given.isEmpty() ? count == 1 : given.equals(Integer.toString(count));
  }

  /** A fault that goes on from the array's name. */
  InputException fault(String predicate) {
    String name = name().isEmpty() ? "" : "\"" + Wording.printable(name()) + "\" ";
    return new InputException(file + ":" + line + ": the array " + name + predicate);
  }

  InputException damaged(String how) {
    return fault("is truncated or damaged: " + how + ". Save or copy the file again.");
  }
}
