package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One refinement, which halves some edges or all of them.
 *
 * <p>The old vertices keep their numbers and the midpoints follow in the order of their edges. The
 * children follow the order of their parents. Both orders survive restriction to a part of the
 * mesh, so ranks that refine their parts alone get exactly the parts of the refined whole. The
 * children of a curved cell have its exact shape.
 */
public final class Refinement {
  /** A child's straight cell with less than this share of its usual volume is flat. */
  private static final double FLAT = 1e-6;

  private final Mesh coarse;
  private final Split split;
  private final int d;
  private final Simplices edges;
  private final int[] halved;

  /** The new vertex on each edge, or -1. */
  private final int[] midpoints;

  private final double[] coordinates;
  private final int[] firstChild;
  private final int[] nodes = new int[10];
  private final List<double @Nullable []> childShifts = new ArrayList<>();
  private final Mesh fine;
  private double leastGrowth = 1;

  /** Halves every edge. */
  public Refinement(Mesh coarse) {
    this(coarse, new UniformSplit());
  }

  public Refinement(Mesh coarse, Split split) {
    this.coarse = coarse;
    this.split = split;
    d = coarse.dimension();
    if (coarse.cellCount() > Mesh.MAX_CELLS >> d) {
      throw new InputException(
          "refine: one rank would get more than the "
              + Mesh.MAX_CELLS
              + " cells that it can hold. Lower refine, or use more ranks.");
    }
    edges = coarse.edges();
    halved = IntStream.range(0, edges.count()).filter(split::halves).toArray();
    midpoints = new int[edges.count()];
    Arrays.fill(midpoints, -1);
    coordinates = Arrays.copyOf(coarse.coordinates(), (coarse.vertexCount() + halved.length) * d);
    for (int i = 0; i < halved.length; i++) {
      midpoints[halved[i]] = coarse.vertexCount() + i;
      for (int axis = 0; axis < d; axis++) {
        coordinates[midpoints[halved[i]] * d + axis] = middle(halved[i], axis);
      }
    }
    firstChild = new int[coarse.cellCount() + 1];
    fine = Mesh.adopt(d, coordinates, splitCells());
  }

  /**
   * The least volume of a child's straight cell, over its share of the parent's. It is 1 without
   * curvature, and negative if a child's corners make a cell that is inside out.
   */
  public double leastGrowth() {
    return leastGrowth;
  }

  /**
   * The refined mesh, with the groups of the coarse one. Its periodic pairs are numbered with gaps,
   * unless every edge was halved.
   */
  public Mesh mesh() {
    if (!(leastGrowth > FLAT)) {
      throw new InputException(
          "refine: a cell is too curved for its thickness to be split. Refine in the mesher"
              + " instead, or set method.curved = false.");
    }
    return fine.withGroups(
            coarse.facetGroups().map(this::childFacets), coarse.cellGroups().map(this::childCells))
        .withNotes(coarse.notes())
        .withSeams(childSeams())
        .withGaps(coarse.gapsFor(fine.facetCount(), this::childrenOfFacet))
        .withCurvature(
            new Curvature(coarse.curvature().shape(), childShifts.toArray(double[][]::new)));
  }

  /** That of the refined mesh. */
  public int vertexCount() {
    return fine.vertexCount();
  }

  /** A cell's children run from here to the first child of the next cell. */
  public int firstChild(int cell) {
    return firstChild[cell];
  }

  /** One of the two coarse vertices that a fine one lies between; an old one is both itself. */
  public int end(int fineVertex, int which) {
    int rest = fineVertex - coarse.vertexCount();
    return rest < 0 ? fineVertex : edges.vertex(halved[rest], which);
  }

  /** How often the parent's volume was halved to give a child: at most once for each dimension. */
  public int halvings(int child) {
    int count = 0;
    for (int corner = 0; corner <= d; corner++) {
      count += fine.cellVertex(child, corner) < coarse.vertexCount() ? 0 : 1;
    }
    return Math.min(d, count);
  }

  /** Partners have their corners in the same order, and so their children too. */
  private Seams childSeams() {
    Seams seams = coarse.seams();
    if (seams.pairCount() == 0) {
      return seams;
    }
    int most = 1 << (d - 1);
    long[] pairs = new long[fine.facetCount()];
    Arrays.fill(pairs, -1);
    for (int facet = 0; facet < coarse.facetCount(); facet++) {
      int[] children = seams.pair(facet) < 0 ? new int[0] : childrenOfFacet(facet);
      for (int k = 0; k < children.length; k++) {
        pairs[children[k]] = seams.pair(facet) * most + k;
      }
    }
    return new Seams(seams.periods(), seams.pairCount() * most, pairs);
  }

  /** The fine vertices on the given coarse vertices and edges, ascending if those are. */
  public int[] childVertices(int[] coarseVertices, int[] coarseEdges) {
    return IntStream.concat(
            Arrays.stream(coarseVertices),
            Arrays.stream(coarseEdges).filter(split::halves).map(edge -> midpoints[edge]))
        .toArray();
  }

  /** The fine edges on the given coarse edges and facets, ascending. */
  public int[] childEdges(int[] coarseEdges, int[] coarseFacets) {
    IntArrayList found = new IntArrayList();
    for (int edge : coarseEdges) {
      found.addElements(found.size(), children(edges, edge, fine.edges()));
    }
    for (int facet : d == 2 ? new int[0] : childFacets(coarseFacets)) {
      found.addElements(found.size(), fine.edges().within(fine.facets(), facet));
    }
    return Simplices.sortedSet(found.toIntArray());
  }

  /** The fine facets on the given coarse facets, ascending. */
  public int[] childFacets(int[] coarseFacets) {
    IntArrayList found = new IntArrayList();
    for (int facet : coarseFacets) {
      found.addElements(found.size(), childrenOfFacet(facet));
    }
    return Simplices.sortedSet(found.toIntArray());
  }

  private int[] childrenOfFacet(int facet) {
    return children(coarse.facets(), facet, fine.facets());
  }

  private int[] childCells(int[] coarseCells) {
    IntArrayList children = new IntArrayList();
    for (int cell : coarseCells) {
      for (int child = firstChild[cell]; child < firstChild[cell + 1]; child++) {
        children.add(child);
      }
    }
    return children.toIntArray();
  }

  /** Those of an edge or a facet, in the order of the split. */
  private int[] children(Simplices kind, int simplex, Simplices childKind) {
    int corners = kind.cornerCount();
    int[] own = edges.within(kind, simplex);
    for (int node = 0; node < corners + own.length; node++) {
      nodes[node] = node < corners ? kind.vertex(simplex, node) : midpoints[own[node - corners]];
    }
    int[][] pattern = split.ofSide(own);
    int[] children = new int[pattern.length];
    int[] vertices = new int[corners];
    for (int k = 0; k < children.length; k++) {
      for (int corner = 0; corner < corners; corner++) {
        vertices[corner] = nodes[pattern[k][corner]];
      }
      children[k] = childKind.find(vertices);
    }
    return children;
  }

  private double middle(int edge, int axis) {
    return (coarse.coordinate(edges.vertex(edge, 0), axis)
            + coarse.coordinate(edges.vertex(edge, 1), axis))
        / 2;
  }

  private int[] splitCells() {
    ChildShapes shapes = coarse.curvature().isNone() ? null : new ChildShapes(coarse);
    IntArrayList cells = new IntArrayList((coarse.cellCount() * (d + 1)) << d);
    int[] own = new int[edges.perCell()];
    for (int cell = 0; cell < coarse.cellCount(); cell++) {
      boolean isSplit = load(cell, own);
      ChildShapes bent = isSplit && coarse.curvature().isCurved(cell) ? shapes : null;
      if (bent != null) {
        bendMidpoints(cell, own, bent);
      }
      int[][] children = split.ofCell(own, nodes, coordinates, bent);
      for (int[] child : children) {
        for (int node : child) {
          cells.add(nodes[node]);
        }
        int start = cells.size() - child.length;
        Simplices.sortCorners(cells.elements(), start, child.length);
        if (shapes != null) {
          childShifts.add(
              bent == null ? coarse.curvature().shifts(cell) : shiftsOf(cells, start, bent));
        }
      }
      firstChild[cell + 1] = firstChild[cell] + children.length;
    }
    cells.trim();
    return cells.elements();
  }

  /** Fills in a cell's nodes and edges, and returns whether it has a midpoint. */
  private boolean load(int cell, int[] own) {
    for (int corner = 0; corner <= d; corner++) {
      nodes[corner] = coarse.cellVertex(cell, corner);
    }
    boolean isSplit = false;
    for (int i = 0; i < own.length; i++) {
      own[i] = edges.ofCell(cell, i);
      nodes[d + 1 + i] = midpoints[own[i]];
      isSplit |= midpoints[own[i]] >= 0;
    }
    return isSplit;
  }

  private void bendMidpoints(int cell, int[] own, ChildShapes shapes) {
    shapes.moveTo(cell);
    for (int i = 0; i < own.length; i++) {
      for (int axis = 0; axis < d && split.halves(own[i]); axis++) {
        double shift = shapes.shiftAt(d + 1 + i)[axis];
        if (shift != 0) {
          coordinates[midpoints[own[i]] * d + axis] = middle(own[i], axis) + shift;
        }
      }
    }
  }

  private double @Nullable [] shiftsOf(IntArrayList cells, int start, ChildShapes shapes) {
    int[] corners = new int[d + 1];
    for (int corner = 0; corner <= d; corner++) {
      while (nodes[corners[corner]] != cells.getInt(start + corner)) {
        corners[corner]++;
      }
    }
    leastGrowth = Math.min(leastGrowth, shapes.leastGrowth(new int[][] {corners}));
    return shapes.shiftsOf(corners);
  }
}
