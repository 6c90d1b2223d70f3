package dev.solenoid.casefile;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A table being read. It learns the known keys from those that are asked for. */
public final class Section {
  private final String key;
  private final Node.Table table;
  private final Value.Context context;
  private final Set<String> known = new LinkedHashSet<>();

  Section(String key, Node.Table table, Value.Context context) {
    this.key = key;
    this.table = table;
    this.context = context;
  }

  /** The top level of a TOML file that has no constants. Throws if its syntax is wrong. */
  public static Section parse(String fileName, String text, FaultList faults) {
    return new Section("", Node.parse(fileName, text, List.of()), new Value.Context(faults));
  }

  Origin origin() {
    return table.origin();
  }

  /** The names that the user wrote, in order. */
  public List<String> names() {
    return List.copyOf(table.entries().keySet());
  }

  public Optional<Value> optional(String name) {
    known.add(name);
    return Optional.ofNullable(table.entries().get(name))
        .map(node -> new Value(keyOf(name), node, context));
  }

  /** Like {@link #optional}, but absence is a fault, whose message shows the example. */
  public Optional<Value> required(String name, String example) {
    Optional<Value> value = optional(name);
    if (value.isEmpty()) {
      context
          .faults()
          .add(origin(), keyOf(name) + " is missing. For example: " + name + " = " + example);
    }
    return value;
  }

  /** A table within this one; empty if the user left it out. */
  public Section section(String name) {
    return optional(name)
        .flatMap(Value::section)
        .orElseGet(() -> new Section(keyOf(name), new Node.Table(origin(), Map.of()), context));
  }

  /** Adds a fault for each key that nobody has asked for. */
  public void refuseOtherKeys() {
    table
        .entries()
        .forEach(
            (name, node) -> {
              if (!known.contains(name)) {
                context
                    .faults()
                    .add(node.origin(), "unknown key " + keyOf(name) + "." + hint(name));
              }
            });
  }

  private String hint(String name) {
    return Wording.nearest(name, known)
        .map(nearest -> " Did you mean " + keyOf(nearest) + "?")
        .orElse(
            "\n  " + (key.isEmpty() ? "The top level" : key) + " has: " + String.join(", ", known));
  }

  private String keyOf(String name) {
    String part = name.matches("[A-Za-z0-9_-]+") ? name : "\"" + name + "\"";
    return key.isEmpty() ? part : key + "." + part;
  }
}
