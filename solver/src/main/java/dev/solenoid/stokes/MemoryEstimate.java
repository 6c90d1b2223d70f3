package dev.solenoid.stokes;

import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.NodalEmbedding;
import dev.solenoid.fault.InputException;
import dev.solenoid.precondition.PreconditionerOptions;
import dev.solenoid.problem.Nonlinearity;
import java.util.Locale;

/**
 * The memory that a solve needs, over all ranks. It errs low, by counting a short solve at a loose
 * tolerance, so that nothing is refused that might fit.
 */
public record MemoryEstimate(double cells, double bytes) {
  private static final int FAST_ITERATIONS = 20;
  private static final int SLOW_ITERATIONS = 25;

  /** The mesh and the continuous levels, for each cell in 2D and in 3D. */
  private static final int[] OTHER_BYTES = {0, 0, 600, 2000};

  /** Walls take their facets and nodes out of the matrices. */
  private static final double FREE_SHARE = 0.85;

  /** At order 2 in 3D, 2.9 was measured. */
  private static final double WITH_INERTIA = 2;

  public static MemoryEstimate of(double cells, int d, Method method, SolverOptions options) {
    Layout layout = Layout.of(d, method);
    double block = layout.blockSize();
    double facets = (d + 1) / 2.0;
    boolean quadratic = options.preconditioner().auxiliary() == PreconditionerOptions.Auxiliary.P2;
    int iterations = Math.min(options.restart(), quadratic ? FAST_ITERATIONS : SLOW_ITERATIONS);
    double matrix = Double.BYTES * d * facets * block * block;
    double scaling = Double.BYTES * facets * block * (block + 1) / 2;
    double divergence = Double.BYTES * layout.pressureModes() * layout.facetUnknowns();
    double embedding =
        Float.BYTES * facets * block * d * NodalEmbedding.nodes(d, quadratic ? 2 : 1).length;
    double vectors =
        (2 * Float.BYTES * iterations + 6 * Double.BYTES)
            * (facets * block + layout.pressureModes());
    return new MemoryEstimate(
        cells,
        cells
            * (FREE_SHARE * (matrix + divergence + embedding)
                + scaling
                + vectors
                + OTHER_BYTES[d]));
  }

  /** The same for a problem that may have inertia. */
  public MemoryEstimate with(Nonlinearity nonlinearity) {
    return new MemoryEstimate(cells, bytes * (nonlinearity.density() > 0 ? WITH_INERTIA : 1));
  }

  /**
   * Refuses a solve that cannot fit.
   *
   * @param share the part of the ranks that are in this JVM
   * @param remedy the keys or flags to lower
   */
  public void requireFit(double share, String remedy) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes * share > heap) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "this run does not fit in memory: its %,.0f cells need at least %s%s, and the heap is %s. Lower %s, use more machines, or raise the heap with JAVA_OPTS=-Xmx<size>.",
              cells,
              size(bytes * share),
              share < 1 ? " in each JVM" : "",
              size((double) heap),
              remedy));
    }
  }

  /** Bytes in words. */
  public static String size(double bytes) {
    return bytes < 1e9
        ? String.format(Locale.ROOT, "%.0f MB", Math.ceil(bytes / 1e6))
        : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
  }
}
