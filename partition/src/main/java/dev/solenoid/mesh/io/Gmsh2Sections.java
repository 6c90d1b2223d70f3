package dev.solenoid.mesh.io;

import java.io.IOException;

/** The nodes and elements of Gmsh's format 2, where an element is listed once for each group. */
final class Gmsh2Sections implements GmshParser.Sections {
  private final Tokenizer tokens;
  private final GmshFields fields;
  private final RawMesh mesh;
  private final Partitions partitions = new Partitions();

  Gmsh2Sections(Tokenizer tokens, GmshFields fields, RawMesh mesh) {
    this.tokens = tokens;
    this.fields = fields;
    this.mesh = mesh;
  }

  @Override
  public boolean read(String section) throws IOException {
    switch (section) {
      case "$Nodes" -> readNodes(false);
      case "$ParametricNodes" -> readNodes(true);
      case "$Elements" -> readElements();
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readNodes(boolean parametric) throws IOException {
    int left = tokens.count("the number of nodes");
    fields.startData();
    for (; left > 0; left--) {
      mesh.addNodeTag(fields.size("a node's tag"), tokens.place());
      mesh.addNodePosition(fields.coordinate(), fields.coordinate(), fields.coordinate());
      if (parametric) {
        int dimension = fields.dimension();
        fields.tag("an entity's tag");
        fields.skipReals(dimension == 3 ? 0 : dimension, "a node's parameters");
      }
    }
  }

  private void readElements() throws IOException {
    int left = tokens.count("the number of elements");
    fields.startData();
    while (left > 0) {
      if (fields.isBinary()) {
        left -= readBinaryBlock(left);
      } else {
        fields.size("an element's tag");
        readElement(fields.elementType(), fields.count("an element's number of tags"));
        left--;
      }
    }
    partitions.note().ifPresent(mesh::note);
  }

  private int readBinaryBlock(int most) throws IOException {
    GmshElementType type = fields.elementType();
    int count = fields.integer("a block of at most the remaining elements", 0, most);
    int tags = fields.count("an element's number of tags");
    for (int left = count; left > 0; left--) {
      fields.size("an element's tag");
      readElement(type, tags);
    }
    return count;
  }

  private void readElement(GmshElementType type, int tags) throws IOException {
    long place = tokens.place();
    int group = tags > 0 ? fields.group() : 0;
    int partitionCount = 0;
    // The group is followed by the entity, the number of partitions, and those: the owner first.
    for (int index = 1; index < tags; index++) {
      int tag = fields.tag("an element's entity or partition");
      if (index == 2) {
        partitionCount = tag;
      } else if (index > 2 && index - 2 <= partitionCount && type.shape().dimension >= 2) {
        partitions.add(index == 3 ? tag : -Math.abs(tag));
      }
    }
    mesh.addGroupElement(
        type.shape(), type.layout(), fields.nodes(new long[type.nodes()]), group, place);
  }
}
