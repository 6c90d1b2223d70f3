package dev.solenoid.report;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.field.CellValues;
import dev.solenoid.locate.CellHull;
import dev.solenoid.locate.InverseMap;
import dev.solenoid.measure.MeshError;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.Triples;
import dev.solenoid.problem.MeshGeometry;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates a solution at pixel centres. Each rank does its own cells, and sends only pixels. */
final class Rasteriser {
  /** In barycentric coordinates. Neighbours overlap by this, so that rounding leaves no gap. */
  private static final double OVERLAP = 1e-10;

  /** The same for curved cells, whose pixels are located with fewer digits. */
  private static final double CURVED_OVERLAP = 1e-5;

  /** A part whose hull overhangs it by no more than this in all is a good guess for Newton. */
  private static final double NEARLY_STRAIGHT = 0.5;

  /** Halving a part costs about as much as searching it for so many pixels. */
  private static final int FEW_PIXELS = 4;

  private static final int MOST_HALVINGS = 16;

  private final DistributedMesh mesh;
  private final int dimension;
  private final CellGeometry geometry;
  private final CellHull hull;
  private final InverseMap inverse = new InverseMap();
  private final CellValues cellValues;
  private final MeshError meshError;
  private final Interpolant interpolant;
  private final boolean hasStreamFunction;
  private final boolean withCells;
  private final int layerCount;
  private final List<String> scalars;
  private final double[][] whole;
  private final double[] components;
  private final double[] layers;
  private final double[] rowStart = new double[4];
  private final double[] slope = new double[4];
  private final double[] barycentric = new double[4];
  private final DoubleArrayList outgoing = new DoubleArrayList();

  private int loadedCell = -1;

  /** The pixels of a row from one column to another. */
  private record Span(int row, int first, int last) {}

  // The reference coordinates of the row's last pixel in a curved cell, and their last change.
  private double @Nullable [] previous;
  private final double[] stride = new double[3];

  /** Collective. */
  Rasteriser(Solution solution, boolean withCells) {
    this.withCells = withCells;
    mesh = solution.discretisation().mesh();
    dimension = mesh.dimension();
    geometry = new CellGeometry(dimension);
    hull = new CellHull(mesh);
    meshError = solution.meshError();
    cellValues = new CellValues(solution.discretisation(), solution.fields());
    List<CellField> fields =
        new ArrayList<>(
            List.of(solution.fields().straightVelocity(), solution.fields().straightPressure()));
    Optional<CellField> stream = dimension == 2 ? solution.streamFunction() : Optional.empty();
    hasStreamFunction = stream.isPresent();
    stream.ifPresent(fields::add);
    fields.add(solution.scalars().state().cells());
    scalars = solution.scalars().names();
    int degree = solution.discretisation().method().order() + (hasStreamFunction ? 1 : 0);
    interpolant = new Interpolant(dimension, degree, fields);
    whole = new double[dimension + 1][dimension];
    for (int axis = 0; axis < dimension; axis++) {
      whole[axis + 1][axis] = 1;
    }
    components = new double[interpolant.components()];
    layerCount = Raster.FLOW + (dimension == 3 ? 0 : hasStreamFunction ? 1 : 2) + scalars.size();
    layers = new double[layerCount + (withCells ? 1 : 0)];
  }

  /** The whole raster on rank 0, and nothing on the others. Collective. */
  Optional<Raster> draw(View view) {
    Raster raster =
        mesh.communicator().rank() == 0 ? Raster.blank(view, layerCount, withCells, scalars) : null;
    outgoing.clear();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      hull.moveTo(cell);
      drawPart(cell, whole, 0, view, raster);
    }
    var received =
        mesh.communicator().exchangeDoubles(Int2ObjectMaps.singleton(0, outgoing.toDoubleArray()));
    if (raster != null) {
      for (double[] pixels : received.values()) {
        for (int at = 0; at < pixels.length; at += 1 + layers.length) {
          raster.set((int) pixels[at], pixels, at + 1);
        }
      }
    }
    return Optional.ofNullable(raster);
  }

  /**
   * Draws the part of a cell that the hull is on. The hull of a strongly bent one is mostly empty,
   * and Newton's method takes long to say so of a pixel. So it is halved until it is nearly
   * straight.
   */
  private void drawPart(
      int cell, double[][] part, int halvings, View view, @Nullable Raster raster) {
    List<Span> spans = spans(view);
    if (spans.isEmpty()) {
      return;
    }
    boolean bent =
        !(IntStream.rangeClosed(0, dimension).mapToDouble(hull::overhang).sum() <= NEARLY_STRAIGHT);
    int pixels = spans.stream().mapToInt(span -> span.last - span.first + 1).sum();
    if (bent && pixels > FEW_PIXELS && halvings < MOST_HALVINGS) {
      for (double[][] half : halves(part)) {
        hull.moveTo(cell, half);
        drawPart(cell, half, halvings + 1, view, raster);
      }
      return;
    }
    load(cell);
    for (Span span : spans) {
      startRow(view, span.row);
      previous = null;
      for (int column = span.first; column <= span.last; column++) {
        for (int corner = 0; corner <= dimension; corner++) {
          barycentric[corner] = rowStart[corner] + column * slope[corner];
        }
        if (!geometry.isCurved()) {
          interpolant.evaluate(barycentric, components);
        } else if (!evaluateCurved(view, span.row, column, bent ? null : part)) {
          continue;
        }
        drawPixel(span.row * view.width() + column, raster);
      }
    }
  }

  private void load(int cell) {
    if (cell != loadedCell) {
      loadedCell = cell;
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      interpolant.moveTo(cell);
      cellValues.moveTo(cell);
    }
  }

  /** The two parts that the middle of the longest edge makes. */
  private List<double[][]> halves(double[][] part) {
    CellGeometry straight = hull.straight();
    int[] ends = {0, 1};
    double longest = 0;
    for (int from = 0; from <= dimension; from++) {
      for (int to = 0; to < from; to++) {
        double length = 0;
        for (int x = 0; x < dimension; x++) {
          length += Math.pow(straight.corner(to)[x] - straight.corner(from)[x], 2);
        }
        ends = length > longest ? new int[] {from, to} : ends;
        longest = Math.max(longest, length);
      }
    }
    double[] weights = new double[dimension + 1];
    weights[ends[0]] = 0.5;
    weights[ends[1]] = 0.5;
    List<double[][]> halves = List.of(part.clone(), part.clone());
    halves.get(0)[ends[0]] = CellHull.mix(part, weights);
    halves.get(1)[ends[1]] = CellHull.mix(part, weights);
    return halves;
  }

  /** The pixels within the hull. */
  private List<Span> spans(View view) {
    double level = view.normal().centre(0);
    if (dimension == 3
        && !(view.normal().bound(hull, false) <= level
            && level <= view.normal().bound(hull, true))) {
      return List.of();
    }
    List<Span> spans = new ArrayList<>();
    View.Axis up = view.up();
    int top = up.pixel(up.bound(hull, true));
    for (int row = up.pixel(up.bound(hull, false)); row <= top; row++) {
      startRow(view, row);
      double first = view.across().pixel(view.across().bound(hull, false));
      double last = view.across().pixel(view.across().bound(hull, true));
      for (int corner = 0; corner <= dimension; corner++) {
        double margin = rowStart[corner] + hull.overhang(corner) + OVERLAP;
        // The corners of a part may lie in one plane, and then only its box bounds it.
        if (!Double.isFinite(margin + slope[corner])) {
          continue;
        }
        if (slope[corner] > 0) {
          first = Math.max(first, -margin / slope[corner]);
        } else if (slope[corner] < 0) {
          last = Math.min(last, -margin / slope[corner]);
        } else if (margin < 0) {
          last = -1;
        }
      }
      if (Math.ceil(first) <= last) {
        spans.add(new Span(row, (int) Math.ceil(first), (int) last));
      }
    }
    return spans;
  }

  /** Sets the barycentric coordinates of a row's first pixel, and their change for each column. */
  private void startRow(View view, int row) {
    CellGeometry straight = hull.straight();
    double[] start =
        Triples.minus(
            view.place(view.across().centre(0), view.up().centre(row)), straight.corner(0));
    for (int corner = 0; corner <= dimension; corner++) {
      double[] gradient = straight.barycentricGradient(corner);
      rowStart[corner] = (corner == 0 ? 1 : 0) + Triples.dot(gradient, start);
      slope[corner] = Triples.dot(gradient, view.across().direction()) * view.across().step();
    }
  }

  /** Returns whether the pixel is in the cell. {@code guide} is a nearly straight part, if any. */
  private boolean evaluateCurved(View view, int row, int column, double @Nullable [][] guide) {
    double[] point = view.place(view.across().centre(column), view.up().centre(row));
    double[] reference = locate(point, guide);
    if (reference == null || InverseMap.depth(reference) < -CURVED_OVERLAP) {
      return false;
    }
    interpolant.evaluate(ReferenceElement.barycentric(reference), components);
    cellValues.bend(inverse.map(), reference, point, components);
    return true;
  }

  /** The pixels before it in the row predict a pixel so well that one of Newton's steps will do. */
  private double @Nullable [] locate(double[] point, double @Nullable [][] guide) {
    double[] last = previous;
    if (last != null) {
      double[] guess = new double[dimension];
      Arrays.setAll(guess, a -> last[a] + stride[a]);
      if (inverse.follow(geometry, point, guess)) {
        for (int a = 0; a < dimension; a++) {
          stride[a] = guess[a] - last[a];
        }
        previous = guess;
        return guess;
      }
    }
    Arrays.fill(stride, 0);
    if (guide == null) {
      previous = inverse.toReference(geometry, point);
    } else {
      double[] guess = CellHull.mix(guide, barycentric);
      previous = inverse.follow(geometry, point, guess) ? guess : null;
    }
    return previous;
  }

  private void drawPixel(int pixel, @Nullable Raster raster) {
    double square = 0;
    for (int axis = 0; axis < dimension; axis++) {
      square += components[axis] * components[axis];
    }
    layers[Raster.SPEED] = Math.sqrt(square);
    layers[Raster.PRESSURE] = components[dimension];
    layers[Raster.MESH_ERROR] = meshError.share(loadedCell);
    if (withCells) {
      layers[layerCount] = (double) mesh.cellKey(loadedCell);
    }
    System.arraycopy(
        components,
        components.length - scalars.size(),
        layers,
        layerCount - scalars.size(),
        scalars.size());
    for (int i = 0; Raster.FLOW + i < layerCount - scalars.size(); i++) {
      layers[Raster.FLOW + i] = components[hasStreamFunction ? dimension + 1 : i];
    }
    if (raster != null) {
      raster.set(pixel, layers, 0);
    } else {
      outgoing.add(pixel);
      outgoing.addElements(outgoing.size(), layers);
    }
  }
}
