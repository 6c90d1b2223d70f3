package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.IntFunction;

/** Refuses cells that do not tile a domain. */
final class MeshCheck {
  /** A cell is flat if its height is within this many rounding errors of its coordinates. */
  private static final double ROUNDING_ERRORS = 16;

  /** Edge lengths beyond this, or its inverse, overflow in products of areas. */
  private static final double LARGEST_EDGE = 1e60;

  private final Mesh mesh;
  private final IntFunction<String> origin;
  private final double[] corners;
  private final byte[] cellsAtFacet;
  private final boolean[] firstSide;
  private int overlapping = -1;

  private MeshCheck(Mesh mesh, IntFunction<String> origin) {
    this.mesh = mesh;
    this.origin = origin;
    corners = new double[mesh.dimension() * (mesh.dimension() + 1)];
    cellsAtFacet = new byte[mesh.facetCount()];
    firstSide = new boolean[mesh.facetCount()];
  }

  /** Throws for the first fault; {@code origin} says where a cell came from. */
  static void run(Mesh mesh, IntFunction<String> origin) {
    MeshCheck check = new MeshCheck(mesh, origin);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      check.checkFacets(cell, check.checkedMeasure(cell) > 0);
    }
    // Reported last, since a facet with three cells always has an overlap too.
    if (check.overlapping >= 0) {
      throw check.fault(
          check.overlapping, "overlaps its neighbour: the mesh is folded. Remesh it.");
    }
  }

  private double checkedMeasure(int cell) {
    int dimension = mesh.dimension();
    double reach = 0;
    for (double coordinate : mesh.cellCorners(cell, corners)) {
      reach = Math.max(reach, Math.abs(coordinate));
    }
    if (!Double.isFinite(reach)) {
      throw fault(cell, "has a coordinate that is not a finite number.");
    }
    double edge = CellShape.longestEdge(dimension, corners);
    if (edge > LARGEST_EDGE || (edge < 1 / LARGEST_EDGE && reach > 0 && reach < 1 / LARGEST_EDGE)) {
      throw fault(cell, "is too large or too small to compute with. Use other units.");
    }
    double measure = CellShape.signedMeasure(dimension, corners);
    double height = Math.abs(measure) / (dimension == 2 ? edge : edge * edge);
    if (!(height > ROUNDING_ERRORS * Math.ulp(reach))) {
      String size = dimension == 2 ? "area" : "volume";
      throw fault(cell, "is degenerate: it has no " + size + ". Repair the geometry or remesh it.");
    }
    return measure;
  }

  private void checkFacets(int cell, boolean rightHanded) {
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      int facet = mesh.facets().ofCell(cell, corner);
      // With ascending corners, this tells on which side of the facet the cell lies.
      boolean side = rightHanded == (corner % 2 == 0);
      int seen = cellsAtFacet[facet]++;
      if (seen == 0) {
        firstSide[facet] = side;
      } else if (seen > 1) {
        throw fault(cell, "is the third cell on one facet; at most two can share one. Remesh it.");
      } else if (firstSide[facet] == side && overlapping < 0) {
        overlapping = cell;
      }
    }
  }

  private InputException fault(int cell, String cause) {
    StringJoiner centre = new StringJoiner(", ", "(", ")");
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      centre.add(String.format(Locale.ROOT, "%.6g", mesh.cellCentre(cell, axis)));
    }
    return new InputException(origin.apply(cell) + ": the cell at " + centre + " " + cause);
  }
}
