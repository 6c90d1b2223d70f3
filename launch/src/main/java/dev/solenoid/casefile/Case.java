package dev.solenoid.casefile;

import dev.solenoid.model.MeshSource;
import dev.solenoid.model.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A case file, checked as far as that is possible without its mesh.
 *
 * @param tables for each, a text that changes with its content
 * @param notes what the user should know of it, in sentences
 * @param tree its keys and values, with the command line's
 */
public record Case(
    Statement statement,
    Optional<Exact> exact,
    Output output,
    Map<String, String> tables,
    List<String> notes,
    Node.Table tree) {
  /**
   * For each key, a text that changes with its value, but not with the way in which that is
   * written. A file counts by its content, and not by its path.
   */
  public Map<String, String> terms() {
    Map<String, String> terms = new TreeMap<>();
    flatten("", tree, terms);
    tables.forEach((name, content) -> terms.put("tables." + name + ".file", content));
    if (statement.meshing().source() instanceof MeshSource.File file) {
      terms.put("mesh", Digest.ofMesh(file.path()));
    }
    return terms;
  }

  private static void flatten(String prefix, Node.Table table, Map<String, String> terms) {
    table
        .entries()
        .forEach(
            (name, node) -> {
              if (node instanceof Node.Table inner) {
                flatten(prefix + name + ".", inner, terms);
              } else {
                terms.put(prefix + name, Digest.of(text(node)));
              }
            });
  }

  private static String text(Node node) {
    if (node instanceof Node.Array array) {
      return array.items().stream().map(Case::text).collect(Collectors.joining(",", "[", "]"));
    }
    Object value = node instanceof Node.Scalar scalar ? scalar.value() : "{}";
    return value instanceof Number number
        ? Long.toHexString(Double.doubleToLongBits(number.doubleValue()))
        : value.toString().replaceAll("\\s", "");
  }
}
