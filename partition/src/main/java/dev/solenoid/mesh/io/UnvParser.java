package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Parses I-deas' universal format: numbered datasets, each between two lines that hold -1. Groups
 * list their elements one by one, so each element is an entity of its own.
 */
final class UnvParser {
  private static final String DELIMITER = "-1";

  /** The code of a group's members that are elements. */
  private static final int ELEMENT = 8;

  private static final String NO_PYRAMIDS =
      " Gmsh leaves pyramids out of this format." + ForeignFile.SAVE_AS_MSH;

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private final Int2IntOpenHashMap dimensionOfElement = new Int2IntOpenHashMap();
  private final LostPyramids lostPyramids = new LostPyramids();
  private final List<Group> groups = new ArrayList<>();

  private record Group(int number, String name, IntArrayList elements, long place) {}

  UnvParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
    dimensionOfElement.defaultReturnValue(-1);
  }

  /** Whether a file starts with a delimiter and the number of a dataset. */
  static boolean recognises(String head) {
    return head.matches("(?s)-1[ \\t]*[\\r\\n]\\s*\\d+\\s.*");
  }

  void parse() throws IOException {
    while (!tokens.atEnd()) {
      tokens.expect(DELIMITER);
      int dataset = tokens.integer("a dataset's number", 1, Integer.MAX_VALUE);
      switch (dataset) {
        case 164 -> readUnits();
        case 2411 -> readRecords(this::readNode);
        case 2412 -> readRecords(this::readElement);
        case 2435, 2452, 2467, 2477 -> readRecords(() -> readGroup(4));
        case 2417, 2429, 2430, 2432 -> readRecords(() -> readGroup(2));
        case 15, 71, 752, 780, 781 ->
            throw tokens.fault(
                "dataset "
                    + dataset
                    + " is obsolete. Nodes are read from 2411, elements from 2412, and groups from 2467 and its like.");
        default -> skipRest();
      }
    }
    if (dimensionOfElement.isEmpty()) {
      throw tokens.fault("the file has no elements: it is truncated, or not a mesh");
    }
    addGroups();
    if (lostPyramids.areLikely()) {
      mesh.note(
          "Tetrahedra border on a quadrilateral, but the file has no pyramids, so the mesh may have holes there."
              + NO_PYRAMIDS);
    }
  }

  private void readRecords(Tokenizer.Row row) throws IOException {
    while (!tokens.atEnd() && tokens.peek() != '-') {
      row.read();
    }
    tokens.expect(DELIMITER);
  }

  private void skipRest() throws IOException {
    String what = "the end of a dataset";
    do {
      tokens.skipLine(what);
    } while (!tokens.word(what).equals(DELIMITER) || tokens.hasNumberOnLine());
  }

  private void readUnits() throws IOException {
    tokens.word("the code of the units");
    tokens.skipLine("the units");
    double perMetre = tokens.fortranReal("the unit of length");
    if (perMetre > 0 && perMetre != 1) {
      mesh.note(
          ("The file's unit of length is "
                  + Wording.number(1 / perMetre)
                  + " m, and its coordinates")
              + " are read as they are. For metres, give the case that number as its scale.");
    }
    skipRest();
  }

  private void readNode() throws IOException {
    mesh.addNodeTag(tokens.integer("a node's label"), tokens.place());
    skipIntegers(3, "a node's coordinate systems and colour");
    String what = "a finite coordinate";
    mesh.addNodePosition(
        tokens.fortranReal(what), tokens.fortranReal(what), tokens.fortranReal(what));
  }

  private void readElement() throws IOException {
    long place = tokens.place();
    int label = label("an element's label");
    int descriptor = label("an element's descriptor");
    skipIntegers(3, "an element's properties and colour");
    int count = tokens.count("an element's number of nodes");
    UnvElementType type =
        UnvElementType.of(descriptor, count)
            .orElseThrow(
                () ->
                    tokens.fault(
                        ("the element has the descriptor " + descriptor + " and ")
                            + Wording.count(count, "node")
                            + ". Solenoid reads this format's linear beams, plates and solids, and its parabolic ones except pyramids, with nodes on the edges only."
                            + ForeignFile.SAVE_AS_MSH));
    if (type.shape() == Shape.LINE) {
      skipIntegers(3, "a beam's orientation and cross sections");
    }
    long[] nodes = new long[count];
    for (int position : type.positions()) {
      nodes[position] = tokens.integer("an element's node");
    }
    if (dimensionOfElement.put(label, type.shape().dimension) >= 0) {
      throw tokens.fault("element " + label + " is defined twice");
    }
    lostPyramids.add(type.shape(), nodes);
    mesh.addElement(type.shape(), type.layout(), nodes, label, place);
  }

  private void readGroup(int numbersPerMember) throws IOException {
    long place = tokens.place();
    int number = label("a group's number");
    skipIntegers(6, "a group's active sets");
    int count = tokens.count("a group's number of members");
    tokens.nextLine("a group's name");
    Group group = new Group(number, tokens.restOfLine("a group's name"), new IntArrayList(), place);
    for (int left = count; left > 0; left--) {
      boolean isElement = tokens.integer("the kind of a group's member") == ELEMENT;
      int label = label("a group's member");
      skipIntegers(numbersPerMember - 2, "the rest of a group's member");
      if (isElement) {
        group.elements.add(label);
      }
    }
    groups.add(group);
  }

  private void addGroups() {
    Map<List<Integer>, String> names = new HashMap<>();
    for (Group group : groups) {
      for (int element : group.elements) {
        int dimension = dimensionOfElement.get(element);
        if (dimension < 0) {
          throw mesh.fault(
              group.place,
              "the group has element "
                  + element
                  + ", which the file does not define."
                  + NO_PYRAMIDS);
        }
        if (!names
            .computeIfAbsent(List.of(dimension, group.number), key -> group.name)
            .equals(group.name)) {
          throw mesh.fault(group.place, "two groups have the number " + group.number);
        }
        mesh.addToGroup(dimension, group.number, element);
        mesh.nameGroup(dimension, group.number, group.name);
      }
    }
    Set<String> used = Set.copyOf(names.values());
    groups.stream()
        .filter(group -> !used.contains(group.name))
        .findFirst()
        .ifPresent(
            group ->
                mesh.note(
                    ("Groups without elements, such as \"" + Wording.printable(group.name) + "\",")
                        + " are not used. A boundary needs a group of faces, or in 2D of edges,"
                        + " and not one of nodes."));
  }

  private int label(String what) throws IOException {
    return tokens.integer(what, 0, Integer.MAX_VALUE);
  }

  private void skipIntegers(int count, String what) throws IOException {
    for (int left = count; left > 0; left--) {
      tokens.integer(what);
    }
  }
}
