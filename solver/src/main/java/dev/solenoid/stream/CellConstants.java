package dev.solenoid.stream;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.MeshGeometry;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Integrates a quantity that is known on each cell but for a constant, by making it agree across
 * facets. It spreads from one exterior facet of each component, where it is zero.
 *
 * @param mismatch the largest disagreement that is left, where paths meet
 */
public record CellConstants(double[] constants, double mismatch) {
  /**
   * Collective.
   *
   * @param onFacets for each cell and each of its facets, the quantity less the cell's constant
   * @param preferred the exterior facets to start from, where a component has any
   */
  public static CellConstants match(
      DistributedMesh mesh, double[] onFacets, IntPredicate preferred) {
    int sides = mesh.dimension() + 1;
    double[] constants = new double[mesh.cellCount()];
    Arrays.fill(constants, Double.NaN);
    IntArrayFIFOQueue queue = new IntArrayFIFOQueue();
    for (int k : starts(mesh, preferred)) {
      constants[k / sides] = -onFacets[k];
      queue.enqueue(k / sides);
    }
    Halo halo = new Halo(mesh.facets(), 2);
    // For each facet, the sum of the values from its finished cells, and their number.
    double[] offered = new double[2 * mesh.facets().size()];
    do {
      spread(mesh, onFacets, queue, constants);
      Arrays.fill(offered, 0);
      for (int k = 0; k < onFacets.length; k++) {
        if (!Double.isNaN(constants[k / sides])) {
          offered[2 * mesh.cellFacet(k / sides, k % sides)] += constants[k / sides] + onFacets[k];
          offered[2 * mesh.cellFacet(k / sides, k % sides) + 1]++;
        }
      }
      halo.addToOwners(offered);
      halo.update(offered);
      for (int k = 0; k < onFacets.length; k++) {
        int facet = mesh.cellFacet(k / sides, k % sides);
        if (offered[2 * facet + 1] > 0) {
          reach(k / sides, offered[2 * facet] - onFacets[k], queue, constants);
        }
      }
    } while (mesh.communicator().max((long) queue.size()) > 0);
    double mismatch = 0;
    for (int k = 0; k < onFacets.length; k++) {
      int facet = mesh.cellFacet(k / sides, k % sides);
      double mean = offered[2 * facet] / offered[2 * facet + 1];
      mismatch = Math.max(mismatch, 2 * Math.abs(constants[k / sides] + onFacets[k] - mean));
    }
    return new CellConstants(constants, mesh.communicator().max(mismatch));
  }

  private static void spread(
      DistributedMesh mesh, double[] onFacets, IntArrayFIFOQueue queue, double[] constants) {
    int sides = mesh.dimension() + 1;
    while (!queue.isEmpty()) {
      int cell = queue.dequeueInt();
      for (int f = 0; f < sides; f++) {
        int facet = mesh.cellFacet(cell, f);
        int other = mesh.facetCell(facet, mesh.facetCell(facet, 0) == cell ? 1 : 0);
        if (other >= 0) {
          double there = onFacets[other * sides + MeshGeometry.sideOf(mesh, other, facet)];
          reach(other, constants[cell] + onFacets[cell * sides + f] - there, queue, constants);
        }
      }
    }
  }

  /** A constant that is not a number reaches nothing, so the spreading always ends. */
  private static void reach(
      int cell, double constant, IntArrayFIFOQueue queue, double[] constants) {
    if (Double.isNaN(constants[cell]) && !Double.isNaN(constant)) {
      constants[cell] = constant;
      queue.enqueue(cell);
    }
  }

  /**
   * This rank's starting facets, as places in {@code onFacets}: in each component the lowest, and
   * of those the one furthest to the left.
   */
  private static int[] starts(DistributedMesh mesh, IntPredicate preferred) {
    int sides = mesh.dimension() + 1;
    int[] left =
        IntStream.range(0, mesh.cellCount() * sides)
            .filter(k -> mesh.isExterior(mesh.cellFacet(k / sides, k % sides)))
            .toArray();
    List<IntToDoubleFunction> criteria = new ArrayList<>();
    criteria.add(k -> preferred.test(mesh.cellFacet(k / sides, k % sides)) ? 0 : 1);
    for (int axis = mesh.dimension() - 1; axis >= 0; axis--) {
      int along = axis;
      criteria.add(
          k ->
              IntStream.range(0, sides - 1)
                  .mapToDouble(
                      i ->
                          mesh.coordinate(
                              mesh.facetVertex(mesh.cellFacet(k / sides, k % sides), i), along))
                  .sum());
    }
    for (IntToDoubleFunction criterion : criteria) {
      double[] least = new double[mesh.componentCount()];
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      for (int k : left) {
        least[mesh.component(k / sides)] =
            Math.min(least[mesh.component(k / sides)], criterion.applyAsDouble(k));
      }
      mesh.communicator().allReduce(least, least.length, Reduction.MIN);
      left =
          Arrays.stream(left)
              .filter(k -> criterion.applyAsDouble(k) == least[mesh.component(k / sides)])
              .toArray();
    }
    return left;
  }
}
