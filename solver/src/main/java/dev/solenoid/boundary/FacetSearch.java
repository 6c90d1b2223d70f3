package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.HilbertOrder;
import dev.solenoid.mesh.BoxTree;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.problem.Enclosure;
import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds the facets on which a {@code where} may hold, without trying it on all: its {@link
 * Enclosure} rules out whole boxes of them. Not collective.
 */
public final class FacetSearch {
  /** A facet's centre may be rounded out of its box by this share of its coordinates. */
  private static final double ROUNDING = 1e-15;

  private final int dimension;
  private final int[] facets;
  private final IntFunction<double[]> boxOfFacet;
  private int[] order = {};
  private @Nullable BoxTree tree;

  /** The coordinate of a facet's corner. */
  @FunctionalInterface
  private interface Corners {
    double at(int facet, int corner, int axis);
  }

  private FacetSearch(int dimension, int[] facets, Corners corners, IntToDoubleFunction bulge) {
    this.dimension = dimension;
    this.facets = facets;
    boxOfFacet = facet -> box(dimension, facet, corners, bulge.applyAsDouble(facet));
  }

  /** Among some straight facets of a whole mesh, in ascending order. */
  static FacetSearch among(Mesh mesh, int[] facets) {
    return new FacetSearch(
        mesh.dimension(),
        facets,
        (facet, corner, axis) -> mesh.coordinate(mesh.facets().vertex(facet, corner), axis),
        facet -> 0);
  }

  /** Among a rank's boundary sides, straight or curved. */
  public static FacetSearch amongSides(DistributedMesh mesh) {
    return new FacetSearch(
        mesh.dimension(),
        mesh.sides(),
        (facet, corner, axis) -> mesh.coordinate(mesh.facetVertex(facet, corner), axis),
        facet -> {
          double[] shifts = mesh.curvature().shifts(mesh.facetCell(facet, 0));
          // Between its nodes, a cell may bulge farther than at them.
          return shifts == null ? 0 : 2 * Interval.of(shifts).abs().high();
        });
  }

  private static double[] box(int d, int facet, Corners corners, double bulge) {
    double[] box = new double[2 * d];
    double[] coordinates = new double[d];
    for (int axis = 0; axis < d; axis++) {
      for (int corner = 0; corner < d; corner++) {
        coordinates[corner] = corners.at(facet, corner, axis);
      }
      Interval side = Interval.of(coordinates);
      double margin = bulge + ROUNDING * side.abs().high();
      box[axis] = side.low() - margin;
      box[d + axis] = side.high() + margin;
    }
    return box;
  }

  /** All facets but some on which a test is zero everywhere, in ascending order. */
  public int[] candidates(ScalarField test) {
    Enclosure enclosure = test.unchecked().enclosure();
    if (enclosure == null) {
      return facets;
    }
    IntArrayList found = new IntArrayList();
    tree().search(box -> !enclosure.over(sides(box)).isZero(), i -> found.add(facets[order[i]]));
    return found.intStream().sorted().toArray();
  }

  private Interval[] sides(double[] box) {
    Interval[] sides = new Interval[3];
    Arrays.setAll(
        sides, x -> x < dimension ? new Interval(box[x], box[dimension + x]) : Interval.of(0));
    return sides;
  }

  private BoxTree tree() {
    if (tree == null) {
      double[] lowCorners = new double[dimension * facets.length];
      for (int i = 0; i < facets.length; i++) {
        System.arraycopy(boxOfFacet.apply(facets[i]), 0, lowCorners, dimension * i, dimension);
      }
      order = HilbertOrder.of(dimension, lowCorners);
      tree = new BoxTree(dimension, facets.length, i -> boxOfFacet.apply(facets[order[i]]));
    }
    return tree;
  }
}
