package dev.solenoid.mesh.io;

import dev.solenoid.mesh.Bends;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Mesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Turns the nodes of a file's cells of higher order into the curvature of their pieces. An edge or
 * a face whose nodes lie where its corners alone would put them is cut as that of a linear cell.
 */
final class FileCurvature {
  /** Twice a cell's degree holds a quadrilateral face exactly; beyond this it does not pay. */
  private static final int HIGHEST_DEGREE = 6;

  /** Meshers place the nodes of a straight edge to within this share of the cell's size. */
  private static final double MESHER_ERROR = 1e-8;

  /** A shift above this share of the cell's size is meant, however few digits the file has. */
  private static final double VISIBLE = 1e-3;

  private final int d;
  private final double[] coordinates;
  private final List<NodeLayout> layouts;
  private final IntFunction<int[]> nodesOfCell;
  private final double rounding;
  private final Map<NodeLayout, NodeBlend> blends = new HashMap<>();
  private final BitSet fitted = new BitSet();

  /** {@code layouts} has one for each cell of the file, and {@code coordinates} all its nodes. */
  FileCurvature(
      int dimension,
      double[] coordinates,
      List<NodeLayout> layouts,
      IntFunction<int[]> nodesOfCell) {
    d = dimension;
    this.coordinates = coordinates;
    this.layouts = layouts;
    this.nodesOfCell = nodesOfCell;
    rounding = Rounding.unit(coordinates);
  }

  /** {@code pieceOfCell} tells which of the cutter's pieces each cell of the mesh is. */
  Curvature of(Mesh mesh, CellCutter cutter, int[] pieceOfCell) {
    int degree =
        layouts.stream()
            .mapToInt(layout -> layout.degree * (layout.shape.isSimplex() ? 1 : 2))
            .max()
            .orElse(1);
    Bends bends = null;
    int[] pieces = cutter.pieces();
    double[] corners = new double[d * (d + 1)];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int piece = pieceOfCell[cell];
      int whole = cutter.cellOf(piece);
      double noise = noise(mesh.cellCorners(cell, corners));
      Source source = new Source(layouts.get(whole), nodesOfCell.apply(whole), noise);
      if (source.isCurvedOn(-1)) {
        bends = bends == null ? new Bends(mesh, Math.min(degree, HIGHEST_DEGREE)) : bends;
        int[] vertices = Arrays.copyOfRange(pieces, piece * (d + 1), (piece + 1) * (d + 1));
        // The mesh keeps the order of the vertices, so this is the order of its corners.
        Arrays.sort(vertices);
        source.bend(bends, cell, vertices);
      }
    }
    return bends == null ? Curvature.none(d) : bends.curvature();
  }

  private double noise(double[] corners) {
    double size = CellShape.longestEdge(d, corners);
    double farthest = 0;
    for (double coordinate : corners) {
      farthest = Math.max(farthest, Math.abs(coordinate));
    }
    return MESHER_ERROR * size + Math.min(2 * rounding, VISIBLE * size) + 32 * Math.ulp(farthest);
  }

  /** One cell of the file. */
  private final class Source {
    private final NodeLayout layout;
    private final int[] nodes;
    private final double noise;

    /** How far each node is from where the corners would put it. */
    private final double[][] offsets;

    Source(NodeLayout layout, int[] nodes, double noise) {
      this.layout = layout;
      this.nodes = nodes;
      this.noise = noise;
      offsets = new double[layout.nodes.size()][];
      for (int node = 0; node < offsets.length; node++) {
        offsets[node] = plainPlace(layout.nodes.get(node));
        for (int x = 0; x < d; x++) {
          offsets[node][x] = arm(node, x) - offsets[node][x];
        }
      }
    }

    private double arm(int node, int axis) {
      return coordinates[nodes[node] * d + axis] - coordinates[nodes[0] * d + axis];
    }

    private double[] plainPlace(double[] weights) {
      double[] place = new double[d];
      for (int corner = 1; corner < weights.length; corner++) {
        for (int x = 0; x < d; x++) {
          place[x] += weights[corner] * arm(corner, x);
        }
      }
      return place;
    }

    private double[] place(double[] weights) {
      double[] place = plainPlace(weights);
      double[] shares = blends.computeIfAbsent(layout, NodeBlend::new).sharesAt(weights);
      for (int node = 0; node < shares.length; node++) {
        for (int x = 0; x < d; x++) {
          place[x] += shares[node] * offsets[node][x];
        }
      }
      return place;
    }

    /** Whether the edge, face or cell with these corners, as bits, has a node out of place. */
    boolean isCurvedOn(int corners) {
      for (int node = 0; node < offsets.length; node++) {
        for (double offset : offsets[node]) {
          if (Math.abs(offset) > noise
              && (NodeLayout.support(layout.nodes.get(node)) & ~corners) == 0) {
            return true;
          }
        }
      }
      return false;
    }

    /** Gives its shape to the piece with these vertices. */
    void bend(Bends bends, int cell, int[] vertices) {
      double[][] corners =
          Arrays.stream(vertices).mapToObj(this::weightsOf).toArray(double[][]::new);
      double[][] places = Arrays.stream(corners).map(this::place).toArray(double[][]::new);
      for (int part : bends.parts()) {
        if (!fitted.get(bends.id(cell, part)) && shapes(corners, part)) {
          fitted.set(bends.id(cell, part));
          bends.fit(cell, part, shares -> shift(corners, places, shares), noise);
        }
      }
    }

    /** A simplex face without inner nodes of its own is left to follow its edges. */
    private boolean shapes(double[][] corners, int part) {
      double[] middle = new double[d + 1];
      Arrays.stream(Bends.corners(part)).forEach(c -> middle[c] = 1.0 / Integer.bitCount(part));
      int side = NodeLayout.support(layout.between(corners, middle));
      boolean simplex = layout.shape.isSimplex() || Integer.bitCount(side) == 3;
      return isCurvedOn(side) && (layout.complete || !simplex || Integer.bitCount(side) == 2);
    }

    private double[] shift(double[][] corners, double[][] places, double[] shares) {
      double[] shift = place(layout.between(corners, shares));
      for (int corner = 0; corner <= d; corner++) {
        for (int x = 0; x < d; x++) {
          shift[x] -= shares[corner] * places[corner][x];
        }
      }
      return shift;
    }

    /** A vertex that is no corner was added at the centre. */
    private double[] weightsOf(int vertex) {
      int count = layout.shape.corners;
      return IntStream.range(0, count)
          .filter(corner -> nodes[corner] == vertex)
          .mapToObj(layout.nodes::get)
          .findFirst()
          .orElseGet(() -> IntStream.range(0, count).mapToDouble(c -> 1.0 / count).toArray());
    }
  }
}
