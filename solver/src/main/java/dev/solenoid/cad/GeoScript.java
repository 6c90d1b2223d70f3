package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What must be known of a .geo file before Gmsh runs it: the files that it reads, the names that it
 * uses and sets, and whether it runs commands. It follows the files that the script includes.
 */
final class GeoScript {
  /** A comment, a string, a name, a number, a comparison or assignment, or any other sign. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n]*|(?s:/\\*.*?(?:\\*/|\\z))|\"[^\"]*\"?|'[^']*'?|[A-Za-z_]\\w*|[\\d.]+(?:[eE][-+]?\\d+)?|[-+*/=<>!]=|\\+\\+|--|\\S");

  private static final Set<String> COMMANDS =
      Set.of("System", "SystemCall", "NonBlockingSystemCall", "OnelabRun", "ExternalProcess");
  private static final Set<String> READERS =
      Set.of("Include", "Merge", "MergeWithBoundingBox", "ShapeFromFile");
  private static final Set<String> ASSIGNMENTS = Set.of("=", "+=", "-=", "*=", "/=", "++", "--");

  /** Gmsh runs these when it merges them. */
  private static final String PROGRAMS = "(?is).*\\.(py|exe|pro|gz)";

  /** Gmsh takes any other file for a script, unless it starts as a mesh does. */
  private static final String SHAPES =
      "(?s).*\\.(ste?p|STE?P|brep|ige?s|IGE?S|stl|STL|vtk|unv|bdf)";

  private static final int MOST_FILES = 1000;

  private record Token(String text, int line) {}

  private boolean meshes;
  private final Set<Path> files = new LinkedHashSet<>();
  private final Set<String> visited = new HashSet<>();
  private final Set<String> used = new HashSet<>();
  private final Set<String> open = new HashSet<>();
  private final Set<String> tested = new HashSet<>();
  private final Map<String, String> assignedAt = new HashMap<>();

  /** Throws if the script runs commands, or if that cannot be told. */
  GeoScript(Path file) throws IOException {
    read(file.toAbsolutePath(), true);
  }

  /** The script and all that it reads. */
  Set<Path> files() {
    return files;
  }

  /** Whether it has a command to mesh, so that Gmsh would not mesh again. */
  boolean meshes() {
    return meshes;
  }

  boolean refines() {
    return used.contains("RefineMesh");
  }

  /** Those of some constants that the script uses. NaN stands for one that is not a number. */
  SortedMap<String, Double> take(Map<String, Double> constants) {
    SortedMap<String, Double> taken = new TreeMap<>();
    constants.forEach(
        (name, value) -> {
          if (assignedAt.containsKey(name) && !tested.contains(name)) {
            throw new InputException(
                assignedAt.get(name)
                    + ": this sets "
                    + name
                    + ", which would override the case's constants."
                    + name
                    + ". Write DefineConstant["
                    + name
                    + " = ...]; there, or rename one of the two.");
          }
          if (!Double.isFinite(value) && (open.contains(name) || tested.contains(name))) {
            throw new InputException(
                files.iterator().next()
                    + ": the geometry takes constants."
                    + name
                    + ", which must therefore be a finite number.");
          }
          if (used.contains(name) && Double.isFinite(value)) {
            taken.put(name, value);
          }
        });
    return taken;
  }

  private void read(Path file, boolean isScript) throws IOException {
    if (!Files.isRegularFile(file) || !visited.add(file.normalize() + " " + isScript)) {
      return;
    }
    files.add(file.normalize());
    if (files.size() > MOST_FILES) {
      throw new InputException(file + ": the geometry reads more than " + MOST_FILES + " files.");
    }
    if (isScript || !(file.toString().matches(SHAPES) || isMesh(file))) {
      scan(file, tokens(new String(Files.readAllBytes(file), StandardCharsets.UTF_8)));
    }
    // Gmsh runs the options that are saved beside any file.
    read(file.resolveSibling(file.getFileName() + ".opt"), true);
  }

  private static boolean isMesh(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(11), StandardCharsets.ISO_8859_1).equals("$MeshFormat");
    }
  }

  private static List<Token> tokens(String text) {
    List<Token> tokens = new ArrayList<>();
    int line = 1;
    int counted = 0;
    for (Matcher found = TOKEN.matcher(text); found.find(); ) {
      for (; counted < found.start(); counted++) {
        line += text.charAt(counted) == '\n' ? 1 : 0;
      }
      if (!found.group().startsWith("//") && !found.group().startsWith("/*")) {
        tokens.add(new Token(found.group(), line));
      }
    }
    return tokens;
  }

  private void scan(Path file, List<Token> tokens) throws IOException {
    boolean defining = false;
    for (int at = 0; at < tokens.size(); at++) {
      String word = text(tokens, at);
      String place = file + ":" + tokens.get(at).line();
      defining = word.equals("DefineConstant") || (defining && !word.equals(";"));
      if (COMMANDS.contains(word)) {
        throw new InputException(
            place
                + ": "
                + word
                + " can run a command, which Solenoid does not allow in a geometry. Remove it, or mesh the file with Gmsh yourself.");
      }
      meshes |= word.equals("Mesh") && text(tokens, at + 1).matches("[123]");
      if (READERS.contains(word)) {
        read(named(file, tokens, at, place), word.equals("Include"));
      } else if (word.equals("FileName")
          && text(tokens, at - 2).equals("]")
          && text(tokens, at + 1).equals("=")) {
        files.add(named(file, tokens, at, place).normalize());
      } else if (word.equals("Exists")) {
        tested.add(text(tokens, at + 2));
      } else if (!text(tokens, at - 1).equals(".")) {
        used.add(word);
        if (defining) {
          open.add(word);
        } else if (isAssigned(tokens, at) || text(tokens, at - 1).equals("For")) {
          assignedAt.putIfAbsent(word, place);
        }
      }
    }
  }

  /** As a number, or as a list. */
  private static boolean isAssigned(List<Token> tokens, int at) {
    boolean isList = (text(tokens, at + 1) + text(tokens, at + 2)).matches("\\[]|\\(\\)");
    return ASSIGNMENTS.contains(text(tokens, at + (isList ? 3 : 1)));
  }

  private static Path named(Path script, List<Token> tokens, int reader, String place) {
    int at = reader + (text(tokens, reader + 1).matches("[(\\[=]") ? 2 : 1);
    String quoted = text(tokens, at);
    if (!quoted.matches("([\"'])[^\\p{Cc}]+\\1") || !text(tokens, at + 1).matches("[;)\\]]")) {
      throw new InputException(
          place
              + ": "
              + text(tokens, reader)
              + " needs a file's plain name in quotes, so that Solenoid can check that file too.");
    }
    String name = quoted.substring(1, quoted.length() - 1);
    if (name.matches(PROGRAMS)) {
      throw new InputException(
          place
              + ": Gmsh may run "
              + Wording.printable(name)
              + " as a program, which Solenoid does not allow in a geometry. Mesh the file with Gmsh yourself.");
    }
    Path file = script.resolveSibling(name);
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          place + ": there is no file " + Wording.printable(file.toString()) + ".");
    }
    return file;
  }

  private static String text(List<Token> tokens, int at) {
    return at >= 0 && at < tokens.size() ? tokens.get(at).text() : "";
  }
}
