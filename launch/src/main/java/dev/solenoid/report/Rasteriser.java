package dev.solenoid.report;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.stokes.CellField;
import dev.solenoid.stokes.CellHull;
import dev.solenoid.stokes.InverseMap;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.TrueFields;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Evaluates a solution at pixel centres. Each rank does its own cells, and sends only pixels. */
final class Rasteriser {
  /** In barycentric coordinates. Neighbours overlap by this, so that rounding leaves no gap. */
  private static final double OVERLAP = 1e-10;

  /** The same for curved cells, whose pixels are located with fewer digits. */
  private static final double CURVED_OVERLAP = 1e-5;

  private final DistributedMesh mesh;
  private final int dimension;
  private final CellGeometry geometry;
  private final CellHull hull;
  private final InverseMap inverse = new InverseMap();
  private final TrueFields trueFields;
  private final Interpolant interpolant;
  private final boolean hasStreamFunction;
  private final double[] components;
  private final double[] layers;
  private final double[] rowStart = new double[4];
  private final double[] slope = new double[4];
  private final double[] barycentric = new double[4];
  private final DoubleArrayList outgoing = new DoubleArrayList();

  // The reference coordinates of the row's last pixel in a curved cell, and their last change.
  private double @Nullable [] previous;
  private final double[] stride = new double[3];

  /** Collective. */
  Rasteriser(Solution solution) {
    mesh = solution.discretisation().mesh();
    dimension = mesh.dimension();
    geometry = new CellGeometry(dimension);
    hull = new CellHull(mesh);
    trueFields = new TrueFields(solution.discretisation(), solution.fields());
    List<CellField> fields =
        new ArrayList<>(List.of(solution.fields().velocity(), solution.fields().pressure()));
    Optional<CellField> stream = dimension == 2 ? solution.streamFunction() : Optional.empty();
    hasStreamFunction = stream.isPresent();
    stream.ifPresent(fields::add);
    int degree = solution.discretisation().method().order() + (hasStreamFunction ? 1 : 0);
    interpolant = new Interpolant(dimension, degree, fields);
    components = new double[interpolant.components()];
    layers = new double[Raster.FLOW + (dimension == 3 ? 0 : hasStreamFunction ? 1 : 2)];
  }

  /** The whole raster on rank 0, and nothing on the others. Collective. */
  Optional<Raster> draw(View view) {
    Raster raster = mesh.communicator().rank() == 0 ? Raster.blank(view, layers.length) : null;
    outgoing.clear();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      hull.moveTo(cell);
      int normal = view.normal().index();
      double level = view.normal().centre(0);
      if (dimension == 2 || (hull.low(normal) <= level && level <= hull.high(normal))) {
        drawCell(cell, view, raster);
      }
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

  private void drawCell(int cell, View view, @Nullable Raster raster) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    View.Axis up = view.up();
    boolean loaded = false;
    int top = up.pixel(hull.high(up.index()));
    for (int row = up.pixel(hull.low(up.index())); row <= top; row++) {
      startRow(view, row);
      previous = null;
      double first = view.across().pixel(hull.low(view.across().index()));
      double last = view.across().pixel(hull.high(view.across().index()));
      for (int corner = 0; corner <= dimension; corner++) {
        double margin = rowStart[corner] + hull.overhang(corner) + OVERLAP;
        if (slope[corner] > 0) {
          first = Math.max(first, -margin / slope[corner]);
        } else if (slope[corner] < 0) {
          last = Math.min(last, -margin / slope[corner]);
        } else if (margin < 0) {
          last = -1;
        }
      }
      for (int column = (int) Math.ceil(first); column <= last; column++) {
        if (!loaded) {
          interpolant.moveTo(cell);
          trueFields.moveTo(cell);
          loaded = true;
        }
        if (geometry.isCurved()) {
          if (evaluateCurved(view, row, column)) {
            drawPixel(row * view.width() + column, raster);
          }
        } else {
          evaluateStraight(column);
          drawPixel(row * view.width() + column, raster);
        }
      }
    }
  }

  /** Sets the barycentric coordinates of a row's first pixel, and their change for each column. */
  private void startRow(View view, int row) {
    double[] origin = geometry.corner(0);
    int across = view.across().index();
    int up = view.up().index();
    int normal = view.normal().index();
    double x = view.across().centre(0) - origin[across];
    double y = view.up().centre(row) - origin[up];
    double z = view.normal().centre(0) - origin[normal];
    for (int corner = 0; corner <= dimension; corner++) {
      double[] gradient = geometry.barycentricGradient(corner);
      rowStart[corner] =
          (corner == 0 ? 1 : 0) + gradient[across] * x + gradient[up] * y + gradient[normal] * z;
      slope[corner] = gradient[across] * view.across().step();
    }
  }

  private void evaluateStraight(int column) {
    for (int corner = 0; corner <= dimension; corner++) {
      barycentric[corner] = rowStart[corner] + column * slope[corner];
    }
    interpolant.evaluate(barycentric, components);
  }

  /** Returns whether the pixel is in the cell. */
  private boolean evaluateCurved(View view, int row, int column) {
    double[] point = new double[3];
    point[view.across().index()] = view.across().centre(column);
    point[view.up().index()] = view.up().centre(row);
    point[view.normal().index()] = view.normal().centre(0);
    double[] reference = locate(point);
    if (reference == null || InverseMap.depth(reference) < -CURVED_OVERLAP) {
      return false;
    }
    interpolant.evaluate(ReferenceElement.barycentric(reference), components);
    trueFields.bend(inverse.map(), reference, point, components);
    return true;
  }

  /** The pixels before it in the row predict a pixel so well that one of Newton's steps will do. */
  private double @Nullable [] locate(double[] point) {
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
    previous = inverse.toReference(geometry, point);
    return previous;
  }

  private void drawPixel(int pixel, @Nullable Raster raster) {
    double square = 0;
    for (int axis = 0; axis < dimension; axis++) {
      square += components[axis] * components[axis];
    }
    layers[Raster.SPEED] = Math.sqrt(square);
    layers[Raster.PRESSURE] = components[dimension];
    for (int i = 0; Raster.FLOW + i < layers.length; i++) {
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
