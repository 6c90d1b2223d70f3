package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;

/**
 * The QR factors of the near-null vectors on each aggregate: Q is the prolongator before smoothing,
 * and R holds the coarse near-null vectors. Gram-Schmidt runs on all aggregates at once, so one
 * that spans ranks only has to share its inner products.
 */
final class TentativeProlongator {
  /** A vector that keeps less than this share of its length is dependent, up to round-off. */
  private static final double DEPENDENT = 1e-13;

  private final IndexMap coarse;
  private final int height;
  private final int width;
  private final int[] rowStart;
  private final int[] aggregate;
  private final double[] q;
  private final double[][] r;
  private final double[] products;
  private final Halo halo;

  /** Collective. */
  TentativeProlongator(Aggregates aggregates, int blockSize, double[][] nearNull) {
    int[] ofNode = aggregates.ofNode();
    coarse = aggregates.coarse();
    height = blockSize;
    width = nearNull.length;
    aggregate = Arrays.stream(ofNode).filter(a -> a >= 0).toArray();
    q = new double[aggregate.length * height * width];
    r = new double[width][coarse.ownedCount() * width + Storage.PADDING];
    products = new double[coarse.size() * width];
    halo = new Halo(coarse, width);
    rowStart = new int[ofNode.length + 1];
    for (int node = 0; node < ofNode.length; node++) {
      rowStart[node + 1] = rowStart[node];
      if (ofNode[node] >= 0) {
        copyNode(nearNull, node, rowStart[node + 1]++);
      }
    }
    for (int vector = 0; vector < width; vector++) {
      orthonormalize(vector);
    }
  }

  /** Q, with one block in each aggregated row. A dependent vector leaves a zero column. */
  BlockMatrix matrix(IndexMap fine) {
    return new BlockMatrix(fine, coarse, height, width, rowStart, aggregate, q);
  }

  /** The coarse vectors that Q takes to the near-null vectors, by owned coarse unknown. */
  double[][] coarseNearNull() {
    return r;
  }

  private void copyNode(double[][] nearNull, int node, int block) {
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < width; j++) {
        q[(block * height + i) * width + j] = nearNull[j][node * height + i];
      }
    }
  }

  private void orthonormalize(int vector) {
    innerProducts(vector);
    double[] before = products.clone();
    // Twice, because far from the origin a rotation is almost a translation.
    for (int pass = 0; pass < 2 && vector > 0; pass++) {
      for (int block = 0; block < aggregate.length; block++) {
        subtractProjection(block, vector);
      }
      for (int at = 0; at < coarse.ownedCount() * width; at += width) {
        for (int j = 0; j < vector; j++) {
          r[vector][at + j] += products[at + j];
        }
      }
      innerProducts(vector);
    }
    for (int at = vector; at < products.length; at += width) {
      boolean independent = products[at] > DEPENDENT * DEPENDENT * before[at];
      double length = independent ? Math.sqrt(products[at]) : 0;
      if (at < coarse.ownedCount() * width) {
        r[vector][at] = length;
      }
      products[at] = independent ? 1 / length : 0;
    }
    for (int block = 0; block < aggregate.length; block++) {
      scale(block, vector);
    }
  }

  /** On every aggregate, the products of one vector with those before it and with itself. */
  private void innerProducts(int vector) {
    Arrays.fill(products, 0);
    for (int block = 0; block < aggregate.length; block++) {
      addProducts(block, vector);
    }
    halo.addToOwners(products);
    halo.update(products);
  }

  private void addProducts(int block, int vector) {
    int at = aggregate[block] * width;
    for (int row = block * height; row < (block + 1) * height; row++) {
      double value = q[row * width + vector];
      for (int j = 0; j <= vector; j++) {
        products[at + j] += value * q[row * width + j];
      }
    }
  }

  private void subtractProjection(int block, int vector) {
    int at = aggregate[block] * width;
    for (int row = block * height; row < (block + 1) * height; row++) {
      double projection = 0;
      for (int j = 0; j < vector; j++) {
        projection += products[at + j] * q[row * width + j];
      }
      q[row * width + vector] -= projection;
    }
  }

  private void scale(int block, int vector) {
    for (int row = block * height; row < (block + 1) * height; row++) {
      q[row * width + vector] *= products[aggregate[block] * width + vector];
    }
  }
}
