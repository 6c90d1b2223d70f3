package dev.solenoid.distributed;

import dev.solenoid.mesh.Cells;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Period;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One rank's cells (perhaps none), and every vertex, edge and facet that they touch. Immutable; no
 * method is collective.
 *
 * <p>Cells follow a space-filling curve. Entities are numbered as in their {@link IndexMap}, the
 * owned ones in the order in which the cells first touch them. Facets of cells at a border go last,
 * so that a sweep can take the others while it waits for their ghosts. The corners of cells and
 * facets are sorted by one order of the vertices that does not depend on the ranks.
 *
 * <p>A periodic pair is one interior facet, and its edges are joined too. Its vertices stay apart,
 * as they have coordinates; the <em>nodes</em> are the vertices with partners joined. To name one
 * side of a pair, each has a further facet number, past those of the map. It counts as exterior,
 * and serves for groups and geometry; {@link #facetOf} leads to its unknowns.
 */
public final class DistributedMesh implements Cells {

  private final Communicator communicator;
  private final Outline outline;
  private final int dimension;
  private final IndexMap vertices;
  private final Gluing nodes;
  private final IndexMap edges;
  private final IndexMap facets;
  private final double[] coordinates;
  private final int[] cellVertices;
  private final int[] cellEdges;
  private final int[] cellFacets;
  private final int[] cellSides;
  private final int[] seamFacets;
  private final int[] facetVertices;
  private final int[] facetCells;
  private final boolean[] exterior;
  private final Lineage lineage;
  private final long globalCellCount;
  private final Groups facetGroups;
  private final Groups cellGroups;
  private final Curvature curvature;
  private final double[] gaps;

  /** Settles ownership and the final numbers. Collective. */
  DistributedMesh(Communicator communicator, Outline outline, Piece piece) {
    this.communicator = communicator;
    this.outline = outline;
    Mesh mesh = piece.mesh();
    dimension = mesh.dimension();
    int[] order = HilbertOrder.of(dimension, mesh.cellCentres());

    long[] degrees = Sharing.degrees(communicator, piece.borders());
    Sharing ofVertices =
        new Sharing(
            communicator, mesh.vertexCount(), piece.borders(), degrees, border -> border.vertices);
    Numbering newVertex =
        new Numbering(communicator, ofVertices, mesh.cells(), dimension + 1, order, new BitSet());
    vertices = newVertex.map;
    cellVertices = newVertex.ofCells;

    Sharing ofFacets =
        new Sharing(
            communicator, mesh.facetCount(), piece.borders(), degrees, border -> border.facets);

    int[] facetsOfCells = mesh.facets().ofCells();
    Numbering newFacet =
        new Numbering(
            communicator,
            ofFacets,
            facetsOfCells,
            dimension + 1,
            order,
            ofFacets.nearBorder(facetsOfCells, dimension + 1));
    SeamSides seams = new SeamSides(mesh, order);
    nodes = seams.joinVertices(newVertex);
    Gluing joinedFacets = seams.joinFacets(newFacet);
    facets = joinedFacets.map();
    cellFacets = joinedFacets.renumber(newFacet.ofCells);
    Numbering newEdge =
        dimension == 2 ? newFacet : numberEdges(communicator, piece, degrees, order);
    Gluing joinedEdges = dimension == 2 ? joinedFacets : seams.joinEdges(newEdge);
    edges = joinedEdges.map();
    cellEdges = joinedEdges.renumber(newEdge.ofCells);

    seamFacets = Arrays.stream(seams.places).map(place -> cellFacets[place]).toArray();
    cellSides = seamFacets.length == 0 ? cellFacets : cellFacets.clone();
    for (int i = 0; i < seamFacets.length; i++) {
      cellSides[seams.places[i]] = facets.size() + i;
    }
    int[] newSide = new int[mesh.facetCount()];
    for (int k = 0; k < cellSides.length; k++) {
      newSide[facetsOfCells[order[k / (dimension + 1)] * (dimension + 1) + k % (dimension + 1)]] =
          cellSides[k];
    }
    coordinates = coordinatesOf(mesh, newVertex.local);
    facetCells = new int[2 * (facets.size() + seamFacets.length)];
    facetVertices = new int[dimension * (facets.size() + seamFacets.length)];
    describeFacets(seams.places);
    exterior = exteriorOf(piece, newSide, facets.size() + seamFacets.length);
    lineage = piece.cells().select(order);
    globalCellCount = communicator.sum((long) order.length);
    int[] newCell = new int[order.length];
    for (int cell = 0; cell < order.length; cell++) {
      newCell[order[cell]] = cell;
    }
    facetGroups = renumbered(mesh.facetGroups(), newSide);
    cellGroups = renumbered(mesh.cellGroups(), newCell);
    curvature = mesh.curvature().select(order);
    gaps = mesh.gapsFor(exterior.length, facet -> new int[] {newSide[facet]});
  }

  public Communicator communicator() {
    return communicator;
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public int cellCount() {
    return lineage.keys().length;
  }

  public long globalCellCount() {
    return globalCellCount;
  }

  public Curvature curvature() {
    return curvature;
  }

  /** See {@link Mesh#gap}. */
  public double gap(int facet) {
    return facet < gaps.length ? gaps[facet] : 0;
  }

  /** Whether another mesh has the same cells and facets on this rank, whatever their curves. */
  public boolean isNumberedAs(DistributedMesh other) {
    return Arrays.equals(lineage.keys(), other.lineage.keys())
        && Arrays.equals(cellVertices, other.cellVertices)
        && Arrays.equals(cellFacets, other.cellFacets)
        && Arrays.equals(coordinates, other.coordinates);
  }

  public IndexMap vertices() {
    return vertices;
  }

  /** The vertices, with periodic partners joined. */
  public IndexMap nodes() {
    return nodes.map();
  }

  public int cellNode(int cell, int corner) {
    return nodes.local()[cellVertex(cell, corner)];
  }

  public int facetNode(int facet, int corner) {
    return nodes.local()[facetVertex(facet, corner)];
  }

  /** Where the owned nodes lie, node by node: each at one of its vertices. */
  public double[] nodeCoordinates() {
    double[] places = new double[nodes().ownedCount() * dimension];
    for (int vertex = vertices.size() - 1; vertex >= 0; vertex--) {
      int node = nodes.local()[vertex];
      if (node < nodes().ownedCount()) {
        System.arraycopy(coordinates, vertex * dimension, places, node * dimension, dimension);
      }
    }
    return places;
  }

  public List<Period> periods() {
    return outline.periods();
  }

  /** In 2D this is {@link #facets}. */
  public IndexMap edges() {
    return edges;
  }

  public IndexMap facets() {
    return facets;
  }

  public double coordinate(int vertex, int axis) {
    return coordinates[vertex * dimension + axis];
  }

  public int cellVertex(int cell, int corner) {
    return cellVertices[cell * (dimension + 1) + corner];
  }

  @Override
  public double[] cellCorners(int cell, double[] corners) {
    for (int corner = 0; corner <= dimension; corner++) {
      for (int axis = 0; axis < dimension; axis++) {
        corners[corner * dimension + axis] = coordinate(cellVertex(cell, corner), axis);
      }
    }
    return corners;
  }

  /** The facet opposite a corner. */
  public int cellFacet(int cell, int corner) {
    return cellFacets[cell * (dimension + 1) + corner];
  }

  /** The same, or the cell's own side of it if it is periodic. */
  public int cellSide(int cell, int corner) {
    return cellSides[cell * (dimension + 1) + corner];
  }

  /** The facet itself, or the one of which this is a periodic side. */
  public int facetOf(int side) {
    return side < facets.size() ? side : seamFacets[side - facets.size()];
  }

  /** The exterior facets and the sides of periodic ones, ascending. */
  public int[] sides() {
    return IntStream.range(0, exterior.length).filter(this::isExterior).toArray();
  }

  /** The edges of a cell join the corners 01 02 03 12 13 23, or in 2D 01 02 12. */
  public int cellEdge(int cell, int edge) {
    return dimension == 2 ? cellFacet(cell, 2 - edge) : cellEdges[cell * 6 + edge];
  }

  /** As its first local cell has it. */
  public int facetVertex(int facet, int corner) {
    return facetVertices[facet * dimension + corner];
  }

  /** Side 0 is the facet's first local cell; side 1 is its other local cell, or -1. */
  public int facetCell(int facet, int side) {
    return facetCells[2 * facet + side];
  }

  @Override
  public int neighbour(int cell, int corner) {
    int facet = cellFacet(cell, corner);
    return facetCell(facet, facetCell(facet, 0) == cell ? 1 : 0);
  }

  /** Whether a facet lies on the boundary of the whole mesh. Such a facet is never a ghost. */
  public boolean isExterior(int facet) {
    return exterior[facet];
  }

  /** The cell's number in the whole mesh, from 0; the same for any number of ranks. */
  public long cellKey(int cell) {
    return lineage.keys()[cell];
  }

  /**
   * How many times as long as a cell the one was that it was cut from. Refinement leaves a boundary
   * as far from a round wall as it was.
   */
  public double coarseness(int cell) {
    return Math.scalb(1.0, (lineage.halvings()[cell] + dimension - 1) / dimension);
  }

  /** The number of sets of cells that are connected through facets, in the whole mesh. */
  public int componentCount() {
    return outline.componentCount();
  }

  public int component(int cell) {
    return lineage.components()[cell];
  }

  /** The names of the facet groups with exterior facets on any rank. */
  public List<String> boundaryNames() {
    return facetGroups.names().stream().filter(outline.boundaryKeys()::contains).toList();
  }

  /**
   * What results call the boundary with this name or number: its group's name, or a subgroup's
   * number. Empty if it has no exterior facet on any rank. Not collective.
   */
  public Optional<String> boundaryLabel(String nameOrNumber) {
    return facetGroups.key(nameOrNumber).filter(outline.boundaryKeys()::contains);
  }

  /** The names of the facet groups that lie wholly inside the mesh. */
  public List<String> interiorGroupNames() {
    return facetGroups.names().stream()
        .filter(name -> !outline.boundaryKeys().contains(name))
        .toList();
  }

  /** The name of the facet group, exterior or not, that has this name or number. */
  public Optional<String> facetGroupName(String nameOrNumber) {
    return facetGroups.resolve(nameOrNumber);
  }

  /** The local exterior facets of a group, ascending. Groups may overlap. */
  public int[] boundaryFacets(String nameOrNumber) {
    return Arrays.stream(groupFacets(nameOrNumber)).filter(this::isExterior).toArray();
  }

  /** All local facets of a group, with interior ones and ghosts, ascending. */
  public int[] groupFacets(String nameOrNumber) {
    return facetGroups.members(nameOrNumber);
  }

  /** The names of the cell groups of the whole mesh. */
  public List<String> cellGroupNames() {
    return cellGroups.names();
  }

  /** The name of the cell group that has this name or number. */
  public Optional<String> cellGroupName(String nameOrNumber) {
    return cellGroups.resolve(nameOrNumber);
  }

  /** The local cells of a group, ascending. */
  public int[] groupCells(String nameOrNumber) {
    return cellGroups.members(nameOrNumber);
  }

  /** Collective. */
  static Numbering numberEdges(
      Communicator communicator, Piece piece, long[] degrees, int[] order) {
    Mesh mesh = piece.mesh();
    Sharing sharing =
        new Sharing(
            communicator, mesh.edges().count(), piece.borders(), degrees, border -> border.edges);
    return new Numbering(
        communicator, sharing, mesh.edges().ofCells(), mesh.edges().perCell(), order, new BitSet());
  }

  private static double[] coordinatesOf(Mesh mesh, int[] newVertex) {
    int dimension = mesh.dimension();
    double[] coordinates = new double[newVertex.length * dimension];
    for (int vertex = 0; vertex < newVertex.length; vertex++) {
      for (int axis = 0; axis < dimension; axis++) {
        coordinates[newVertex[vertex] * dimension + axis] = mesh.coordinate(vertex, axis);
      }
    }
    return coordinates;
  }

  private void describeFacets(int[] seamPlaces) {
    Arrays.fill(facetCells, -1);
    for (int place = 0; place < cellFacets.length; place++) {
      addCell(cellFacets[place], place);
    }
    for (int place : seamPlaces) {
      addCell(cellSides[place], place);
    }
  }

  private void addCell(int facet, int place) {
    int cell = place / (dimension + 1);
    boolean first = facetCells[2 * facet] < 0;
    facetCells[2 * facet + (first ? 0 : 1)] = cell;
    for (int i = 0; i < dimension && first; i++) {
      facetVertices[facet * dimension + i] =
          cellVertex(cell, i < place % (dimension + 1) ? i : i + 1);
    }
  }

  private static boolean[] exteriorOf(Piece piece, int[] newFacet, int count) {
    boolean[] exterior = new boolean[count];
    for (int facet = 0; facet < newFacet.length; facet++) {
      exterior[newFacet[facet]] = piece.mesh().isExterior(facet);
    }
    for (Border border : piece.borders()) {
      for (int facet : border.facets) {
        exterior[newFacet[facet]] = false;
      }
    }
    return exterior;
  }

  private static Groups renumbered(Groups groups, int[] newNumber) {
    return groups.map(
        members -> {
          int[] renumbered = new int[members.length];
          for (int i = 0; i < members.length; i++) {
            renumbered[i] = newNumber[members[i]];
          }
          return renumbered;
        });
  }
}
