package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;

/** The centres of facets and cells, as three coordinates; z is 0 in 2D. */
public final class Centres {
  private Centres() {}

  /** The mean of the corners, so that a {@code where} picks the same facets, curved or not. */
  public static double[] ofFacet(DistributedMesh mesh, int facet) {
    int dimension = mesh.dimension();
    double[] centre = new double[3];
    for (int axis = 0; axis < dimension; axis++) {
      for (int corner = 0; corner < dimension; corner++) {
        centre[axis] += mesh.coordinate(mesh.facetVertex(facet, corner), axis);
      }
      centre[axis] /= dimension;
    }
    return centre;
  }

  /** In the true cell, which a thin curved one's straight centre need not be. */
  public static double[] ofCell(DistributedMesh mesh, int cell) {
    int dimension = mesh.dimension();
    double[] centre = new double[3];
    for (int axis = 0; axis < dimension; axis++) {
      for (int corner = 0; corner <= dimension; corner++) {
        centre[axis] += mesh.coordinate(mesh.cellVertex(cell, corner), axis);
      }
      centre[axis] /= dimension + 1;
    }
    double[] shifts = mesh.curvature().shifts(cell);
    if (shifts != null) {
      double[] middle = new double[dimension];
      Arrays.fill(middle, 1.0 / (dimension + 1));
      double[] weights = mesh.curvature().shape().valuesAndDerivatives(middle)[0];
      for (int k = 0; k < shifts.length; k++) {
        centre[k % dimension] += weights[k / dimension] * shifts[k];
      }
    }
    return centre;
  }

  /** Says which box holds the centres of all ranks' facets, for a message. Collective. */
  public static String locate(DistributedMesh mesh, int[] facets) {
    Communicator communicator = mesh.communicator();
    int dimension = mesh.dimension();
    double[] low = new double[dimension];
    double[] high = new double[dimension];
    for (int axis = 0; axis < dimension; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int facet : facets) {
        double coordinate = ofFacet(mesh, facet)[axis];
        least = Math.min(least, coordinate);
        most = Math.max(most, coordinate);
      }
      low[axis] = communicator.min(least);
      high[axis] = communicator.max(most);
    }
    String from = Wording.point(dimension, low);
    String to = Wording.point(dimension, high);
    return from.equals(to) ? "at " + from : "between " + from + " and " + to;
  }
}
