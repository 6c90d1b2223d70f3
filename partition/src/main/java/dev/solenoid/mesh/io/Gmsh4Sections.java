package dev.solenoid.mesh.io;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;

/** The entities, nodes and elements of Gmsh's formats 4.0 and 4.1. */
final class Gmsh4Sections implements GmshParser.Sections {
  private final Tokenizer tokens;
  private final GmshFields fields;
  private final RawMesh mesh;
  private final boolean version40;
  private final Partitions partitions = new Partitions();
  private final Set<Entity> ghosts = new HashSet<>();

  private record Entity(int dimension, int tag) {}

  /** Reads one block of a section, and returns how many items it held. */
  private interface Block {
    int read(Entity entity) throws IOException;
  }

  Gmsh4Sections(Tokenizer tokens, GmshFields fields, RawMesh mesh, boolean version40) {
    this.tokens = tokens;
    this.fields = fields;
    this.mesh = mesh;
    this.version40 = version40;
  }

  @Override
  public boolean read(String section) throws IOException {
    switch (section) {
      case "$Entities" -> readEntities(false);
      case "$PartitionedEntities" -> readEntities(true);
      case "$Nodes" -> readBlocks("nodes", this::readNodes);
      case "$Elements" -> readBlocks("elements", this::readElements);
      default -> {
        return false;
      }
    }
    return true;
  }

  private void readEntities(boolean partitioned) throws IOException {
    fields.startData();
    Set<Integer> ghostTags = new HashSet<>();
    if (partitioned) {
      partitions.announce(fields.size("the number of partitions"));
      for (int left = fields.count("the number of ghost entities"); left > 0; left--) {
        ghostTags.add(fields.tag("a ghost entity"));
        fields.tag("a ghost entity's partition");
      }
    }
    int[] counts = new int[4];
    for (int dimension = 0; dimension < counts.length; dimension++) {
      counts[dimension] = fields.count("the number of entities");
    }
    for (int dimension = 0; dimension < counts.length; dimension++) {
      for (int left = counts[dimension]; left > 0; left--) {
        readEntity(dimension, partitioned);
      }
    }
    if (partitioned) {
      // Ghosts copy the cells of other partitions. Their tags are unique only among the cells'.
      int cellDimension = counts[3] > 0 ? 3 : 2;
      ghostTags.forEach(tag -> ghosts.add(new Entity(cellDimension, tag)));
      partitions.note().ifPresent(mesh::note);
    }
  }

  private void readEntity(int dimension, boolean partitioned) throws IOException {
    int entity = fields.tag("an entity's tag");
    mesh.declareEntity(dimension, entity);
    // A cut between partitions inherits the groups of what it cuts, which have another dimension.
    boolean cut = false;
    if (partitioned) {
      cut = fields.dimension() != dimension;
      fields.tag("a parent entity's tag");
      for (int left = fields.count("an entity's number of partitions"); left > 0; left--) {
        int partition = fields.tag("a partition");
        if (!cut && dimension >= 2) {
          partitions.add(partition);
        }
      }
    }
    fields.skipReals(dimension == 0 && !version40 ? 3 : 6, "an entity's bounding box");
    for (int left = fields.count("an entity's number of groups"); left > 0; left--) {
      int group = fields.group();
      if (group != 0 && !cut) {
        mesh.addToGroup(dimension, group, entity);
      }
    }
    if (dimension > 0) {
      skipTags(fields.count("the number of bounding entities"), "a bounding entity's tag");
    }
  }

  private void skipTags(long count, String what) throws IOException {
    for (long left = count; left > 0; left--) {
      fields.tag(what);
    }
  }

  private void readBlocks(String items, Block block) throws IOException {
    fields.startData();
    int blocks = fields.count("the number of blocks of " + items);
    int announced = fields.count("the number of " + items);
    if (!version40) {
      fields.size("the smallest tag");
      fields.size("the largest tag");
    }
    long found = 0;
    for (; blocks > 0; blocks--) {
      found += block.read(blockEntity());
    }
    if (announced != found) {
      throw tokens.fault(
          "the section announces " + announced + " " + items + " but holds " + found);
    }
  }

  private Entity blockEntity() throws IOException {
    if (version40) {
      int tag = fields.tag("an entity's tag");
      return new Entity(fields.dimension(), tag);
    }
    return new Entity(fields.dimension(), fields.tag("an entity's tag"));
  }

  private int readNodes(Entity entity) throws IOException {
    int parameters = entity.dimension() * fields.integer("0 or 1 (parametric)", 0, 1);
    int count = fields.count("the number of nodes in a block");
    for (int node = 0; node < count; node++) {
      mesh.addNodeTag(fields.size("a node's tag"), tokens.place());
      if (version40) {
        readPosition(parameters);
      }
    }
    if (!version40) {
      for (int node = 0; node < count; node++) {
        readPosition(parameters);
      }
    }
    return count;
  }

  private void readPosition(int parameters) throws IOException {
    mesh.addNodePosition(fields.coordinate(), fields.coordinate(), fields.coordinate());
    fields.skipReals(parameters, "a node's parameters");
  }

  private int readElements(Entity entity) throws IOException {
    GmshElementType type = fields.elementType();
    if (type.shape().dimension != entity.dimension()) {
      throw tokens.fault(
          "a block of dimension " + entity.dimension() + " holds " + type.shape().plural);
    }
    int count = fields.count("the number of elements in a block");
    long[] nodes = new long[type.nodes()];
    boolean ghost = ghosts.contains(entity);
    for (int left = count; left > 0; left--) {
      fields.size("an element's tag");
      long place = tokens.place();
      fields.nodes(nodes);
      if (!ghost) {
        mesh.addElement(type.shape(), type.layout(), nodes, entity.tag(), place);
      }
    }
    return count;
  }
}
