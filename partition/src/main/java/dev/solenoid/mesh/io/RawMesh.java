package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.Orbits;
import dev.solenoid.mesh.SourceMesh;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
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

  static final String OPEN_LINE =
      "The file stops within a line. If it is truncated, its last number is wrong.";

  static final String KNOWN_CELLS =
      "Solenoid reads triangles, quadrilaterals, tetrahedra, pyramids, prisms and hexahedra.";

  private final String file;
  private final LongFunction<String> describe;
  private final List<String> notes = new ArrayList<>();
  private final Long2IntOpenHashMap nodeByTag = new Long2IntOpenHashMap();
  private final DoubleArrayList positions = new DoubleArrayList();
  private final Layer[] layers = {new Layer(), new Layer(), new Layer(), new Layer()};
  private @Nullable String placeholder;
  private boolean namesVolume;
  private boolean hasBaffles;

  /** The elements, entities and groups of one dimension. */
  private static final class Layer {
    final TaggedElements elements = new TaggedElements();
    final Map<String, TaggedElements> surfaces = new LinkedHashMap<>();
    final Map<Integer, IntArrayList> elementsByEntity = new HashMap<>();
    final Set<Integer> declaredEntities = new HashSet<>();
    final SortedMap<Integer, Set<Integer>> entitiesByGroup = new TreeMap<>();
    final Map<Integer, String> names = new HashMap<>();
    // Elements come in long runs of one entity, which spares the look-up.
    long currentEntity = Long.MIN_VALUE;
    IntArrayList currentElements = new IntArrayList();

    void add(Shape shape, @Nullable NodeLayout layout, long[] nodeTags, int entity, long place) {
      if (entity != currentEntity) {
        currentEntity = entity;
        currentElements = elementsByEntity.computeIfAbsent(entity, key -> new IntArrayList());
      }
      currentElements.add(elements.count());
      elements.add(shape, layout, nodeTags, place);
    }

    String name(int group) {
      String name = names.getOrDefault(group, "");
      return name.isEmpty() ? Integer.toString(group) : name;
    }

    int[] elementsOf(Set<Integer> entities) {
      IntArrayList found = new IntArrayList();
      for (int entity : entities) {
        found.addAll(elementsByEntity.getOrDefault(entity, new IntArrayList()));
      }
      return found.toIntArray();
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

  /** Adds an element, whose first nodes are its corners. The others may have a layout. */
  void addElement(
      Shape shape, @Nullable NodeLayout layout, long[] nodeTags, int entity, long place) {
    layers[shape.dimension].add(shape, layout, nodeTags, entity, place);
  }

  /** Adds a side, on nodes that exist, to a boundary that has a name but no number. */
  void addToSurface(String name, Shape shape, long[] nodeTags) {
    layers[shape.dimension]
        .surfaces
        .computeIfAbsent(name, key -> new TaggedElements())
        .add(shape, null, nodeTags, 0);
  }

  /** Whether there are elements of the dimension below that of the cells. */
  boolean hasBoundaryElements() {
    return layers[dimension() - 1].elements.count() > 0;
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
    addGroupElement(shape, null, nodeTags, group, place);
  }

  /** The same, with the layout of the element's nodes if that is known. */
  void addGroupElement(
      Shape shape, @Nullable NodeLayout layout, long[] nodeTags, int group, long place) {
    if (group != 0 && layers[shape.dimension].currentEntity != group) {
      addToGroup(shape.dimension, group, group);
    }
    addElement(shape, layout, nodeTags, group, place);
  }

  /** Sets the name that the format gives to groups that have none. */
  void placeholder(String name) {
    placeholder = name;
  }

  void note(String sentence) {
    notes.add(sentence);
  }

  void remark(Remark remark) {
    if (remark == Remark.BAFFLES) {
      hasBaffles = true;
    } else {
      note(remark.note());
    }
  }

  MeshFile toMesh() {
    MeshFile file = toMesh(List.of());
    return dimension() == 2 || file.cut().kinds().isEmpty()
        ? file
        : new MeshFile(new SourceMesh(file.mesh(), steps -> toMesh(steps).mesh()), file.cut());
  }

  /** Cuts alike the sides that some translations take onto each other. */
  private MeshFile toMesh(List<double[]> translations) {
    int dimension = dimension();
    Layer cells = layers[dimension];
    Layer facets = layers[dimension - 1];
    checkEntities(cells);
    checkEntities(facets);
    Elements resolved = resolve(cells.elements);
    Optional<CurvedCells> curved = curvedCells(cells.elements, resolved);
    CellCutter cutter = cut(dimension, cells.elements, resolved, translations);
    MeshBuilder builder =
        new MeshBuilder(dimension, cutter.coordinates(), cutter.pieces()).placeholder(placeholder);
    builder.origin(piece -> describe.apply(cells.elements.place(cutter.cellOf(piece))));
    addFacetGroups(builder, facets, cutter);
    for (Map.Entry<Integer, Set<Integer>> group : cells.entitiesByGroup.entrySet()) {
      int[] members = cutter.piecesOf(cells.elementsOf(group.getValue()));
      builder.cellGroup(cells.name(group.getKey()), group.getKey(), members);
    }
    curved.ifPresent(higher -> higher.addTo(builder, cutter));
    if (curved.isEmpty() && !facets.elements.higherNodes().isEmpty()) {
      builder.note(
          "The boundary elements are of higher order, but the cells are not, so sides are flat."
              + CurvedCells.SMOOTH);
    }
    if (facets.entitiesByGroup.isEmpty() && !facets.names.isEmpty()) {
      builder.note(
          "The file names boundaries, but puts no facet in them. Gmsh does that in format 2.2 with Mesh.SaveAll; save without it, or in format 4.1.");
    }
    notes.forEach(builder::note);
    Mesh mesh = builder.build();
    return new MeshFile(
        SourceMesh.of(hasBaffles ? mesh : UnjoinedParts.noted(mesh)), cutter.summary());
  }

  private Optional<CurvedCells> curvedCells(TaggedElements tagged, Elements cells) {
    return tagged.higherNodes().isEmpty()
        ? Optional.empty()
        : Optional.of(
            new CurvedCells(
                tagged.higherNodes(),
                cells,
                positions.toDoubleArray(),
                nodeByTag,
                cell -> describe.apply(tagged.place(cell))));
  }

  private CellCutter cut(
      int dimension, TaggedElements tagged, Elements cells, List<double[]> translations) {
    double[] coordinates = dimension == 3 ? positions.toDoubleArray() : flattened(cells.corners());
    int[] fileOrder = IntStream.range(0, coordinates.length / dimension).toArray();
    UnaryOperator<int[]> periodic =
        ranks ->
            translations.isEmpty()
                ? ranks
                : Orbits.ranks(
                    Orbits.of(dimension, coordinates, translations), dimension, coordinates, ranks);
    CellCutter cutter =
        new CellCutter(dimension, coordinates, cells, new Diagonals(periodic.apply(fileOrder)));
    if (cutter.failure().isPresent() && dimension == 3) {
      Diagonals byShape = new Diagonals(periodic.apply(ShapeOrder.ranks(coordinates, cells)));
      cutter = new CellCutter(dimension, coordinates, cells, byShape);
    }
    if (cutter.failure().isPresent()) {
      int cell = cutter.failure().getAsInt();
      throw fault(
          tagged.place(cell),
          cutter.describe(cell)
              + (dimension == 2
                  ? " is degenerate or crosses itself, so it cannot be cut into triangles."
                  : " is degenerate, tangled or too warped for its thickness: a piece of it is flat"
                      + " or inside out, also with a vertex at its centre.")
              + " Check the order of its corners, or remesh it with smaller cells there.");
    }
    return cutter;
  }

  private void addFacetGroups(MeshBuilder builder, Layer facets, CellCutter cutter) {
    if (!facets.entitiesByGroup.isEmpty()) {
      Elements sides = resolve(facets.elements);
      facets.entitiesByGroup.forEach(
          (group, entities) ->
              builder.facetGroup(
                  facets.name(group),
                  group,
                  cutter.facets(sides, IntStream.of(facets.elementsOf(entities)))));
    }
    facets.surfaces.forEach(
        (name, sides) ->
            builder.facetGroup(
                name, cutter.facets(resolve(sides), IntStream.range(0, sides.count()))));
  }

  private Elements resolve(TaggedElements elements) {
    return elements.resolve(nodeByTag, describe);
  }

  private int dimension() {
    for (int dimension = 3; dimension >= 2; dimension--) {
      if (layers[dimension].elements.count() > 0) {
        return dimension;
      }
    }
    throw new InputException(
        file
            + ": the mesh has no triangles, tetrahedra or other cells. Mesh the domain. In Gmsh, put it in a"
            + " physical group: once there is any group, Gmsh saves only their elements.");
  }

  private void checkEntities(Layer layer) {
    for (Map.Entry<Integer, IntArrayList> entity : layer.elementsByEntity.entrySet()) {
      if (!layer.entitiesByGroup.isEmpty()
          && !layer.declaredEntities.isEmpty()
          && !layer.declaredEntities.contains(entity.getKey())) {
        throw fault(
            layer.elements.place(entity.getValue().getInt(0)),
            "the element belongs to entity "
                + entity.getKey()
                + ", which the file does not define");
      }
    }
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

  InputException fault(long place, String cause) {
    return new InputException(describe.apply(place) + ": " + cause);
  }
}
