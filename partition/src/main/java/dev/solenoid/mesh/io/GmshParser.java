package dev.solenoid.mesh.io;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Parses Gmsh's format 4.1 in ASCII. Counts in the file only bound loops and never size an array,
 * so a wrong one cannot exhaust the memory.
 */
final class GmshParser {
  static final String HOW_TO_SAVE =
      "Solenoid reads Gmsh's format 4.1 in ASCII; convert with: gmsh FILE -save -format msh41 -o"
          + " new.msh";

  private final Tokenizer tokens;
  private final RawMesh mesh;
  private final Set<String> sections = new HashSet<>();

  GmshParser(Tokenizer tokens) {
    this.tokens = tokens;
    mesh = new RawMesh(tokens.file());
  }

  RawMesh parse() throws IOException {
    while (!tokens.atEnd()) {
      String section = tokens.word("a section");
      if (!section.matches("\\$[!-~]+") || section.startsWith("$End")) {
        throw tokens.unexpected("the start of a section, such as $Nodes");
      }
      sections.add(section);
      String end = "$End" + section.substring(1);
      if (readKnown(section)) {
        tokens.expect(end);
      } else {
        tokens.skipPast(end);
      }
    }
    for (String needed : List.of("$MeshFormat", "$Nodes", "$Elements")) {
      if (!sections.contains(needed)) {
        throw tokens.fault(
            "the file has no " + needed + " section: it is truncated, or not a mesh");
      }
    }
    return mesh;
  }

  private boolean readKnown(String section) throws IOException {
    switch (section) {
      case "$MeshFormat" -> readFormat();
      case "$PhysicalNames" -> readNames();
      case "$Entities" -> readEntities();
      case "$Nodes" -> readNodes();
      case "$Elements" -> readElements();
      case "$PartitionedEntities" ->
          throw tokens.fault(
              "the mesh was partitioned by Gmsh. Save it whole; Solenoid partitions it itself.");
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readFormat() throws IOException {
    double version = tokens.real("the format's version");
    boolean binary = tokens.integer("0 for ASCII or 1 for binary", 0, 1) == 1;
    if (version != 4.1 || binary) {
      String found = version + (binary ? " in binary" : " in ASCII");
      throw tokens.fault("this file has Gmsh's format " + found + ". " + HOW_TO_SAVE);
    }
    tokens.count("the data size");
  }

  private void readNames() throws IOException {
    for (int left = tokens.count("the number of names"); left > 0; left--) {
      int dimension = dimension();
      mesh.nameGroup(dimension, groupNumber(), tokens.quoted("a name in quotes"));
    }
  }

  private void readEntities() throws IOException {
    int[] counts = new int[4];
    for (int dimension = 0; dimension < counts.length; dimension++) {
      counts[dimension] = tokens.count("the number of entities");
    }
    for (int dimension = 0; dimension < counts.length; dimension++) {
      for (int left = counts[dimension]; left > 0; left--) {
        readEntity(dimension);
      }
    }
  }

  private void readEntity(int dimension) throws IOException {
    int entity = tag("an entity's tag");
    mesh.declareEntity(dimension, entity);
    // An empty entity has a box beyond the range of a double, so this is not read as numbers.
    for (int left = dimension == 0 ? 3 : 6; left > 0; left--) {
      tokens.word("an entity's bounding box");
    }
    for (int left = tokens.count("an entity's number of groups"); left > 0; left--) {
      int group = groupNumber();
      if (group != 0) {
        mesh.addToGroup(dimension, group, entity);
      }
    }
    if (dimension > 0) {
      for (int left = tokens.count("the number of bounding entities"); left > 0; left--) {
        tag("a bounding entity's tag");
      }
    }
  }

  private void readNodes() throws IOException {
    int blocks = tokens.count("the number of node blocks");
    long announced = totalAndTagRange("the number of nodes");
    long found = 0;
    for (; blocks > 0; blocks--) {
      found += readNodeBlock();
    }
    checkTotal(announced, found, "nodes");
  }

  private int readNodeBlock() throws IOException {
    int dimension = dimension();
    tag("an entity's tag");
    int parameters = dimension * tokens.integer("0 or 1 (parametric)", 0, 1);
    int count = tokens.count("the number of nodes in a block");
    for (int node = 0; node < count; node++) {
      mesh.addNodeTag(tokens.integer("a node's tag"), tokens.line());
    }
    for (int node = 0; node < count; node++) {
      mesh.addNodePosition(coordinate(), coordinate(), coordinate());
      for (int left = parameters; left > 0; left--) {
        coordinate();
      }
    }
    return count;
  }

  private void readElements() throws IOException {
    int blocks = tokens.count("the number of element blocks");
    long announced = totalAndTagRange("the number of elements");
    long found = 0;
    for (; blocks > 0; blocks--) {
      found += readElementBlock();
    }
    checkTotal(announced, found, "elements");
  }

  private int readElementBlock() throws IOException {
    int dimension = dimension();
    int entity = tag("an entity's tag");
    int number = tokens.count("an element type");
    GmshElementType type = GmshElementType.of(number);
    if (type == null) {
      throw tokens.fault(
          "Gmsh's element type "
              + number
              + " is not supported. Use triangles or tetrahedra of"
              + " order 5 or lower.");
    }
    if (type.shape().dimension != dimension) {
      throw tokens.fault("a block of dimension " + dimension + " holds " + type.shape().plural);
    }
    int count = tokens.count("the number of elements in a block");
    long[] nodes = new long[type.nodes()];
    for (int left = count; left > 0; left--) {
      readElement(type.shape(), entity, nodes);
    }
    return count;
  }

  private void readElement(Shape shape, int entity, long[] nodes) throws IOException {
    tokens.integer("an element's tag");
    int line = tokens.line();
    for (int node = 0; node < nodes.length; node++) {
      nodes[node] = tokens.integer("an element's node");
    }
    mesh.addElement(shape, nodes, entity, line);
  }

  private long totalAndTagRange(String what) throws IOException {
    long total = tokens.integer(what);
    tokens.integer("the smallest tag");
    tokens.integer("the largest tag");
    return total;
  }

  private void checkTotal(long announced, long found, String what) {
    if (announced != found) {
      throw tokens.fault("the section announces " + announced + " " + what + " but holds " + found);
    }
  }

  private double coordinate() throws IOException {
    return tokens.real("a finite coordinate");
  }

  private int dimension() throws IOException {
    return tokens.integer("a dimension from 0 to 3", 0, 3);
  }

  /** A minus sign only says that the entity was added to the group in reverse. */
  private int groupNumber() throws IOException {
    return Math.abs(tag("a group's number"));
  }

  private int tag(String what) throws IOException {
    return tokens.integer(what, -Integer.MAX_VALUE, Integer.MAX_VALUE);
  }
}
