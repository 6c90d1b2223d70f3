package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Reduction;

/** The motions that cost no viscous energy, which coarse levels must be able to represent. */
final class RigidMotions {
  private RigidMotions() {}

  /** The translations, and perhaps the rotations, at the owned vertices. Collective. */
  static double[][] atVertices(DistributedMesh mesh, boolean rotations) {
    int d = mesh.dimension();
    int vertices = mesh.nodes().ownedCount();
    double[] places = mesh.nodeCoordinates();
    double[] centre = new double[d];
    for (int vertex = 0; vertex < vertices; vertex++) {
      for (int axis = 0; axis < d; axis++) {
        centre[axis] += places[vertex * d + axis] / (double) mesh.nodes().globalCount();
      }
    }
    mesh.communicator().allReduce(centre, d, Reduction.SUM);
    double[][] motions =
        new double[rotations ? d * (d + 1) / 2 : d][vertices * d + Storage.PADDING];
    for (int vertex = 0; vertex < vertices; vertex++) {
      int next = d;
      for (int a = 0; a < d; a++) {
        motions[a][vertex * d + a] = 1;
        for (int b = a + 1; b < d && rotations; b++, next++) {
          motions[next][vertex * d + a] = centre[b] - places[vertex * d + b];
          motions[next][vertex * d + b] = places[vertex * d + a] - centre[a];
        }
      }
    }
    return motions;
  }
}
