package dev.solenoid.report;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.stokes.CellField;
import dev.solenoid.stokes.Solution;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Evaluates a solution at pixel centres. Each rank does its own cells, and sends only pixels. */
final class Rasteriser {
  /** In barycentric coordinates. Neighbours overlap by this, so that rounding leaves no gap. */
  private static final double OVERLAP = 1e-10;

  private final DistributedMesh mesh;
  private final int dimension;
  private final CellGeometry geometry;
  private final Interpolant interpolant;
  private final boolean hasStreamFunction;
  private final double[] components;
  private final double[] layers;
  private final double[] rowStart = new double[4];
  private final double[] slope = new double[4];
  private final double[] barycentric = new double[4];
  private final DoubleArrayList outgoing = new DoubleArrayList();

  /** Collective. */
  Rasteriser(Solution solution) {
    mesh = solution.discretisation().mesh();
    dimension = mesh.dimension();
    geometry = new CellGeometry(dimension);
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
      MeshGeometry.place(mesh, cell, geometry);
      int normal = view.normal().index();
      double level = view.normal().centre(0);
      if (dimension == 2 || (end(normal, -1) <= level && level <= end(normal, 1))) {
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

  /** The cell's least (sign -1) or greatest (sign 1) coordinate. */
  private double end(int axis, int sign) {
    double most = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner <= dimension; corner++) {
      most = Math.max(most, sign * geometry.corner(corner)[axis]);
    }
    return sign * most;
  }

  private void drawCell(int cell, View view, @Nullable Raster raster) {
    geometry.updateMap();
    View.Axis up = view.up();
    boolean loaded = false;
    int top = up.pixel(end(up.index(), 1));
    for (int row = up.pixel(end(up.index(), -1)); row <= top; row++) {
      startRow(view, row);
      double first = 0;
      double last = view.width() - 1;
      for (int corner = 0; corner <= dimension; corner++) {
        double margin = rowStart[corner] + OVERLAP;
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
          loaded = true;
        }
        drawPixel(column, row * view.width() + column, raster);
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

  private void drawPixel(int column, int pixel, @Nullable Raster raster) {
    for (int corner = 0; corner <= dimension; corner++) {
      barycentric[corner] = rowStart[corner] + column * slope[corner];
    }
    interpolant.evaluate(barycentric, components);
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
