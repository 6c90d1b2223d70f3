package dev.solenoid.mesh;

import dev.solenoid.fault.Wording;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes a whole mesh's curvature ready for a solve: smooth where asked, and nowhere inside out. */
public final class Curving {
  /** The surface that vertices and normals give is no more accurate than a cubic. */
  private static final int SMOOTH_DEGREE = 3;

  /** The least {@code J} of a sound cell. It leaves room for dips between the samples. */
  private static final double LEAST_JACOBIAN = 0.05;

  private static final double LEAST_GROWTH = 0.02;
  private static final double SHRINK = 0.75;

  /** A bend that has been shrunk so often is removed. */
  private static final int MOST_SHRINKS = 8;

  /** Deeper children are nearly straight. */
  private static final int MOST_TRIED_REFINEMENTS = 3;

  /** Children are tried only in a cell with a shift of this share of its extent that way. */
  private static final double STRONG = 0.1;

  private final Mesh mesh;
  private final int refinements;
  private final Jacobians jacobians;

  private Curving(Mesh mesh, int refinements) {
    this.mesh = mesh;
    this.refinements = Math.min(refinements, MOST_TRIED_REFINEMENTS);
    jacobians = new Jacobians(mesh, mesh.curvature().shape());
  }

  /**
   * The mesh to solve on. Sound cells of a file stay as they are, unless they are smoothed.
   *
   * @param smooth exterior facets that stand for a smooth surface
   * @param refinements how many will follow; the children must be sound too
   */
  public static Mesh of(Mesh given, BitSet smooth, int refinements) {
    Mesh mesh = smooth.isEmpty() ? given : smoothed(given, smooth);
    return mesh.curvature().isNone() ? mesh : new Curving(mesh, refinements).repaired();
  }

  private static Mesh smoothed(Mesh given, BitSet smooth) {
    Bends bends = Bends.of(given, SMOOTH_DEGREE);
    BitSet bent = SmoothSurface.bend(given, smooth, bends);
    if (bent.isEmpty()) {
      return given;
    }
    ThinLayers.carry(given.withCurvature(bends.curvature()), bent, bends);
    return given.withCurvature(bends.curvature());
  }

  private Mesh repaired() {
    int[] unsound = unsound(mesh.curvature());
    if (unsound.length == 0) {
      return mesh;
    }
    Bends bends = Bends.of(mesh, 1);
    BitSet all = new BitSet();
    all.set(0, mesh.facetCount());
    ThinLayers.carry(mesh, all, bends);
    int[] left = unsound(bends.curvature());
    return left.length < unsound.length
        ? straightened(bends, left)
        : straightened(Bends.of(mesh, 1), unsound);
  }

  private int[] unsound(Curvature curvature) {
    return IntStream.range(0, mesh.cellCount())
        .filter(cell -> !isSound(cell, curvature.shifts(cell)))
        .toArray();
  }

  /** Ends, since each round shrinks a bend, and a cell without any is sound. */
  private Mesh straightened(Bends bends, int[] first) {
    BitSet changed = new BitSet();
    Int2IntOpenHashMap shrinks = new Int2IntOpenHashMap();
    int[] parts = bends.parts();
    int[] unsound = first;
    while (unsound.length > 0) {
      BitSet ids = new BitSet();
      for (int cell : unsound) {
        changed.set(cell);
        Arrays.stream(parts).forEach(part -> ids.set(bends.id(cell, part)));
      }
      ids.stream().forEach(id -> bends.scale(id, shrinks.addTo(id, 1) < MOST_SHRINKS ? SHRINK : 0));
      unsound =
          IntStream.range(0, mesh.cellCount())
              .filter(cell -> Arrays.stream(parts).anyMatch(part -> ids.get(bends.id(cell, part))))
              .filter(cell -> !isSound(cell, bends.shifts(cell)))
              .toArray();
    }
    Mesh result = mesh.withCurvature(bends.curvature());
    if (changed.isEmpty()) {
      return result;
    }
    double[] centre = new double[mesh.dimension()];
    Arrays.setAll(centre, axis -> mesh.cellCentre(first[0], axis));
    return result.withNote(
        "Curving would turn "
            + Wording.count(changed.cardinality(), "cell")
            + " inside out, or nearly, such as the one at "
            + Wording.point(mesh.dimension(), centre)
            + ". Each is straightened as far as needed, so the shape is less accurate there."
            + " Shorter cells along the wall help.");
  }

  private boolean isSound(int cell, double @Nullable [] shifts) {
    if (shifts == null) {
      return true;
    }
    int d = mesh.dimension();
    double[] corners = mesh.cellCorners(cell, new double[d * (d + 1)]);
    double share = largestShare(corners, shifts);
    if (jacobians.isSurelyPositive(share)) {
      return true;
    }
    if (!Arrays.stream(jacobians.of(cell, shifts)).allMatch(j -> j > LEAST_JACOBIAN)) {
      return false;
    }
    if (refinements == 0 || share < STRONG) {
      return true;
    }
    Mesh family =
        Mesh.adopt(d, corners, Simplices.identity(d + 1))
            .withCurvature(new Curvature(mesh.curvature().shape(), new double[][] {shifts}));
    for (int level = 0; level < refinements; level++) {
      Refinement refinement = new Refinement(family);
      if (!(refinement.leastGrowth() > LEAST_GROWTH)) {
        return false;
      }
      family = refinement.mesh();
    }
    return true;
  }

  /** The largest shift, in the cell's reference coordinates. */
  private double largestShare(double[] corners, double[] shifts) {
    int d = mesh.dimension();
    double[][] inverse = new double[d][];
    for (int x = 0; x < d; x++) {
      double[] axis = new double[d];
      axis[x] = 1;
      inverse[x] = CellShape.alongEdges(d, corners, axis);
    }
    double largest = 0;
    for (int i = 0; i < shifts.length; i++) {
      double share = 0;
      for (int x = 0; x < d; x++) {
        share += inverse[x][i % d] * shifts[i - i % d + x];
      }
      largest = Math.max(largest, Math.abs(share));
    }
    return largest;
  }
}
