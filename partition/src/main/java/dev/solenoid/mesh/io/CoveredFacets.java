package dev.solenoid.mesh.io;

import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.PointTree;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds an exterior facet with a cell right outside it, whatever the nodes are. Each facet is
 * probed at its centre and near its corners, where two meshes of one curved face cross.
 */
final class CoveredFacets {
  /** Probes lie outside by this fraction of the facet's width. A wider gap is a real one. */
  private static final double GAP = 1e-5;

  private static final double ROUNDING_ERRORS = 64;

  /** The weight of each other corner in the probe near a corner. */
  private static final double INSET = 0.05;

  private final Mesh mesh;
  private final int dimension;
  private final int probesPerFacet;
  private final int[] cellOfFacet;
  private final double[] probes;
  private final double[] corners;
  private final double[] moved;

  private CoveredFacets(Mesh mesh) {
    this.mesh = mesh;
    dimension = mesh.dimension();
    probesPerFacet = dimension + 1;
    int[] exterior = IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).toArray();
    cellOfFacet = Arrays.stream(exterior).map(facet -> mesh.facetCell(facet, 0)).toArray();
    probes = new double[exterior.length * probesPerFacet * dimension];
    corners = new double[dimension * (dimension + 1)];
    moved = new double[corners.length];
    for (int i = 0; i < exterior.length; i++) {
      placeProbes(exterior[i], i * probesPerFacet);
    }
  }

  /** Only a mesh of several components can have one buried in the inner cells of another. */
  static Optional<Contact> find(Mesh mesh, boolean severalComponents) {
    return new CoveredFacets(mesh).search(severalComponents);
  }

  private Optional<Contact> search(boolean allCells) {
    PointTree tree = new PointTree(dimension, probes);
    double[] low = new double[dimension];
    double[] high = new double[dimension];
    int count = allCells ? mesh.cellCount() : cellOfFacet.length;
    for (int i = 0; i < count; i++) {
      int cell = allCells ? i : cellOfFacet[i];
      bound(mesh.cellCorners(cell, corners), low, high);
      double sign = Math.signum(CellShape.signedMeasure(dimension, corners));
      int probe = tree.find(low, high, each -> cellOf(each) != cell && isInCell(each, sign));
      if (probe >= 0) {
        return Optional.of(Contact.at(probes, probe, dimension, cellOf(probe), cell));
      }
    }
    return Optional.empty();
  }

  private int cellOf(int probe) {
    return cellOfFacet[probe / probesPerFacet];
  }

  private void bound(double[] points, double[] low, double[] high) {
    for (int i = 0; i < points.length; i++) {
      int axis = i % dimension;
      low[axis] = i < dimension || points[i] < low[axis] ? points[i] : low[axis];
      high[axis] = i < dimension || points[i] > high[axis] ? points[i] : high[axis];
    }
  }

  /** A point is in the cell if it can replace each corner without turning the cell inside out. */
  private boolean isInCell(int probe, double sign) {
    for (int corner = 0; corner <= dimension; corner++) {
      System.arraycopy(corners, 0, moved, 0, corners.length);
      System.arraycopy(probes, probe * dimension, moved, corner * dimension, dimension);
      if (sign * CellShape.signedMeasure(dimension, moved) < 0) {
        return false;
      }
    }
    return true;
  }

  private void placeProbes(int facet, int firstProbe) {
    double[] ends = new double[dimension * dimension];
    for (int i = 0; i < ends.length; i++) {
      ends[i] = mesh.coordinate(mesh.facets().vertex(facet, i / dimension), i % dimension);
    }
    double[] step = outwardStep(ends, mesh.facetCell(facet, 0));
    for (int axis = 0; axis < dimension; axis++) {
      double centre = 0;
      for (int corner = 0; corner < dimension; corner++) {
        centre += ends[corner * dimension + axis] / dimension;
      }
      for (int probe = 0; probe < probesPerFacet; probe++) {
        double end = probe < dimension ? ends[probe * dimension + axis] : centre;
        probes[(firstProbe + probe) * dimension + axis] =
            end + dimension * INSET * (centre - end) + step[axis];
      }
    }
  }

  private double[] outwardStep(double[] ends, int cell) {
    double[] normal = normal(ends);
    double squared = 0;
    double inward = 0;
    double reach = 0;
    for (int axis = 0; axis < dimension; axis++) {
      squared += normal[axis] * normal[axis];
      inward += normal[axis] * (mesh.cellCentre(cell, axis) - ends[axis]);
      reach = Math.max(reach, Math.abs(ends[axis]));
    }
    double size = Math.sqrt(squared);
    double width = dimension == 2 ? size : size / longestSide(ends);
    double distance = Math.max(GAP * width, ROUNDING_ERRORS * Math.ulp(reach));
    for (int axis = 0; axis < dimension; axis++) {
      normal[axis] *= -Math.signum(inward) * distance / size;
    }
    return normal;
  }

  /** As long as the edge, or as twice the triangle's area. */
  private double[] normal(double[] p) {
    if (dimension == 2) {
      return new double[] {p[3] - p[1], p[0] - p[2]};
    }
    double[] normal = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      int i = (axis + 1) % 3;
      int j = (axis + 2) % 3;
      normal[axis] = (p[3 + i] - p[i]) * (p[6 + j] - p[j]) - (p[3 + j] - p[j]) * (p[6 + i] - p[i]);
    }
    return normal;
  }

  private static double longestSide(double[] triangle) {
    double longest = 0;
    for (int start = 0; start < 9; start += 3) {
      double squared = 0;
      for (int i = start; i < start + 3; i++) {
        double difference = triangle[i] - triangle[(i + 3) % 9];
        squared += difference * difference;
      }
      longest = Math.max(longest, squared);
    }
    return Math.sqrt(longest);
  }
}
