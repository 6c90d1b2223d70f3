package dev.solenoid.casefile;

import dev.solenoid.files.Digest;
import dev.solenoid.model.MeshSource;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Statement;
import java.nio.file.Path;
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
    statement.meshing().source().digest().ifPresent(digest -> terms.put("mesh", digest));
    return terms;
  }

  /** The same, where the meshes of a geometry are kept with the results in this folder. */
  public Case keepingMeshesIn(Path results) {
    Meshing old = statement.meshing();
    if (!(old.source() instanceof MeshSource.Drawn drawn)) {
      return this;
    }
    MeshSource kept =
        new MeshSource.Drawn(drawn.drawing(), results.resolve("gmsh"), drawn.origin());
    return new Case(
        statement.with(new Meshing(kept, old.scale(), old.refinements(), old.curved())),
        exact,
        output,
        tables,
        notes,
        tree);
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
