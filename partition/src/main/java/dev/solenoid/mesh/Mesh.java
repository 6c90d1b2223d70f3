package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A conforming mesh of triangles or tetrahedra, held by one rank. Immutable.
 *
 * <p>The corners of every cell, facet and edge ascend, so neighbours see a common facet alike and
 * cells have either orientation. {@link MeshBuilder} makes meshes from raw data.
 */
public final class Mesh implements Cells {
  /** The most cells whose tables, with up to 12 entries a cell, fit in Java arrays. */
  public static final int MAX_CELLS = Integer.MAX_VALUE / 12 - 1;

  private static final int[][] TRIANGLE_FACETS = {{1, 2}, {0, 2}, {0, 1}};
  private static final int[][] TETRAHEDRON_FACETS = {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}};
  private static final int[][] TETRAHEDRON_EDGES = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};

  private final int dimension;
  private final double[] coordinates;
  private final int[] cells;
  private final Simplices facets;
  private final int[] facetCells;
  private final Groups facetGroups;
  private final Groups cellGroups;
  private final List<String> notes;
  private final Curvature curvature;
  private final Seams seams;
  private final double[] gaps;

  // Built on first use. Simplices is immutable, so a race only repeats the work.
  private @Nullable Simplices edges;

  private Mesh(int dimension, double[] coordinates, int[] cells) {
    this.dimension = dimension;
    this.coordinates = coordinates;
    this.cells = cells;
    int[][] pattern = dimension == 2 ? TRIANGLE_FACETS : TETRAHEDRON_FACETS;
    facets = new Simplices(cells, dimension + 1, coordinates.length / dimension, pattern);
    facetCells = cellsOf(facets, cells.length / (dimension + 1));
    facetGroups = Groups.NONE;
    cellGroups = Groups.NONE;
    notes = List.of();
    curvature = Curvature.none(dimension);
    seams = Seams.NONE;
    gaps = new double[0];
  }

  private Mesh(
      Mesh topology,
      double[] coordinates,
      Groups facetGroups,
      Groups cellGroups,
      List<String> notes,
      Curvature curvature) {
    this(
        topology,
        coordinates,
        facetGroups,
        cellGroups,
        notes,
        curvature,
        topology.seams,
        topology.gaps);
  }

  private Mesh(
      Mesh topology,
      double[] coordinates,
      Groups facetGroups,
      Groups cellGroups,
      List<String> notes,
      Curvature curvature,
      Seams seams,
      double[] gaps) {
    this.seams = seams;
    this.gaps = gaps;
    this.curvature = curvature;
    dimension = topology.dimension;
    cells = topology.cells;
    facets = topology.facets;
    facetCells = topology.facetCells;
    edges = topology.edges;
    this.coordinates = coordinates;
    this.facetGroups = facetGroups;
    this.cellGroups = cellGroups;
    this.notes = notes;
  }

  /**
   * Takes over, without checks, arrays that are known to be a mesh (perhaps an empty one) with
   * ascending corners and no unused vertex.
   */
  public static Mesh adopt(int dimension, double[] coordinates, int[] sortedCells) {
    return new Mesh(dimension, coordinates, sortedCells);
  }

  public Mesh withGroups(Groups ofFacets, Groups ofCells) {
    return new Mesh(this, coordinates, ofFacets, ofCells, notes, curvature);
  }

  public Mesh withCurvature(Curvature newCurvature) {
    return new Mesh(this, coordinates, facetGroups, cellGroups, notes, newCurvature);
  }

  public Mesh withSeams(Seams newSeams) {
    return new Mesh(this, coordinates, facetGroups, cellGroups, notes, curvature, newSeams, gaps);
  }

  /** Keeps the array, which has a {@link #gap} for each facet, or is empty if all are zero. */
  public Mesh withGaps(double[] newGaps) {
    return new Mesh(this, coordinates, facetGroups, cellGroups, notes, curvature, seams, newGaps);
  }

  public Mesh withNotes(List<String> newNotes) {
    return new Mesh(this, coordinates, facetGroups, cellGroups, List.copyOf(newNotes), curvature);
  }

  /** The same with one more note. */
  public Mesh withNote(String sentence) {
    return withNotes(Stream.concat(notes.stream(), Stream.of(sentence)).toList());
  }

  /**
   * The same cells and groups on moved vertices, laid out as in {@link #coordinates}. A curved
   * cell's shifts turn and stretch with its corners.
   */
  public Mesh withCoordinates(double[] moved) {
    Mesh mesh = withMovedCorners(moved);
    if (curvature.isNone()) {
      return mesh;
    }
    Bends bends = new Bends(mesh, curvature.shape().degree());
    IntStream.range(0, cellCount())
        .filter(curvature::isCurved)
        .forEach(
            cell -> bends.fitCell(cell, at -> carried(cell, curvature.shiftAt(cell, at), mesh)));
    return mesh.withCurvature(bends.curvature());
  }

  /** A vector's image under the affine map from a cell to the same cell of another mesh. */
  private double[] carried(int cell, double[] vector, Mesh other) {
    double[] corners = cellCorners(cell, new double[dimension * (dimension + 1)]);
    double[] along = CellShape.alongEdges(dimension, corners, vector);
    other.cellCorners(cell, corners);
    double[] image = new double[dimension];
    for (int edge = 0; edge < dimension; edge++) {
      for (int x = 0; x < dimension; x++) {
        image[x] += along[edge] * (corners[(edge + 1) * dimension + x] - corners[x]);
      }
    }
    return image;
  }

  private Mesh withMovedCorners(double[] moved) {
    if (moved.length != coordinates.length) {
      throw new IllegalArgumentException("expected " + coordinates.length + " coordinates");
    }
    Mesh mesh = new Mesh(this, moved.clone(), facetGroups, cellGroups, notes, curvature);
    MeshCheck.run(mesh, cell -> "the mesh, after scaling or moving");
    return mesh;
  }

  public Mesh scaled(double factor) {
    if (!(factor > 0 && Double.isFinite(factor))) {
      throw new InputException("scale must be a positive number, not " + factor);
    }
    if (factor == 1) {
      return this;
    }
    double[] scaled = coordinates();
    for (int i = 0; i < scaled.length; i++) {
      scaled[i] *= factor;
    }
    return withMovedCorners(scaled).withCurvature(curvature.scaled(factor));
  }

  @Override
  public int dimension() {
    return dimension;
  }

  public int vertexCount() {
    return coordinates.length / dimension;
  }

  @Override
  public int cellCount() {
    return cells.length / (dimension + 1);
  }

  public int facetCount() {
    return facets.count();
  }

  public double coordinate(int vertex, int axis) {
    return coordinates[vertex * dimension + axis];
  }

  /** A copy of all coordinates, vertex by vertex. */
  public double[] coordinates() {
    return coordinates.clone();
  }

  public int cellVertex(int cell, int corner) {
    return cells[cell * (dimension + 1) + corner];
  }

  /** A copy of all corners, cell by cell. */
  public int[] cells() {
    return cells.clone();
  }

  /** Fills {@code corners} in the layout of {@link CellShape}, and returns it. */
  @Override
  public double[] cellCorners(int cell, double[] corners) {
    for (int corner = 0; corner <= dimension; corner++) {
      int start = cellVertex(cell, corner) * dimension;
      for (int axis = 0; axis < dimension; axis++) {
        corners[corner * dimension + axis] = coordinates[start + axis];
      }
    }
    return corners;
  }

  /** The centres of all cells, cell by cell. */
  public double[] cellCentres() {
    double[] centres = new double[cellCount() * dimension];
    for (int cell = 0; cell < cellCount(); cell++) {
      for (int axis = 0; axis < dimension; axis++) {
        centres[cell * dimension + axis] = cellCentre(cell, axis);
      }
    }
    return centres;
  }

  public double cellCentre(int cell, int axis) {
    double sum = 0;
    for (int corner = 0; corner <= dimension; corner++) {
      sum += coordinate(cellVertex(cell, corner), axis);
    }
    return sum / (dimension + 1);
  }

  /** The facets; number {@code f} of a cell is opposite its corner {@code f}. */
  public Simplices facets() {
    return facets;
  }

  /** The edges: in 3D a cell has them in the order 01 02 03 12 13 23; in 2D they are the facets. */
  public Simplices edges() {
    Simplices known = dimension == 2 ? facets : edges;
    if (known == null) {
      known = new Simplices(cells, 4, vertexCount(), TETRAHEDRON_EDGES);
      edges = known;
    }
    return known;
  }

  /** The cell on side 0 or 1 of a facet. Side 1 of an exterior facet is -1. */
  public int facetCell(int facet, int side) {
    return facetCells[2 * facet + side];
  }

  /** The corner of a facet's first cell that the facet lacks. */
  public int cornerOpposite(int facet) {
    int corner = 0;
    while (facets.ofCell(facetCell(facet, 0), corner) != facet) {
      corner++;
    }
    return corner;
  }

  public boolean isExterior(int facet) {
    return facetCell(facet, 1) < 0;
  }

  /** The cell across the facet opposite a corner, or across its periodic partner, or -1. */
  @Override
  public int neighbour(int cell, int corner) {
    int facet = facets.ofCell(cell, corner);
    int partner = seams.partner(facet);
    return partner >= 0
        ? facetCell(partner, 0)
        : facetCell(facet, facetCell(facet, 0) == cell ? 1 : 0);
  }

  /** The periodic pairs, whose facets still count as exterior here. */
  public Seams seams() {
    return seams;
  }

  public Curvature curvature() {
    return curvature;
  }

  /** The mean distance of a facet from the round surface that it stands for; mostly zero. */
  public double gap(int facet) {
    return facet < gaps.length ? gaps[facet] : 0;
  }

  /** The facets that have a {@link #gap}, ascending. */
  public int[] facetsWithGaps() {
    return IntStream.range(0, gaps.length).filter(facet -> gaps[facet] != 0).toArray();
  }

  /** The gaps of another mesh's facets, given each one's place or places in it. */
  public double[] gapsFor(int facetCount, IntFunction<int[]> places) {
    int[] round = facetsWithGaps();
    double[] moved = new double[round.length == 0 ? 0 : facetCount];
    for (int facet : round) {
      for (int place : places.apply(facet)) {
        moved[place] = gaps[facet];
      }
    }
    return moved;
  }

  /** All groups of facets, with their interior members too. */
  public Groups facetGroups() {
    return facetGroups;
  }

  public Groups cellGroups() {
    return cellGroups;
  }

  /** The names of the facet groups that have exterior facets. */
  public List<String> boundaryNames() {
    return facetGroups.names().stream().filter(name -> boundaryFacets(name).length > 0).toList();
  }

  /** The exterior facets of a group. */
  public int[] boundaryFacets(String nameOrNumber) {
    int[] members = facetGroups.members(nameOrNumber);
    int count = 0;
    for (int facet : members) {
      if (isExterior(facet)) {
        members[count++] = facet;
      }
    }
    return Arrays.copyOf(members, count);
  }

  /** What a user should be told about how the input was understood, one sentence each. */
  public List<String> notes() {
    return notes;
  }

  /** The total area or volume of the straight cells. */
  public double measure() {
    double[] corners = new double[dimension * (dimension + 1)];
    double sum = 0;
    for (int cell = 0; cell < cellCount(); cell++) {
      sum += CellShape.measure(dimension, cellCorners(cell, corners));
    }
    return sum;
  }

  /** Each cell's component (connected through facets), numbered in the order of their cells. */
  public int[] components() {
    int[] component = new int[cellCount()];
    Arrays.fill(component, -1);
    int[] stack = new int[component.length];
    int count = 0;
    for (int seed = 0; seed < component.length; seed++) {
      if (component[seed] < 0) {
        component[seed] = count++;
        flood(seed, component, stack);
      }
    }
    return component;
  }

  private void flood(int seed, int[] component, int[] stack) {
    int height = 0;
    stack[height++] = seed;
    while (height > 0) {
      int cell = stack[--height];
      for (int corner = 0; corner <= dimension; corner++) {
        int next = neighbour(cell, corner);
        if (next >= 0 && component[next] < 0) {
          component[next] = component[seed];
          stack[height++] = next;
        }
      }
    }
  }

  private static int[] cellsOf(Simplices facets, int cellCount) {
    int[] sides = new int[2 * facets.count()];
    Arrays.fill(sides, -1);
    for (int cell = 0; cell < cellCount; cell++) {
      for (int local = 0; local < facets.perCell(); local++) {
        int first = 2 * facets.ofCell(cell, local);
        sides[sides[first] < 0 ? first : first + 1] = cell;
      }
    }
    return sides;
  }
}
