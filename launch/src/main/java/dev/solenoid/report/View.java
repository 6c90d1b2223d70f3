package dev.solenoid.report;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.time.Ledger;
import java.util.Arrays;
import java.util.List;

/**
 * A grid of pixels on a plane. Columns run along {@code across}, and rows along {@code up}.
 *
 * @param normal the third axis, which has no extent in 2D
 */
record View(Axis across, Axis up, Axis normal) {
  private static final int WIDE_PIXELS = 948;
  private static final int COMPACT_PIXELS = 418;
  private static final double WIDE_ASPECT = 2.2;
  private static final double MOST_ASPECT = 10;

  /** Keeps planes and pixel centres off the facets, where two cells would give two values. */
  private static final double[] NUDGE = {1.1e-7, 1.73e-7, 2.91e-7};

  /** A coordinate's range, cut into pixels. */
  record Axis(int index, double low, double high, int pixels) {
    Axis keep(Ledger ledger) {
      double[] stored = ledger.numbers(index, low, high, pixels);
      return new Axis((int) stored[0], stored[1], stored[2], (int) stored[3]);
    }

    Axis halved() {
      return new Axis(index, low, high, (pixels + 1) / 2);
    }

    double step() {
      return (high - low) / pixels;
    }

    double centre(int pixel) {
      return low + (pixel + 0.5 + pixels * NUDGE[index]) * step();
    }

    /** The pixel that holds a coordinate, or the nearest one. */
    int pixel(double coordinate) {
      return Math.max(0, Math.min(pixels - 1, (int) ((coordinate - low) / step())));
    }
  }

  /** The whole of a 2D mesh, or three slices through the middle of a 3D one. Collective. */
  static List<View> of(DistributedMesh mesh) {
    int d = mesh.dimension();
    double[] low = new double[3];
    double[] high = new double[3];
    Arrays.fill(low, 0, d, Double.POSITIVE_INFINITY);
    Arrays.fill(high, 0, d, Double.NEGATIVE_INFINITY);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= d; corner++) {
        for (int axis = 0; axis < d; axis++) {
          double x = mesh.coordinate(mesh.cellVertex(cell, corner), axis);
          low[axis] = Math.min(low[axis], x);
          high[axis] = Math.max(high[axis], x);
        }
      }
    }
    includeBulges(mesh, low, high);
    mesh.communicator().allReduce(low, d, Reduction.MIN);
    mesh.communicator().allReduce(high, d, Reduction.MAX);
    return d == 2
        ? List.of(fit(0, 1, low, high))
        : List.of(fit(0, 1, low, high), fit(0, 2, low, high), fit(1, 2, low, high));
  }

  /** Widens a box to the curved walls, which may reach beyond all vertices. */
  private static void includeBulges(DistributedMesh mesh, double[] low, double[] high) {
    int d = mesh.dimension();
    LagrangeShape shape = mesh.curvature().shape();
    LagrangeShape lattice = new LagrangeShape(d - 1, 4 * shape.degree());
    CellGeometry geometry = new CellGeometry(d);
    MapPoint map = new MapPoint();
    for (int facet : mesh.sides()) {
      if (mesh.curvature().isCurved(mesh.facetCell(facet, 0))) {
        int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        for (int node = 0; node < lattice.size(); node++) {
          map.moveTo(geometry, ReferenceElement.onFacet(side, lattice.point(node)));
          for (int axis = 0; axis < d; axis++) {
            low[axis] = Math.min(low[axis], map.place()[axis]);
            high[axis] = Math.max(high[axis], map.place()[axis]);
          }
        }
      }
    }
  }

  private static View fit(int across, int up, double[] low, double[] high) {
    double aspect = (high[across] - low[across]) / (high[up] - low[up]);
    aspect = Math.max(1 / MOST_ASPECT, Math.min(MOST_ASPECT, aspect));
    double width = aspect > WIDE_ASPECT ? WIDE_PIXELS : COMPACT_PIXELS * Math.min(1, aspect);
    int normal = 3 - across - up;
    return new View(
        new Axis(across, low[across], high[across], (int) Math.round(width)),
        new Axis(up, low[up], high[up], (int) Math.round(width / aspect)),
        new Axis(normal, low[normal], high[normal], 1));
  }

  /** Returns this, or what was stored. Collective. */
  View keep(Ledger ledger) {
    return new View(across.keep(ledger), up.keep(ledger), normal.keep(ledger));
  }

  /** The same with half the pixels each way. */
  View halved() {
    return new View(across.halved(), up.halved(), normal);
  }

  int width() {
    return across.pixels();
  }

  int height() {
    return up.pixels();
  }

  /** Whether the picture takes the page's whole width. */
  boolean isWide() {
    return width() == WIDE_PIXELS;
  }

  /** By how much lengths upward are drawn longer than lengths across. */
  double stretch() {
    return across.step() / up.step();
  }
}
