package dev.solenoid.model;

import dev.solenoid.fault.Origin;

/**
 * A value for a cell group, or with the name {@link ByGroup#REST} for all other cells.
 *
 * @param key what messages call it
 */
public record GroupValue<T>(String group, String key, Origin origin, T value) {
  /** The start of a message. */
  String subject() {
    return origin + ": " + key;
  }
}
