package dev.solenoid.study;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chooses how often to halve each cell, from the cells' errors. Those above a threshold are halved
 * once, and once more for each further factor. The errors are counted in bins, so that all ranks
 * find the same threshold without sorting them. Only the constructor is collective.
 */
final class Marking {
  /** Doerfler's (1996) share of the error, which the marked cells should hold. */
  private static final double BULK = 0.6;

  private static final int BINS_PER_OCTAVE = 8;
  private static final int BINS = 48 * BINS_PER_OCTAVE;

  /** A cell whose error is so many octaves above the threshold is halved once more. */
  private static final double OCTAVES_PER_HALVING = 2;

  private final int dimension;
  private final int[] bins;

  /** For each bin, from the greatest errors: its cells, and then their errors over the greatest. */
  private final double[] sums = new double[2 * BINS];

  private final double total;

  Marking(DistributedMesh mesh, double[] errors) {
    dimension = mesh.dimension();
    double greatest = mesh.communicator().max(Arrays.stream(errors).max().orElse(0));
    bins = new int[errors.length];
    for (int cell = 0; cell < errors.length; cell++) {
      double share = greatest == 0 ? 1 : errors[cell] / greatest;
      // The half keeps cells that are equal by symmetry off the ends of the bins.
      bins[cell] = (int) Math.min(BINS - 1, 0.5 - BINS_PER_OCTAVE * Math.log(share) / Math.log(2));
      sums[bins[cell]]++;
      sums[BINS + bins[cell]] += share;
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    total = greatest * Arrays.stream(sums, BINS, 2 * BINS).sum();
  }

  /** The sum of all cells' errors. */
  double total() {
    return total;
  }

  /** The cells that are added by marking the bulk of the error, without their neighbours' share. */
  double addedByBulk() {
    double missing = BULK * Arrays.stream(sums, BINS, 2 * BINS).sum();
    int last = 0;
    while (last < BINS - 1 && (missing -= sums[BINS + last]) > 0) {
      last++;
    }
    return added(last);
  }

  /** The halvings of this rank's cells that add about so many cells in all, and at least one. */
  int[] toAdd(double cells) {
    int last =
        (int)
            IntStream.range(1, BINS)
                .takeWhile(bin -> added(bin - 1) + added(bin) < 2 * cells)
                .count();
    return Arrays.stream(bins).map(bin -> halvings(bin, last)).toArray();
  }

  private double added(int last) {
    return IntStream.rangeClosed(0, last)
        .mapToDouble(bin -> sums[bin] * ((1 << halvings(bin, last)) - 1))
        .sum();
  }

  private int halvings(int bin, int last) {
    return bin > last
        ? 0
        : Math.min(dimension, 1 + (int) ((last - bin) / (BINS_PER_OCTAVE * OCTAVES_PER_HALVING)));
  }
}
