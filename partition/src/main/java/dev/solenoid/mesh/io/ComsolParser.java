package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Parses COMSOL's .mphtxt format: a list of objects, of which one is the mesh and the others are
 * selections, which are named sets of its entities. A string follows its length. The file counts
 * domains from 1 and boundaries from 0, but COMSOL shows both from 1, and so do the groups here.
 */
final class ComsolParser {
  private static final Pattern START =
      Pattern.compile("(?:\\s|#[^\\r\\n]*+)*+0\\s+1(?:(?:\\s|#[^\\r\\n]*+)++\\d+){2} [A-Za-z]");
  private static final Pattern VERTICES =
      Pattern.compile("(?i)(\\d{1,18})\\s*#\\s*number of mesh vertices");

  /** The versions up to this one place the elements on the geometry too. */
  private static final int LAST_WITH_PARAMETERS = 2;

  /** This version may describe the geometry first, and always counts its vertices from 0. */
  private static final int WITH_MODEL = 8;

  private record Selection(String label, int dimension, int[] entities) {}

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private final List<Selection> selections = new ArrayList<>();

  /** By dimension: the entities that have elements. */
  private final List<TreeSet<Integer>> entities =
      Stream.generate(TreeSet<Integer>::new).limit(4).toList();

  private int version;
  private int space;

  ComsolParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
    tokens.completeLastLine();
  }

  static boolean recognises(String start) {
    return START.matcher(start).lookingAt();
  }

  void parse() throws IOException {
    skipIntegers(2, "the format's version");
    int objects = skipStrings("tags");
    skipStrings("types");
    for (int left = objects; left > 0; left--) {
      skipIntegers(3, "an object's header");
      String kind = string("an object's class");
      switch (kind) {
        case "Mesh" -> readMesh();
        case "Selection" -> readSelection();
        default ->
            throw tokens.fault(
                "the file holds COMSOL's "
                    + Wording.printable(kind)
                    + ", which is not a mesh. Export from the model's Mesh node.");
      }
    }
    if (tokens.skipComments()) {
      throw tokens.fault("there is more in the file than its counts announce");
    }
    if (tokens.lackedLineEnd()) {
      mesh.note(RawMesh.OPEN_LINE);
    }
    for (int dimension = 1; dimension <= space; dimension++) {
      addGroups(dimension);
    }
  }

  private void readMesh() throws IOException {
    if (space != 0) {
      throw tokens.fault("the file has several meshes. Export only the fluid's.");
    }
    version = integer("the mesh's version", 1, Integer.MAX_VALUE);
    if (version > LAST_WITH_PARAMETERS && version != 4 && version != WITH_MODEL) {
      throw tokens.fault(
          "the mesh has COMSOL's version "
              + version
              + ", and Solenoid reads 1, 2, 4 and 8. Export it for another release of COMSOL, or as Nastran.");
    }
    space = integer("the dimension 2 or 3", 2, 3);
    boolean hasModel = version == WITH_MODEL && integer("whether a model follows", 0, 1) == 1;
    int vertices = hasModel ? countAfterModel() : count("the number of vertices");
    long first = version == WITH_MODEL ? 0 : integer("the first vertex's number", 0, 1);
    for (int vertex = 0; vertex < vertices; vertex++) {
      mesh.addNodePosition(coordinate(), coordinate(), space == 3 ? coordinate() : 0);
      mesh.addNodeTag(first + vertex, tokens.place());
    }
    for (int left = count("the number of element types"); left > 0; left--) {
      readElements();
    }
  }

  /** The model is of no use here, and its end is found by the comment that COMSOL puts there. */
  private int countAfterModel() throws IOException {
    while (tokens.skipComments()) {
      Matcher line = VERTICES.matcher(tokens.restOfLine("a line of the geometric model"));
      if (line.matches()) {
        return tokens.possible(Long.parseLong(line.group(1)), "the number of vertices");
      }
    }
    throw tokens.fault("no \"number of mesh vertices\" follows the geometric model");
  }

  private void readElements() throws IOException {
    String name = string("an element type");
    ComsolElementType type =
        ComsolElementType.named(name)
            .orElseThrow(
                () ->
                    tokens.fault(
                        "the element type "
                            + Wording.printable(name)
                            + " is unknown. "
                            + RawMesh.KNOWN_CELLS));
    int size = type.positions().size();
    integer(size + " nodes for each " + name, size, size);
    List<long[]> elements = new ArrayList<>();
    LongArrayList places = new LongArrayList();
    for (int left = count("the number of elements"); left > 0; left--) {
      long[] nodes = new long[size];
      for (int position : type.positions()) {
        nodes[position] = integer("an element's vertex", 0, Integer.MAX_VALUE);
      }
      elements.add(nodes);
      places.add(tokens.place());
    }
    if (version <= LAST_WITH_PARAMETERS) {
      count("the number of parameter values");
      skipRows("parameters");
    }
    int labelled = count("the number of entity indices");
    if (labelled != 0 && labelled != elements.size()) {
      throw tokens.unexpected("as many entity indices as elements");
    }
    int dimension = type.shape().dimension;
    for (int element = 0; element < elements.size(); element++) {
      int entity = labelled == 0 ? 0 : entity(dimension);
      entities.get(dimension).add(entity);
      mesh.addElement(
          type.shape(), type.layout(), elements.get(element), entity, places.getLong(element));
    }
    if (version <= LAST_WITH_PARAMETERS) {
      skipRows("up and down pairs");
    }
  }

  private void readSelection() throws IOException {
    integer("the selection's version 0", 0, 0);
    int length = count("the length of a label");
    // A label may hold spaces and even a #, so only its length tells it from the comment.
    String line = tokens.restOfLine("a label").replaceFirst("\\s*#\\s*[Ll]abel$", "");
    String label = line.substring(0, Math.min(length, line.length())).strip();
    string("the mesh's tag");
    int dimension = integer("the selection's dimension", 0, 3);
    IntArrayList members = new IntArrayList();
    for (int left = count("the number of entities"); left > 0; left--) {
      members.add(entity(dimension));
    }
    selections.add(new Selection(label, dimension, members.toIntArray()));
  }

  /** Each selection is a group, and so is each entity that is in none, by its number. */
  private void addGroups(int dimension) {
    TreeSet<Integer> unnamed = entities.get(dimension);
    int group = unnamed.isEmpty() ? 0 : Math.max(0, unnamed.last());
    selections.stream()
        .filter(selection -> selection.dimension() == dimension)
        .flatMapToInt(selection -> Arrays.stream(selection.entities()))
        .forEach(unnamed::remove);
    for (Selection selection : selections) {
      if (selection.dimension() == dimension) {
        // A label that is a number must not merge with the entity of that number.
        boolean isTaken =
            selection.label().matches("[1-9]\\d{0,8}")
                && unnamed.contains(Integer.parseInt(selection.label()));
        mesh.nameGroup(dimension, ++group, (isTaken ? "selection " : "") + selection.label());
        for (int entity : selection.entities()) {
          mesh.addToGroup(dimension, group, entity);
        }
      }
    }
    for (int entity : unnamed.tailSet(1)) {
      mesh.addToGroup(dimension, entity, entity);
    }
  }

  private int entity(int dimension) throws IOException {
    int most = Integer.MAX_VALUE / 2;
    return integer("an entity's index", -most, most) + (dimension < space ? 1 : 0);
  }

  private void skipRows(String items) throws IOException {
    for (int left = count("the number of " + items); left > 0; left--) {
      tokens.skipComments();
      tokens.skipLine(items);
    }
  }

  private int skipStrings(String items) throws IOException {
    int count = count("the number of " + items);
    for (int left = count; left > 0; left--) {
      string("one of the " + items);
    }
    return count;
  }

  private void skipIntegers(int count, String what) throws IOException {
    for (int left = count; left > 0; left--) {
      integer(what, 0, 1);
    }
  }

  private String string(String what) throws IOException {
    return count("the length of " + what) == 0 ? "" : tokens.word(what);
  }

  private double coordinate() throws IOException {
    tokens.skipComments();
    return tokens.real("a finite coordinate");
  }

  private int integer(String what, int least, int most) throws IOException {
    tokens.skipComments();
    return tokens.integer(what, least, most);
  }

  private int count(String what) throws IOException {
    tokens.skipComments();
    return tokens.count(what);
  }
}
