package dev.solenoid.flow;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Convection;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.NodalEmbedding;
import dev.solenoid.element.Stepping;
import dev.solenoid.fault.InputException;
import dev.solenoid.precondition.ClusterBlocks;
import dev.solenoid.precondition.PreconditionerOptions;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The heap that a solve needs, from the sizes of its large arrays. It errs low, by counting a short
 * solve, so that nothing is refused that might fit.
 *
 * @param cells those of the whole mesh, for the message
 */
public record MemoryEstimate(double cells, double bytes) {
  /** Few solves gain a digit in fewer iterations. */
  private static final double ITERATIONS_PER_DIGIT = 2.3;

  /** A step of a nonlinear solve gains two digits, whatever the tolerance. */
  private static final double ITERATIONS_PER_STEP = 8;

  /** Vectors in double precision beside those of GMRES: for a linear problem, and for another. */
  private static final int[] WORK_VECTORS = {6, 10};

  // For each cell in 2D and in 3D: the mesh and the continuous levels, and those with convection.
  private static final int[] OTHER_BYTES = {0, 0, 600, 1700};
  private static final int[] CONVECTED_BYTES = {0, 0, 1500, 3700};

  /** Until the walls are known: the share of a cell's facets that they leave free, at the least. */
  private static final double LEAST_FREE = 0.75;

  /** No clusters make a solve so many times as large. */
  private static final int MOST_FOR_CLUSTERS = 12;

  /** The flows that a step in time holds beside the work vectors, with the one that it finds. */
  private static final int LEVELS = 5;

  /**
   * What a problem has beyond Stokes flow.
   *
   * @param inertia that of a steady flow
   * @param mass whether it has inertia in time
   */
  public record Terms(boolean inertia, boolean shearLaw, boolean mass) {
    public static final Terms NONE = new Terms(false, false, false);

    // A record's own methods are linked at their first call, which costs a tiny case a twentieth of
    // its time.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Terms terms
          && inertia == terms.inertia
          && shearLaw == terms.shearLaw
          && mass == terms.mass;
    }

    @Override
    public int hashCode() {
      return (inertia ? 1 : 0) + (shearLaw ? 2 : 0) + (mass ? 4 : 0);
    }

    static Terms of(Physics physics) {
      boolean mass = physics.mass() > 0;
      return new Terms(
          !mass && physics.nonlinearity().density() > 0,
          physics.nonlinearity().law() != null,
          mass);
    }
  }

  /**
   * The counts that the arrays' sizes follow.
   *
   * @param sides the pairs of a cell and one of its free facets
   * @param couplings the pairs of free facets of one cell
   * @param wind the numbers that the cells keep of their wind
   */
  private record Census(
      double cells,
      double facets,
      double freeFacets,
      double sides,
      double couplings,
      double wind,
      ClusterBlocks clusters) {}

  /** For all ranks together, before the mesh is known well enough for more than its size. */
  public static MemoryEstimate of(
      double cells, int d, Method method, SolverOptions options, Terms terms) {
    double free = LEAST_FREE * (d + 1);
    Census census =
        new Census(
            cells,
            cells * (d + 1) / 2,
            cells * (free - (d + 1) / 2.0),
            cells * free,
            cells * free * (free - 1) / 2,
            0,
            ClusterBlocks.NONE);
    return new MemoryEstimate(cells, bytes(census, Layout.of(d, method), options, terms));
  }

  /** For this rank, with its walls, curved cells and clusters. Not collective. */
  public static MemoryEstimate of(Physics physics, SolverOptions options) {
    return of(physics, options, ClusterBlocks.of(physics.spaces(), options.preconditioner()));
  }

  /**
   * The same if that could exceed the heap, and else less, since the clusters take time to count.
   *
   * @param ranks how many share this JVM
   */
  public static MemoryEstimate ofWhatMatters(Physics physics, SolverOptions options, long ranks) {
    MemoryEstimate plain = of(physics, options, ClusterBlocks.NONE);
    return MOST_FOR_CLUSTERS * plain.bytes * (double) ranks < heap() ? plain : of(physics, options);
  }

  /** This rank's bytes without any preconditioner. Not collective. */
  static double ofEquations(Physics physics, SolverOptions options) {
    return ofEquations(
            census(physics, ClusterBlocks.NONE),
            physics.spaces().layout(),
            options,
            Terms.of(physics))
        + physics.bytesAtPoints();
  }

  private static MemoryEstimate of(Physics physics, SolverOptions options, ClusterBlocks clusters) {
    Spaces spaces = physics.spaces();
    return new MemoryEstimate(
        (double) spaces.mesh().globalCellCount(),
        bytes(census(physics, clusters), spaces.layout(), options, Terms.of(physics))
            + physics.bytesAtPoints());
  }

  private static Census census(Physics physics, ClusterBlocks clusters) {
    Spaces spaces = physics.spaces();
    DistributedMesh mesh = spaces.mesh();
    Terms terms = Terms.of(physics);
    double sides = 0;
    double couplings = 0;
    int curved = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int free = 0;
      for (int f = 0; f <= mesh.dimension(); f++) {
        free += spaces.isFixed(mesh.cellFacet(cell, f)) ? 0 : 1;
      }
      sides += free;
      couplings += free * (free - 1) / 2.0;
      curved += mesh.curvature().isCurved(cell) ? 1 : 0;
    }
    int facets = mesh.facets().ownedCount();
    return new Census(
        mesh.cellCount(),
        facets,
        (double) IntStream.range(0, facets).filter(facet -> !spaces.isFixed(facet)).count(),
        sides,
        couplings,
        terms.inertia() || terms.mass() ? wind(spaces, curved, terms.mass()) : 0,
        clusters);
  }

  private static double wind(Spaces spaces, int curved, boolean inTime) {
    Convection form =
        new Convection(
            spaces.reference(),
            spaces.mesh().curvature().shape(),
            inTime ? Stepping.IN_TIME : Stepping.NONE);
    double cells = spaces.mesh().cellCount();
    return curved * form.newBatch(true).doublesPerCell()
        + (cells - curved) * form.newBatch(false).doublesPerCell()
        + cells * spaces.layout().unknowns();
  }

  private static double bytes(Census census, Layout layout, SolverOptions options, Terms terms) {
    return ofEquations(census, layout, options, terms)
        + viscous(census, layout, options.preconditioner())
        + (terms.inertia() ? convected(census, layout) : 0);
  }

  private static double ofEquations(
      Census census, Layout layout, SolverOptions options, Terms terms) {
    boolean nonlinear = !terms.equals(Terms.NONE);
    int bubbles = nonlinear || !options.preconditioner().condense() ? layout.bubbles() : 0;
    double unknowns =
        census.facets() * layout.blockSize() + census.cells() * (layout.pressureModes() + bubbles);
    double iterations =
        Math.min(
            Math.min(options.restart(), options.maxIterations()),
            nonlinear
                ? ITERATIONS_PER_STEP
                : -ITERATIONS_PER_DIGIT * Math.log10(options.tolerance()));
    double vectors =
        2 * Float.BYTES * iterations
            + Double.BYTES * (WORK_VECTORS[nonlinear ? 1 : 0] + (terms.mass() ? LEVELS : 0));
    double size = layout.blockSize();
    double matrix = census.couplings() * size * size;
    double scaling = census.facets() * size * (size + 1) / 2;
    double divergence = census.sides() * size * layout.pressureModes();
    double ofBubbles =
        bubbles * (census.sides() * size + census.cells() * (layout.pressureModes() + bubbles));
    return Double.BYTES * (matrix + scaling + divergence + ofBubbles + census.wind())
        + vectors * unknowns;
  }

  private static double viscous(Census census, Layout layout, PreconditionerOptions options) {
    int d = layout.dimension();
    double size = layout.blockSize();
    int degree = options.auxiliary() == PreconditionerOptions.Auxiliary.P2 ? 2 : 1;
    double embedding = census.freeFacets() * size * d * NodalEmbedding.nodes(d, degree).length;
    ClusterBlocks clusters = census.clusters();
    double factors = (double) (clusters.rows() + clusters.fill() + clusters.saddle()) * size * size;
    return Float.BYTES * (embedding + factors) + census.cells() * OTHER_BYTES[d];
  }

  private static double convected(Census census, Layout layout) {
    double size = layout.blockSize();
    double bubbles = layout.bubbles();
    ClusterBlocks clusters = census.clusters();
    double blocks =
        2 * (census.freeFacets() + census.couplings())
            + (double) (clusters.rows() + 2 * clusters.fill());
    double ofBubbles = bubbles * (2 * census.sides() * size + census.cells() * bubbles);
    double workspace = 2 * (double) clusters.largest() * size * size;
    return Float.BYTES * (blocks * size * size + ofBubbles)
        + Double.BYTES * workspace
        + census.cells() * CONVECTED_BYTES[layout.dimension()];
  }

  /** The same mesh with another need, such as that of several ranks. */
  public MemoryEstimate withBytes(double newBytes) {
    return new MemoryEstimate(cells, newBytes);
  }

  /**
   * Refuses a solve that cannot fit in this JVM.
   *
   * @param alone whether there are no other JVMs
   * @param remedy the keys or flags to lower
   */
  public void requireFit(boolean alone, String remedy) {
    if (bytes > heap()) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "this run does not fit in memory: its %,.0f cells need at least %s%s, and the heap is %s. Lower %s, use more machines, or raise the heap with JAVA_OPTS=-Xmx<size>.",
              cells,
              size(bytes),
              alone ? "" : " in each JVM",
              size(heap()),
              remedy));
    }
  }

  /** The most that this JVM can have. */
  public static double heap() {
    return (double) Runtime.getRuntime().maxMemory();
  }

  /** Bytes in words. */
  public static String size(double bytes) {
    return bytes < 1e9
        ? String.format(Locale.ROOT, "%.0f MB", Math.ceil(bytes / 1e6))
        : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
  }
}
