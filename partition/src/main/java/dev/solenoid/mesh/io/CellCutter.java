package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.CellShape;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Cuts cells into simplices that conform. The sides are cut by {@link Diagonals}, and one apex is
 * joined to those of their simplices that lack it. The apex is the cell's first vertex; if that
 * turns a piece inside out, it is the cell's centre or, in 2D, an end of the other diagonal.
 */
final class CellCutter {
  /** With a piece below this share of the mean piece, the second apex is tried. */
  private static final double SLIVER = 1e-3;

  /** A piece below this share of the mean piece is flat, but for rounding. */
  private static final double FLAT = 1e-10;

  private final int dimension;
  private final Elements cells;
  private final Diagonals diagonals;
  private final DoubleArrayList coordinates;
  private final int givenVertices;
  private final IntArrayList pieces;
  private final int[] firstPiece;
  private final Map<Shape, Integer> counts = new EnumMap<>(Shape.class);
  // A file may list a cell once for each group. It must get one centre, and count once.
  private final Map<IntArrayList, Integer> cellByCorners = new HashMap<>();
  private OptionalInt failure = OptionalInt.empty();

  /** Cuts all cells, or stops at the first {@link #failure}. */
  CellCutter(int dimension, double[] coordinates, Elements cells, Diagonals diagonals) {
    this.dimension = dimension;
    this.cells = cells;
    this.diagonals = diagonals;
    this.coordinates = new DoubleArrayList(coordinates);
    givenVertices = coordinates.length / dimension;
    pieces = new IntArrayList(cells.corners().length);
    firstPiece = new int[cells.count() + 1];
    for (int cell = 0; cell < cells.count() && failure.isEmpty(); cell++) {
      if (cells.shapes().get(cell).isSimplex()) {
        pieces.addElements(pieces.size(), cells.corners(), cells.starts()[cell], dimension + 1);
      } else {
        cutOrRepeat(cell);
      }
      firstPiece[cell + 1] = pieces.size() / (dimension + 1);
    }
    cellByCorners.clear();
  }

  /** The cell that has no sound cut, if there is one. */
  OptionalInt failure() {
    return failure;
  }

  /** A cell in words, such as "the prism at (1, 0, 2)". */
  String describe(int cell) {
    String centre = Wording.point(dimension, centre(cells.cornersOf(cell)));
    return "the " + cells.shapes().get(cell).singular + " at " + centre;
  }

  /** The given vertices, and then the added ones. */
  double[] coordinates() {
    return coordinates.toDoubleArray();
  }

  /** The corners of all pieces, in the order of their cells. */
  int[] pieces() {
    return pieces.toIntArray();
  }

  int[] piecesOf(int[] someCells) {
    IntArrayList found = new IntArrayList(someCells.length);
    for (int cell : someCells) {
      for (int piece = firstPiece[cell]; piece < firstPiece[cell + 1]; piece++) {
        found.add(piece);
      }
    }
    return found.toIntArray();
  }

  int cellOf(int piece) {
    int found = Arrays.binarySearch(firstPiece, piece);
    return found >= 0 ? found : -found - 2;
  }

  /** The corners of the facets that some of the boundary elements become. */
  int[] facets(Elements sides, IntStream chosen) {
    IntArrayList corners = new IntArrayList();
    chosen.forEach(side -> diagonals.split(sides.cornersOf(side), corners));
    return corners.toIntArray();
  }

  CutCells summary() {
    List<CutCells.Kind> kinds =
        counts.keySet().stream()
            .map(
                shape ->
                    new CutCells.Kind(shape.singular, shape.plural, counts.getOrDefault(shape, 0)))
            .toList();
    return new CutCells(kinds, coordinates.size() / dimension - givenVertices);
  }

  private void cutOrRepeat(int cell) {
    int[] sorted = cells.cornersOf(cell);
    Arrays.sort(sorted);
    Integer twin = cellByCorners.putIfAbsent(IntArrayList.wrap(sorted), cell);
    if (twin == null) {
      counts.merge(cells.shapes().get(cell), 1, Integer::sum);
      cut(cell);
    } else {
      int corners = dimension + 1;
      for (int i = firstPiece[twin] * corners; i < firstPiece[twin + 1] * corners; i++) {
        pieces.add(pieces.getInt(i));
      }
    }
  }

  private void cut(int cell) {
    int[] corners = cells.cornersOf(cell);
    int[] surface = surface(cells.shapes().get(cell), corners);
    int first = diagonals.first(corners);
    int[] cone = cone(corners[first], surface);
    double share = smallestShare(cone);
    if (share < SLIVER) {
      int before = coordinates.size();
      int[] other = cone(dimension == 2 ? corners[(first + 1) % 4] : addCentre(corners), surface);
      double otherShare = smallestShare(other);
      if (otherShare > share) {
        cone = other;
        share = otherShare;
      } else {
        coordinates.size(before);
      }
    }
    if (share < FLAT) {
      failure = OptionalInt.of(cell);
    }
    addSorted(cone);
  }

  /** So a cell gives the same pieces, in the same order, however its format lists the corners. */
  private void addSorted(int[] cone) {
    int[][] sorted = new int[cone.length / (dimension + 1)][];
    for (int piece = 0; piece < sorted.length; piece++) {
      sorted[piece] =
          Arrays.copyOfRange(cone, piece * (dimension + 1), (piece + 1) * (dimension + 1));
      Arrays.sort(sorted[piece]);
    }
    Arrays.sort(sorted, Arrays::compare);
    for (int[] piece : sorted) {
      pieces.addElements(pieces.size(), piece);
    }
  }

  private int[] surface(Shape shape, int[] corners) {
    IntArrayList simplices = new IntArrayList();
    for (int[] side : shape.sidesToCut()) {
      int[] vertices = new int[side.length];
      Arrays.setAll(vertices, i -> corners[side[i]]);
      diagonals.split(vertices, simplices);
    }
    return simplices.toIntArray();
  }

  private int[] cone(int apex, int[] surface) {
    IntArrayList cone = new IntArrayList();
    for (int start = 0; start < surface.length; start += dimension) {
      boolean hasApex = false;
      for (int i = start; i < start + dimension; i++) {
        hasApex |= surface[i] == apex;
      }
      if (!hasApex) {
        cone.add(apex);
        cone.addElements(cone.size(), surface, start, dimension);
      }
    }
    return cone.toIntArray();
  }

  /** The smallest piece over the mean piece: negative if one is inside out, 0 if there is none. */
  private double smallestShare(int[] cone) {
    double[] points = new double[dimension * (dimension + 1)];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int count = cone.length / (dimension + 1);
    for (int piece = 0; piece < count; piece++) {
      for (int corner = 0; corner <= dimension; corner++) {
        int vertex = cone[piece * (dimension + 1) + corner];
        coordinates.getElements(vertex * dimension, points, corner * dimension, dimension);
      }
      double measure = CellShape.signedMeasure(dimension, points);
      least = Math.min(least, measure);
      most = Math.max(most, measure);
      sum += measure;
    }
    // Formats differ in which way their cells turn, so only agreement among the pieces counts.
    double share = (sum > 0 ? least : most) * count / sum;
    return Double.isFinite(share) ? share : 0;
  }

  private int addCentre(int[] corners) {
    coordinates.addElements(coordinates.size(), centre(corners));
    return coordinates.size() / dimension - 1;
  }

  private double[] centre(int[] corners) {
    int[] distinct = Arrays.stream(corners).distinct().toArray();
    double[] centre = new double[dimension];
    for (int vertex : distinct) {
      for (int axis = 0; axis < dimension; axis++) {
        centre[axis] += coordinates.getDouble(vertex * dimension + axis) / distinct.length;
      }
    }
    return centre;
  }
}
