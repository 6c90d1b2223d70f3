package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a mesh file says, whatever its format and in any order: tagged nodes, elements that belong
 * to entities (the pieces of the geometry), and numbered groups of entities.
 */
final class RawMesh {
  /** What people call the sides of a model, and not its inside. */
  private static final String BOUNDARY_NAME = "(?i)((in|out)(let|flow)|wall)s?[ _-]?\\d*";

  /** The dimension of a name that the file gives without one. */
  static final int ANY_DIMENSION = -1;

  private final String file;
  private final LongFunction<String> describe;
  private final List<String> notes = new ArrayList<>();
  private final Long2IntOpenHashMap nodeByTag = new Long2IntOpenHashMap();
  private final DoubleArrayList positions = new DoubleArrayList();
  private final Layer[] layers = {new Layer(), new Layer(), new Layer(), new Layer()};
  private @Nullable Shape unsupported;
  private long unsupportedPlace;
  private @Nullable String placeholder;
  private boolean namesVolume;

  /** The simplices, entities and groups of one dimension. */
  private static final class Layer {
    final LongArrayList cornerTags = new LongArrayList();
    final LongArrayList places = new LongArrayList();
    final Map<Integer, IntArrayList> elementsByEntity = new HashMap<>();
    final Set<Integer> declaredEntities = new HashSet<>();
    final SortedMap<Integer, Set<Integer>> entitiesByGroup = new TreeMap<>();
    final Map<Integer, String> names = new HashMap<>();
    boolean higherOrder;
    // Elements come in long runs of one entity, which spares the look-up.
    long currentEntity = Long.MIN_VALUE;
    IntArrayList currentElements = new IntArrayList();

    void add(int entity, long place) {
      if (entity != currentEntity) {
        currentEntity = entity;
        currentElements = elementsByEntity.computeIfAbsent(entity, key -> new IntArrayList());
      }
      currentElements.add(places.size());
      places.add(place);
    }

    String name(int group) {
      String name = names.getOrDefault(group, "");
      return name.isEmpty() ? Integer.toString(group) : name;
    }

    int[] elementsOf(Set<Integer> entities) {
      IntArrayList elements = new IntArrayList();
      for (int entity : entities) {
        elements.addAll(elementsByEntity.getOrDefault(entity, new IntArrayList()));
      }
      return elements.toIntArray();
    }
  }

  /** {@code describe} puts a place in the file into words. */
  RawMesh(String file, LongFunction<String> describe) {
    this.describe = describe;
    this.file = file;
    nodeByTag.defaultReturnValue(-1);
  }

  /** Adds a node; the n-th tag goes with the n-th position. */
  void addNodeTag(long tag, long place) {
    if (nodeByTag.put(tag, nodeByTag.size()) >= 0) {
      throw fault(place, "node " + tag + " is defined twice");
    }
  }

  void addNodePosition(double x, double y, double z) {
    positions.add(x);
    positions.add(y);
    positions.add(z);
  }

  /** Adds an element, whose first nodes are its corners. */
  void addElement(Shape shape, long[] nodeTags, int entity, long place) {
    if (shape.isSimplex()) {
      Layer layer = layers[shape.dimension];
      for (int corner = 0; corner < shape.corners; corner++) {
        layer.cornerTags.add(nodeTags[corner]);
      }
      layer.higherOrder |= nodeTags.length > shape.corners;
      layer.add(entity, place);
    } else if (unsupported == null || shape.dimension > unsupported.dimension) {
      // Prisms come after their quadrilateral sides, and are what the user has to change.
      unsupported = shape;
      unsupportedPlace = place;
    }
  }

  /** Lists an entity. If a dimension has any listed, its elements must keep to those. */
  void declareEntity(int dimension, int entity) {
    layers[dimension].declaredEntities.add(entity);
  }

  void addToGroup(int dimension, int group, int entity) {
    layers[dimension].entitiesByGroup.computeIfAbsent(group, key -> new HashSet<>()).add(entity);
  }

  void nameGroup(int dimension, int group, String name) {
    if (dimension == ANY_DIMENSION) {
      for (Layer layer : layers) {
        layer.names.putIfAbsent(group, name);
      }
    } else {
      layers[dimension].names.put(group, name);
      namesVolume |= dimension == 3;
    }
  }

  /** Adds an element of a format without entities: each group is one, and 0 is no group. */
  void addGroupElement(Shape shape, long[] nodeTags, int group, long place) {
    if (group != 0 && layers[shape.dimension].currentEntity != group) {
      addToGroup(shape.dimension, group, group);
    }
    addElement(shape, nodeTags, group, place);
  }

  /** Sets the name that the format gives to groups that have none. */
  void placeholder(String name) {
    placeholder = name;
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  Mesh toMesh() {
    int dimension = dimension();
    Layer cells = layers[dimension];
    Layer facets = layers[dimension - 1];
    checkEntities(cells);
    checkEntities(facets);
    int[] corners = new int[cells.cornerTags.size()];
    for (int i = 0; i < corners.length; i++) {
      corners[i] = node(cells, i, dimension + 1);
    }
    double[] coordinates = dimension == 3 ? positions.toDoubleArray() : flattened(corners);
    MeshBuilder builder = new MeshBuilder(dimension, coordinates, corners).placeholder(placeholder);
    builder.origin(cell -> describe.apply(cells.places.getLong(cell)));
    for (Map.Entry<Integer, Set<Integer>> group : facets.entitiesByGroup.entrySet()) {
      int[] members = cornersOf(facets, facets.elementsOf(group.getValue()), dimension);
      builder.facetGroup(facets.name(group.getKey()), group.getKey(), members);
    }
    for (Map.Entry<Integer, Set<Integer>> group : cells.entitiesByGroup.entrySet()) {
      int[] members = cells.elementsOf(group.getValue());
      builder.cellGroup(cells.name(group.getKey()), group.getKey(), members);
    }
    if (cells.higherOrder) {
      builder.note("The cells are of higher order. Only their corners are used: sides are flat.");
    }
    if (facets.entitiesByGroup.isEmpty() && !facets.names.isEmpty()) {
      builder.note(
          "The file names boundaries, but puts no facet in them. Gmsh does that in format 2.2 with Mesh.SaveAll; save without it, or in format 4.1.");
    }
    notes.forEach(builder::note);
    return UnjoinedParts.noted(builder.build());
  }

  private int dimension() {
    if (unsupported != null) {
      throw fault(
          unsupportedPlace,
          "the mesh has "
              + unsupported.plural
              + ", but Solenoid needs triangles or tetrahedra"
              + " only. Mesh it without recombination.");
    }
    for (int dimension = 3; dimension >= 2; dimension--) {
      if (!layers[dimension].places.isEmpty()) {
        return dimension;
      }
    }
    throw new InputException(
        file
            + ": the mesh has no triangles or tetrahedra. Mesh the domain, and put it in a"
            + " physical group: once there is any group, Gmsh saves only their elements.");
  }

  private void checkEntities(Layer layer) {
    for (Map.Entry<Integer, IntArrayList> entity : layer.elementsByEntity.entrySet()) {
      if (!layer.entitiesByGroup.isEmpty()
          && !layer.declaredEntities.isEmpty()
          && !layer.declaredEntities.contains(entity.getKey())) {
        throw fault(
            layer.places.getLong(entity.getValue().getInt(0)),
            "the element belongs to entity "
                + entity.getKey()
                + ", which the file does not define");
      }
    }
  }

  private int[] cornersOf(Layer layer, int[] elements, int cornerCount) {
    int[] corners = new int[elements.length * cornerCount];
    for (int i = 0; i < corners.length; i++) {
      corners[i] =
          node(layer, elements[i / cornerCount] * cornerCount + i % cornerCount, cornerCount);
    }
    return corners;
  }

  private int node(Layer layer, int index, int cornerCount) {
    long tag = layer.cornerTags.getLong(index);
    int node = nodeByTag.get(tag);
    if (node < 0) {
      throw fault(
          layer.places.getLong(index / cornerCount),
          "the element uses node " + tag + ", which the file does not define");
    }
    return node;
  }

  private double[] flattened(int[] corners) {
    Flatness plane = new Flatness(positions.elements(), corners);
    Optional<String> fault = plane.fault();
    if (fault.isPresent()) {
      throw new InputException(file + ": " + fault.get());
    }
    signOfThreeDimensions(plane)
        .ifPresent(
            sign ->
                note(
                    "The mesh is a flat surface and is read as 2D, with z = 0 in expressions, but "
                        + sign
                        + ". If it is one face of a 3D model, add a Physical Volume and mesh with"
                        + " gmsh -3: once there is any group, Gmsh saves only their elements."));
    double[] coordinates = new double[positions.size() / 3 * 2];
    for (int i = 0; i < coordinates.length; i++) {
      coordinates[i] = positions.getDouble(i / 2 * 3 + i % 2);
    }
    return coordinates;
  }

  private Optional<String> signOfThreeDimensions(Flatness plane) {
    if (!layers[3].declaredEntities.isEmpty() || namesVolume) {
      return Optional.of("its model has a volume without cells");
    }
    // Groups of curves are the boundaries of a model that is meant as 2D.
    if (!layers[1].entitiesByGroup.isEmpty()) {
      return Optional.empty();
    }
    if (plane.isRaised()) {
      return Optional.of("it lies at z = " + Wording.number(plane.z()));
    }
    return layers[2].entitiesByGroup.keySet().stream()
        .map(layers[2]::name)
        .filter(name -> name.matches(BOUNDARY_NAME))
        .findFirst()
        .map(name -> "its cells are named \"" + name + "\", like a boundary");
  }

  private InputException fault(long place, String cause) {
    return new InputException(describe.apply(place) + ": " + cause);
  }
}
