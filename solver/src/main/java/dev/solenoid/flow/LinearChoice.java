package dev.solenoid.flow;

import dev.solenoid.assembly.FullBasis;
import dev.solenoid.direct.Dissection;
import dev.solenoid.direct.Effort;
import dev.solenoid.fault.InputException;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.precondition.Factorisation;
import dev.solenoid.precondition.SaddlePattern;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between multigrid and a factorisation. It predicts their times from counts, at the speeds
 * of a typical core, and never looks at a clock, so that results repeat. All methods are
 * collective.
 */
public final class LinearChoice {
  /** The estimates of memory err low, and a study may keep other things meanwhile. */
  private static final double HEAP_SHARE = 0.5;

  private static final double SPARE_SHARE = 0.1;
  private static final double WORTH_COLLECTING = 1e9;

  /** Beyond so many ranks, the teams' messages outweigh what a factorisation could save. */
  private static final int MOST_RANKS = 256;

  // Nanoseconds: for a flop of the factorisation, and to write and to read an entry of the factors.
  private static final double FLOP = 0.04;
  private static final double WRITE = 8;
  private static final double READ = 0.7;

  // For each cell of n unknowns, over n^1.2 as measured: the operator's product, and multigrid's
  // cycle.
  private static final double GROWTH = 1.2;
  private static final double PRODUCT = 55;
  private static final double CYCLE = 65;

  // Over n^2: to form a cell's matrix, and to fill multigrid with it.
  private static final double FORM = 35;
  private static final double FILL = 60;

  /**
   * A nonlinear solve makes a preconditioner for its Stokes flow, and one for about so many digits.
   */
  private static final double DIGITS_PER_PRECONDITIONER = 4;

  /** Iterations for a digit: with the factors, and with multigrid at the least. */
  private static final double DIRECT_PACE = 2.5;

  private static final double BEST_PACE = 8;

  /** A step in time gains about so many digits, and so many steps share a preconditioner. */
  private static final double DIGITS_PER_STEP = 2;

  private static final double STEPS_PER_PRECONDITIONER = 25;

  /** A digit takes multigrid one more iteration for so much of the Reynolds number. */
  private static final double REYNOLDS_PER_ITERATION = 50;

  /**
   * Multigrid's set-up is spent by the time that its pace shows, so that must be so much too slow.
   */
  private static final double RELUCTANCE = 2;

  /** Multigrid has stalled if it takes so many iterations, at more than this pace. */
  private static final int STALL = 100;

  private static final double STALLED_PACE = 20;

  /**
   * Beyond this pace, multigrid with convection gets the help of exact solves on subdomains of so
   * many cells.
   */
  private static final double SLOW_PACE = 20;

  private static final int SUBDOMAIN = 512;

  /** Those may fill more of the heap, since they spare GMRES as many vectors. */
  private static final double SUBDOMAINS_SHARE = 0.65;

  private final Spaces spaces;
  private final SolverOptions options;
  private final Communicator communicator;
  private @Nullable SharedHeap heap;
  private @Nullable Analysis analysis;
  private @Nullable Ordering ordering;
  private boolean hasNoRoomForSubdomains;

  /**
   * What a problem would get.
   *
   * @param first what its solve starts with
   * @param mayTurn whether it could turn to a factorisation later
   * @param bytes what this JVM needs with the factors; zero if that is not known
   */
  public record Plan(LinearSolver first, boolean mayTurn, double bytes) {}

  private record Ordering(SaddlePattern pattern, Dissection order) {}

  /**
   * The slowest rank's nanoseconds, and the memory.
   *
   * @param share of the heap, in the fullest JVM
   */
  private record Analysis(
      double factoring, double reading, double filling, double passes, double bytes, double share) {
    double directIteration() {
      return PRODUCT * passes + reading;
    }

    double iteration() {
      return (PRODUCT + CYCLE) * passes;
    }
  }

  /** Not collective. */
  LinearChoice(Spaces spaces, SolverOptions options) {
    this.spaces = spaces;
    this.options = options;
    communicator = spaces.mesh().communicator();
  }

  /** The bytes that this rank has to spare, whichever is chosen. */
  double spareBytes(Physics physics) {
    double iterative =
        heap().total(MemoryEstimate.ofWhatMatters(physics, options, heap().ranks()).bytes());
    double direct =
        startsDirect(physics) || (physics.keepsBubbles() && isPossible(physics)) ? bytes() : 0;
    double spare = HEAP_SHARE * MemoryEstimate.heap() - Math.max(iterative, direct);
    return Math.max(0, Math.min(spare, SPARE_SHARE * MemoryEstimate.heap())) / heap().ranks();
  }

  private SharedHeap heap() {
    if (heap == null) {
      heap = new SharedHeap(communicator);
    }
    return heap;
  }

  Plan plan(Physics physics) {
    if (startsDirect(physics)) {
      return new Plan(LinearSolver.DIRECT, false, bytes());
    }
    boolean mayTurn = physics.keepsBubbles() && isPossible(physics);
    return new Plan(LinearSolver.ITERATIVE, mayTurn, bytes());
  }

  /** Refuses factors that are asked for, but cannot fit. */
  boolean startsDirect(Physics physics) {
    if (options.linear() != LinearSolver.DIRECT) {
      return physics.keepsBubbles() && paysAt(physics, 0);
    }
    if (analyse(physics).share() > 1) {
      throw new InputException(
          "solver.linear = \"direct\" does not fit in memory: this run needs %s, and the heap is %s. Use \"auto\", lower refine or method.order, use more machines, or raise the heap with JAVA_OPTS=-Xmx<size>."
              .formatted(
                  (analyse(physics).reading() > 0
                          ? "at least %s with its factors"
                          : "far more than %s, since its factors are not counted yet")
                      .replace(
                          "%s",
                          MemoryEstimate.size(analyse(physics).share() * MemoryEstimate.heap())),
                  MemoryEstimate.size(MemoryEstimate.heap())));
    }
    return true;
  }

  /** Whether factors are the quicker for a nonlinear solve at a {@link ReynoldsNumber}. */
  boolean paysAt(Physics physics, double reynolds) {
    return paysAtPace(physics, BEST_PACE + reynolds / REYNOLDS_PER_ITERATION);
  }

  private boolean paysAtPace(Physics physics, double pace) {
    if (!isPossible(physics)) {
      return false;
    }
    Analysis costs = analyse(physics);
    boolean inTime = physics.mass() > 0;
    double digits = inTime ? DIGITS_PER_STEP : 1 - Math.log10(options.tolerance());
    double made = inTime ? 1 / STEPS_PER_PRECONDITIONER : 1 + digits / DIGITS_PER_PRECONDITIONER;
    return made * costs.factoring() + digits * DIRECT_PACE * costs.directIteration()
        < made * costs.filling() + digits * pace * costs.iteration();
  }

  /**
   * Whether to give up multigrid in the midst of a linear solve.
   *
   * @param gained the digits of so many iterations
   * @param missing those that are still wanted
   * @param allowed how many more iterations there may be
   */
  boolean paysAfter(Physics physics, int iterations, double gained, double missing, int allowed) {
    double pace = iterations / Math.max(1, gained);
    if (physics.keepsBubbles() && missing > 0 && paysAtPace(physics, pace / RELUCTANCE)) {
      return true;
    }
    if (iterations < STALL || pace < STALLED_PACE || missing <= 0 || !isPossible(physics)) {
      return false;
    }
    double more = iterations / Math.max(gained, Double.MIN_NORMAL) * missing;
    return more > allowed || more * analyse(physics).iteration() > analyse(physics).factoring();
  }

  private boolean isPossible(Physics physics) {
    return options.linear() == LinearSolver.AUTO
        && !options.preconditioner().isPapers()
        && communicator.size() <= MOST_RANKS
        && analyse(physics).share() <= HEAP_SHARE;
  }

  private Analysis analyse(Physics physics) {
    if (analysis == null) {

      double equations = MemoryEstimate.ofEquations(physics, options);

      // The factors are larger than the equations, so a mesh that fills the heap is not dissected.
      double least = heap().total(2 * equations);
      double limit = options.linear() == LinearSolver.AUTO ? HEAP_SHARE : 1;
      Effort effort =
          communicator.max(least / MemoryEstimate.heap()) > limit
              ? new Effort(0, 0, equations)
              : ordering().order().effort();
      analysis = costsOf(effort, heap().total(equations + effort.bytes()));
      ordering = analysis.share() > limit ? null : ordering;
    }
    return analysis;
  }

  private Analysis costsOf(Effort effort, double bytes) {
    double cells = (double) communicator.max((long) spaces.mesh().cellCount());
    double squares = cells * Math.pow(spaces.layout().unknowns(), 2);
    return new Analysis(
        FORM * squares + communicator.max(FLOP * effort.flops() + WRITE * effort.entries()),
        communicator.max(READ * effort.entries()),
        FILL * squares,
        cells * Math.pow(spaces.layout().unknowns(), GROWTH),
        bytes,
        communicator.max(bytes / MemoryEstimate.heap()));
  }

  private Ordering ordering() {
    if (ordering == null) {
      SaddlePattern pattern = SaddlePattern.whole(spaces);
      ordering = new Ordering(pattern, pattern.dissect());
    }
    return ordering;
  }

  /** Takes the memory of the whole mesh's factors. */
  Factors layOut(Physics physics, FullBasis basis) {
    Analysis costs = analyse(physics);
    if (communicator.max(costs.bytes()) > WORTH_COLLECTING) {
      // The factors can then take the very pages that multigrid has left.
      communicator.barrier();
      if (heap().isFirst()) {
        System.gc();
      }
      communicator.barrier();
    }
    return new Factors(
        new Factorisation(spaces, ordering().pattern(), ordering().order(), basis),
        costs.factoring() / costs.directIteration(),
        physics);
  }

  /**
   * Factors on subdomains of the mesh, if multigrid is so slow that it needs their help, and they
   * fit.
   */
  Optional<Factors> subdomainsAfter(
      Physics physics, FullBasis basis, int iterations, double gained) {
    if (hasNoRoomForSubdomains || iterations <= SLOW_PACE * Math.max(1, gained)) {
      return Optional.empty();
    }
    SaddlePattern pattern = SaddlePattern.inSubdomains(spaces, SUBDOMAIN);
    Dissection order = pattern.dissect();
    double bytes =
        heap().total(MemoryEstimate.of(physics, options).bytes() + order.effort().bytes());
    hasNoRoomForSubdomains = communicator.max(bytes / MemoryEstimate.heap()) > SUBDOMAINS_SHARE;
    if (hasNoRoomForSubdomains) {
      return Optional.empty();
    }
    Analysis costs = costsOf(order.effort(), bytes);
    return Optional.of(
        new Factors(
            new Factorisation(spaces, pattern, order, basis),
            costs.factoring() / (costs.iteration() + costs.directIteration()),
            physics));
  }

  /** What this JVM needs with the factors, or zero if that is not known. Not collective. */
  double bytes() {
    return analysis == null ? 0 : analysis.bytes();
  }
}
