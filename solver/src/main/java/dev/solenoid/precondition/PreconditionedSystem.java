package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.FullBasis;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.assembly.Wind;
import dev.solenoid.direct.UpperRows;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Scheme;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.JacobiSmoother;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.multigrid.Patch;
import dev.solenoid.multigrid.PatchSmoother;
import dev.solenoid.multigrid.Smoother;
import dev.solenoid.precondition.PreconditionerOptions.Auxiliary;
import dev.solenoid.precondition.PreconditionerOptions.Combine;
import dev.solenoid.precondition.PreconditionerOptions.Pressure;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A linear system with its preconditioner. They are filled together, because the auxiliary space
 * needs the cell matrices while they exist. New coefficients go into the same memory; only the
 * algebraic levels, which follow the coefficients, are made anew.
 */
public final class PreconditionedSystem {
  /**
   * A stiff body in a soft fluid moves this many times more than its strain suggests, for a given
   * contrast times the squared cells across. Beyond it the strain is lost in single precision.
   */
  private static final double MOST_FOR_SINGLE = 3e8;

  /**
   * An interior penalty makes a flat cell stiffer than its neighbours by the cube of its flatness.
   * Beyond this flatness, rounding the cell's entries to single precision starts to hide those of
   * the neighbours.
   */
  private static final double FLATTEST_FOR_SINGLE = 100;

  /**
   * It saves half an iteration in twenty. Over the paper's linear space, the sweeps are the
   * paper's.
   */
  private static final double OVER_RELAXATION = 1.15;

  private final Spaces spaces;
  private final PreconditionerOptions options;
  private final Precision precision;
  private final LinearSystem system;
  private final FullBasis basis;
  private final boolean nonlinear;
  private @Nullable AuxiliarySpace auxiliary;

  private @Nullable List<Cluster> foundClusters;
  private @Nullable Operator preconditioner;
  private @Nullable DarcyBlock darcy;
  private String description = "";

  // Only for a nonlinear problem.

  private @Nullable ViscousParts parts;
  private @Nullable ConvectedPreconditioner convected;

  /** Lays out the memory for a linear problem. Collective. */
  public PreconditionedSystem(Spaces spaces, PreconditionerOptions options, Precision precision) {
    this(spaces, options, precision, false);
  }

  /** A nonlinear problem's system keeps the bubbles, whatever the options say. Collective. */
  public PreconditionedSystem(
      Spaces spaces, PreconditionerOptions options, Precision precision, boolean nonlinear) {
    this.spaces = spaces;
    this.options = options;
    this.precision = precision;
    // At order 1 there are no bubbles, so the two systems are one.
    boolean keepBubbles = (nonlinear || !options.condense()) && spaces.layout().bubbles() > 0;
    this.nonlinear = nonlinear;
    system = keepBubbles ? new FullSystem(spaces) : new CondensedSystem(spaces);
    basis = new FullBasis(system);
  }

  /** The precision that a preconditioner needs. Collective. */
  public static Precision precisionFor(Physics physics) {
    DistributedMesh mesh = physics.spaces().mesh();
    double acrossSquared = Math.pow((double) mesh.globalCellCount(), 2.0 / mesh.dimension());
    double strain = acrossSquared / MOST_FOR_SINGLE;
    double penalty =
        physics.spaces().method().scheme() == Scheme.HDG
            ? Math.pow(greatestFlatness(mesh) / FLATTEST_FOR_SINGLE, 3)
            : 0;
    return physics.contrast() * Math.max(strain, penalty) > 1 ? Precision.DOUBLE : Precision.SINGLE;
  }

  /** Collective. */
  private static double greatestFlatness(DistributedMesh mesh) {
    int d = mesh.dimension();
    double[] corners = new double[d * (d + 1)];
    double greatest = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      mesh.cellCorners(cell, corners);
      for (int corner = 0; corner <= d; corner++) {
        greatest = Math.max(greatest, CellShape.flatness(d, corners, corner));
      }
    }
    return mesh.communicator().max(greatest);
  }

  /** Fills in the matrix, for a caller that has a preconditioner of its own. Collective. */
  public void assembleMatrix(Physics physics) {
    dropPreconditioner();
    system.assemble(physics, basis);
  }

  /** Lets go of the preconditioner's memory. Not collective. */
  public void dropPreconditioner() {
    forget();
    auxiliary = null;
    convected = null;
  }

  private void forget() {
    preconditioner = null;
    darcy = null;
    parts = null;
  }

  private AuxiliarySpace auxiliary() {
    if (auxiliary == null) {
      auxiliary =
          new AuxiliarySpace(
              spaces,
              options.auxiliary() == Auxiliary.P1 ? 1 : 2,
              system instanceof FullSystem && (!nonlinear || isAdditive()),
              precision);
    }
    return auxiliary;
  }

  /** Fills in the numbers. Collective. */
  public void assemble(Physics physics) {
    forget();
    AuxiliarySpace continuous = auxiliary();
    system.assemble(
        physics,
        (cell, geometry, matrices) -> {
          continuous.cell(cell, geometry, matrices);
          basis.cell(cell, geometry, matrices);
        });
    CondensedSystem condensed = system.condensed();
    AuxiliarySpace.Correction correction = continuous.finish(condensed.velocityScaling());
    LocalMatrix velocity = condensed.localVelocity();
    List<Cluster> clusters = clusters(velocity);
    long clusterCount = spaces.mesh().communicator().sum((long) clusters.size());
    // The saddle point factors go first: they need the larger workspace.
    UpperRows workspace = new UpperRows(spaces.layout().blockSize());
    Operator cellSchur = new LocalSchur(condensed, velocity, clusters, workspace, precision);
    Smoother smoother = newSmoother(velocity, clusters, workspace, clusterCount > 0);
    Operator cycle = new Cycle(smoother, correction.embedding(), correction.solver());
    int pressures = condensed.pressureUnknowns();
    Operator local = new OutletSchur(condensed, cellSchur, cycle, precision);
    darcy =
        options.pressure() == Pressure.DARCY
            ? new DarcyBlock(condensed, physics, local, clusters, precision)
            : null;
    if (nonlinear && darcy != null) {
      parts =
          new ViscousParts(
              physics,
              condensed.velocityScaling(),
              correction,
              clusters.stream().map(Cluster::facets).toList(),
              darcy);
    }
    Operator schurInverse = darcy == null ? local : darcy;
    description = describe(clusterCount) + "; " + correction.multigrid().describe();
    if (system instanceof FullSystem full) {
      Operator overlapping =
          isAdditive()
              ? new OverlappingCycle(
                  spaces, correction, Objects.requireNonNull(correction.bubbles()), precision)
              : OverlappingCycle.multiplicative(
                  cycle, condensed.velocityUnknowns(), full.bubbleUnknowns());
      preconditioner =
          new FullPreconditioner(full, options.saddle(), overlapping, schurInverse, precision);
    } else {
      PressureCoupling coupling = DivergenceCoupling.of(condensed, precision);
      preconditioner =
          new SaddlePreconditioner(
              options.saddle(), cycle, schurInverse, coupling, pressures, precision);
    }
  }

  /** They follow from the matrix's pattern, which no coefficient changes. */
  private List<Cluster> clusters(LocalMatrix velocity) {
    if (foundClusters == null) {
      foundClusters = options.hasClusters() ? Cluster.find(spaces, velocity) : List.of();
    }
    return foundClusters;
  }

  private Smoother newSmoother(
      LocalMatrix velocity, List<Cluster> clusters, UpperRows workspace, boolean onAnyRank) {
    if (isAdditive()) {
      return new JacobiSmoother(system.condensed().velocityUnknowns(), precision);
    }
    double relaxation = options.auxiliary() == Auxiliary.P2 ? OVER_RELAXATION : 1;
    L1Smoother sweeps =
        new L1Smoother(velocity.whole(), precision, options.smoothingSteps(), relaxation);
    List<Patch> patches = clusters.stream().map(Cluster::facets).toList();
    return onAnyRank ? new PatchSmoother(sweeps, velocity, patches, workspace, precision) : sweeps;
  }

  /**
   * The preconditioner for this system with a wind's convection added. It lasts until the next call
   * or assembly. Collective.
   */
  public Operator convectedBy(Wind wind) {
    ViscousParts viscous = Objects.requireNonNull(parts, "the system is not assembled for inertia");
    if (convected == null) {
      convected =
          new ConvectedPreconditioner(
              system, auxiliary(), viscous, options.smoothingSteps(), precision);
    }
    convected.fill(viscous, basis(), wind);
    return convected;
  }

  public FullBasis basis() {
    return basis;
  }

  public LinearSystem system() {
    return system;
  }

  /** Takes a vector of either precision to one of {@link #precision}. Collective. */
  public void precondition(WorkVector b, WorkVector x) {
    Objects.requireNonNull(preconditioner, "the system is not assembled").apply(b, x);
  }

  /**
   * Pressure unknowns that take up the pressures on the open boundaries, if the preconditioner
   * knows of any. Collective.
   */
  public Optional<double[]> firstPressures(Load load) {
    return darcy == null ? Optional.empty() : darcy.lift(load.boundary());
  }

  public Precision precision() {
    return precision;
  }

  /** The preconditioner as built, in one line. */
  public String description() {
    return description;
  }

  private boolean isAdditive() {
    return options.combine() == Combine.ADDITIVE;
  }

  private String describe(long clusters) {
    String smoothing =
        isAdditive()
            ? "additive"
            : options.smoothingSteps() + " smoothing steps, " + clusters + " clusters";
    String blocks = options.saddle() + ", " + options.pressure() + " pressure, ";
    return (system instanceof FullSystem ? "full system, " : "")
        + blocks.toLowerCase(Locale.ROOT)
        + smoothing
        + ", "
        + options.auxiliary()
        + (precision == Precision.DOUBLE ? ", double precision" : "");
  }
}
