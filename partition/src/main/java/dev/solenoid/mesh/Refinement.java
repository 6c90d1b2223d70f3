package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One uniform refinement: every edge is halved.
 *
 * <p>The old vertices keep their numbers and the midpoints follow in the order of their edges. The
 * children of cell {@code c} are the {@code 2^dimension} cells from {@code c << dimension} on. Both
 * orders survive restriction to a part of the mesh, so ranks that refine their parts alone get
 * exactly the parts of the refined whole. The children of a curved cell have its exact shape.
 */
public final class Refinement {
  // The nodes of a simplex are its corners, then its midpoints. A triangle's are opposite corners
  // 0, 1, 2; a tetrahedron's lie on the edges 01 02 03 12 13 23.
  private static final int[][] EDGE_CHILDREN = {{0, 2}, {1, 2}};
  private static final int[][] TRIANGLE_CHILDREN = {{0, 4, 5}, {1, 3, 5}, {2, 3, 4}, {3, 4, 5}};
  private static final int[][] TRIANGLE_INNER_EDGES = {{3, 4}, {3, 5}, {4, 5}};
  private static final int[][] TETRAHEDRON_TIPS = {
    {0, 4, 5, 6}, {1, 4, 7, 8}, {2, 5, 7, 9}, {3, 6, 8, 9}
  };

  /** The three ways to cut the inner octahedron; each child starts with the diagonal. */
  private static final int[][][] OCTAHEDRON_CUTS = {
    {{5, 8, 4, 6}, {5, 8, 6, 9}, {5, 8, 9, 7}, {5, 8, 7, 4}},
    {{6, 7, 4, 5}, {6, 7, 5, 9}, {6, 7, 9, 8}, {6, 7, 8, 4}},
    {{4, 9, 5, 6}, {4, 9, 6, 8}, {4, 9, 8, 7}, {4, 9, 7, 5}}
  };

  /** Relative differences below this are ties: far above round-off, even far from the origin. */
  private static final double TIE = 1e-5;

  /** A child's straight cell with less than this share of its usual volume is flat. */
  private static final double FLAT = 1e-6;

  /** A cut of a curved cell is open if its smallest child is this share of the best cut's. */
  private static final double SOUND_SHARE = 0.75;

  private final Mesh coarse;
  private final int dimension;
  private final Simplices edges;
  private final double[] coordinates;
  private final int[] nodes = new int[10];
  private final double[] childCorners = new double[12];
  private final Mesh fine;
  private final double[] @Nullable [] childShifts;
  private double leastGrowth = 1;

  public Refinement(Mesh coarse) {
    this.coarse = coarse;
    dimension = coarse.dimension();
    if (coarse.cellCount() > Mesh.MAX_CELLS >> dimension) {
      throw new InputException(
          "refine: one rank would get more than the "
              + Mesh.MAX_CELLS
              + " cells that it can hold. Lower refine, or use more ranks.");
    }
    edges = coarse.edges();
    coordinates = withMidpoints(coarse, edges);
    boolean straight = coarse.curvature().isNone();
    childShifts = new double[straight ? 0 : coarse.cellCount() << dimension][];
    fine =
        Mesh.adopt(dimension, coordinates, splitCells(straight ? null : new ChildShapes(coarse)));
  }

  /**
   * The least volume of a child's straight cell, over its share of the parent's. It is 1 without
   * curvature, and negative if a child's corners make a cell that is inside out.
   */
  public double leastGrowth() {
    return leastGrowth;
  }

  /** The refined mesh, with the groups of the coarse one. */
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
        .withGaps(coarse.gapsFor(fine.facetCount(), facet -> childFacets(new int[] {facet})))
        .withCurvature(new Curvature(coarse.curvature().shape(), childShifts));
  }

  /** Partners have their corners in the same order, and so their children too. */
  private Seams childSeams() {
    Seams seams = coarse.seams();
    if (seams.pairCount() == 0) {
      return seams;
    }
    int[][] pattern = dimension == 2 ? EDGE_CHILDREN : TRIANGLE_CHILDREN;
    int[] parents =
        IntStream.range(0, coarse.facetCount()).filter(facet -> seams.pair(facet) >= 0).toArray();
    int[] children = childrenInOrder(coarse.facets(), parents, pattern, fine.facets());
    long[] pairs = new long[fine.facetCount()];
    Arrays.fill(pairs, -1);
    for (int k = 0; k < children.length; k++) {
      pairs[children[k]] =
          seams.pair(parents[k / pattern.length]) * pattern.length + k % pattern.length;
    }
    return new Seams(seams.periods(), seams.pairCount() * pattern.length, pairs);
  }

  /** The fine vertices on the given coarse vertices and edges, ascending if those are. */
  public int[] childVertices(int[] coarseVertices, int[] coarseEdges) {
    int[] children = Arrays.copyOf(coarseVertices, coarseVertices.length + coarseEdges.length);
    for (int i = 0; i < coarseEdges.length; i++) {
      children[coarseVertices.length + i] = coarse.vertexCount() + coarseEdges[i];
    }
    return children;
  }

  /** The fine edges on the given coarse edges and inside the given coarse facets, ascending. */
  public int[] childEdges(int[] coarseEdges, int[] coarseFacets) {
    int[] halves = children(edges, coarseEdges, EDGE_CHILDREN, fine.edges());
    if (dimension == 2) {
      return halves;
    }
    int[] inner = children(coarse.facets(), coarseFacets, TRIANGLE_INNER_EDGES, fine.edges());
    int[] all = Arrays.copyOf(halves, halves.length + inner.length);
    System.arraycopy(inner, 0, all, halves.length, inner.length);
    // A half starts at an old vertex and an inner edge at a midpoint, so this is in order.
    return all;
  }

  /** The fine facets on the given coarse facets, ascending. */
  public int[] childFacets(int[] coarseFacets) {
    int[][] pattern = dimension == 2 ? EDGE_CHILDREN : TRIANGLE_CHILDREN;
    return children(coarse.facets(), coarseFacets, pattern, fine.facets());
  }

  private int[] childCells(int[] coarseCells) {
    int[] children = new int[coarseCells.length << dimension];
    for (int i = 0; i < children.length; i++) {
      children[i] = (coarseCells[i >> dimension] << dimension) + i % (1 << dimension);
    }
    return children;
  }

  private int[] children(Simplices kind, int[] parents, int[][] pattern, Simplices childKind) {
    int[] children = childrenInOrder(kind, parents, pattern, childKind);
    Arrays.sort(children);
    return children;
  }

  private int[] childrenInOrder(
      Simplices kind, int[] parents, int[][] pattern, Simplices childKind) {
    int[] children = new int[parents.length * pattern.length];
    int[] vertices = new int[childKind.cornerCount()];
    int count = 0;
    for (int parent : parents) {
      loadNodes(kind, parent);
      for (int[] child : pattern) {
        for (int corner = 0; corner < vertices.length; corner++) {
          vertices[corner] = nodes[child[corner]];
        }
        children[count++] = childKind.find(vertices);
      }
    }
    return children;
  }

  private void loadNodes(Simplices kind, int simplex) {
    for (int corner = 0; corner < kind.cornerCount(); corner++) {
      nodes[corner] = kind.vertex(simplex, corner);
    }
    if (kind.cornerCount() == 2) {
      nodes[2] = coarse.vertexCount() + simplex;
    } else {
      for (int corner = 0; corner < 3; corner++) {
        int edge = edges.find(nodes[(corner + 1) % 3], nodes[(corner + 2) % 3]);
        nodes[3 + corner] = coarse.vertexCount() + edge;
      }
    }
  }

  private static double[] withMidpoints(Mesh mesh, Simplices edges) {
    int next = mesh.vertexCount() * mesh.dimension();
    double[] all = Arrays.copyOf(mesh.coordinates(), next + edges.count() * mesh.dimension());
    for (int edge = 0; edge < edges.count(); edge++) {
      for (int axis = 0; axis < mesh.dimension(); axis++) {
        all[next++] = middle(mesh, edges, edge, axis);
      }
    }
    return all;
  }

  private static double middle(Mesh mesh, Simplices edges, int edge, int axis) {
    return (mesh.coordinate(edges.vertex(edge, 0), axis)
            + mesh.coordinate(edges.vertex(edge, 1), axis))
        / 2;
  }

  private int[] splitCells(@Nullable ChildShapes shapes) {
    int perParent = (dimension + 1) << dimension;
    int[] cells = new int[coarse.cellCount() * perParent];
    for (int cell = 0; cell < coarse.cellCount(); cell++) {
      loadCell(cell);
      if (shapes != null && coarse.curvature().isCurved(cell)) {
        splitCurved(cell, shapes, cells);
      } else {
        split(OCTAHEDRON_CUTS, cells, cell * perParent);
      }
    }
    return cells;
  }

  private void loadCell(int cell) {
    for (int corner = 0; corner <= dimension; corner++) {
      nodes[corner] = coarse.cellVertex(cell, corner);
    }
    for (int edge = 0; edge < edges.perCell(); edge++) {
      nodes[dimension + 1 + edge] = coarse.vertexCount() + edges.ofCell(cell, edge);
    }
  }

  private void splitCurved(int cell, ChildShapes shapes, int[] cells) {
    shapes.moveTo(cell);
    for (int node = dimension + 1; node <= dimension + edges.perCell(); node++) {
      int edge = nodes[node] - coarse.vertexCount();
      for (int axis = 0; axis < dimension; axis++) {
        double shift = shapes.shiftAt(node)[axis];
        if (shift != 0) {
          coordinates[nodes[node] * dimension + axis] = middle(coarse, edges, edge, axis) + shift;
        }
      }
    }
    int first = cell << dimension;
    split(dimension == 2 ? OCTAHEDRON_CUTS : soundCuts(shapes), cells, first * (dimension + 1));
    int[] corners = new int[dimension + 1];
    for (int child = first; child < first + (1 << dimension); child++) {
      for (int corner = 0; corner <= dimension; corner++) {
        corners[corner] = nodeOf(cells[child * (dimension + 1) + corner]);
      }
      childShifts[child] = shapes.shiftsOf(corners);
      leastGrowth = Math.min(leastGrowth, shapes.growth(corners));
    }
  }

  private int nodeOf(int vertex) {
    int node = 0;
    while (nodes[node] != vertex) {
      node++;
    }
    return node;
  }

  /** In a thin curved cell, a diagonal that runs along the layer may leave it. */
  private static int[][][] soundCuts(ChildShapes shapes) {
    double[] growth =
        Arrays.stream(OCTAHEDRON_CUTS)
            .mapToDouble(cut -> Arrays.stream(cut).mapToDouble(shapes::growth).min().orElseThrow())
            .toArray();
    double best = Arrays.stream(growth).max().orElseThrow();
    return IntStream.range(0, growth.length)
        .filter(cut -> !(growth[cut] < Math.min(best, SOUND_SHARE * best)))
        .mapToObj(cut -> OCTAHEDRON_CUTS[cut])
        .toArray(int[][][]::new);
  }

  private void split(int[][][] cuts, int[] cells, int start) {
    if (dimension == 2) {
      store(TRIANGLE_CHILDREN, cells, start);
    } else {
      store(bestCut(cuts), cells, store(TETRAHEDRON_TIPS, cells, start));
    }
  }

  private int store(int[][] children, int[] cells, int start) {
    int next = start;
    for (int[] child : children) {
      for (int node : child) {
        cells[next++] = nodes[node];
      }
      Simplices.sortCorners(cells, next - child.length, child.length);
    }
    return next;
  }

  /**
   * The shortest diagonal keeps the cells' shape over many levels. Among equal ones the better
   * children win, which turns a box mesh into the finer box mesh; after that the corner order.
   */
  private int[][] bestCut(int[][][] cuts) {
    int[][] best = cuts[0];
    for (int i = 1; i < cuts.length; i++) {
      int[][] cut = cuts[i];
      double ratio = squaredDiagonal(cut) / squaredDiagonal(best);
      if (Math.abs(ratio - 1) <= TIE) {
        ratio = worstDistortion(cut) / worstDistortion(best);
      }
      if (ratio < 1 - TIE) {
        best = cut;
      }
    }
    return best;
  }

  private double squaredDiagonal(int[][] cut) {
    int from = 3 * nodes[cut[0][0]];
    int to = 3 * nodes[cut[0][1]];
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double step = coordinates[to + axis] - coordinates[from + axis];
      sum += step * step;
    }
    return sum;
  }

  private double worstDistortion(int[][] cut) {
    double worst = 0;
    for (int[] child : cut) {
      for (int corner = 0; corner < 4; corner++) {
        System.arraycopy(coordinates, 3 * nodes[child[corner]], childCorners, 3 * corner, 3);
      }
      worst = Math.max(worst, CellShape.distortion(3, childCorners));
    }
    return worst;
  }
}
