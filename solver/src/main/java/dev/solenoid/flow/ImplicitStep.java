package dev.solenoid.flow;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.assembly.Wind;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equations at the end of a step in time, for a fluid with a density {@code rho}:
 *
 * <pre>
 * rho M (a u + past) + rho c(w; u) + A u + B' p = f,    B u = 0
 * </pre>
 *
 * <p>{@code a u + past} is the backward difference, {@code M} the mass matrix, and {@code w} a
 * given wind. So they are linear, unless the viscosity follows the shear. The matrices have {@code
 * A} and a multiple of {@code M} that is near {@code rho a}. They serve many steps, and GMRES's
 * product adds the convection and the rest of the mass. All methods are collective.
 */
public final class ImplicitStep {
  /**
   * Later steps start from an extrapolation that multiplies this one's error by up to 15, so the
   * residual must fall by more. This holds at the default tolerance, and a lower one lowers it.
   */
  private static final double REDUCTION = 0.03;

  /** Factors leave no divergence, whose pressure would add to that error. */
  private static final double DIRECT_REDUCTION = 0.05;

  /** Few steps go deeper, unless a tolerance asks for that. */
  private static final double USUAL_DEPTH = 1e-3;

  /** Rounding leaves a residual of about this times the solution's length. */
  private static final double ROUNDING = 1e-14;

  /** Below this times that length, a residual that no longer falls is taken for round-off. */
  private static final double NEARLY_ROUNDING = 1e-9;

  /** What one round is asked for at most: of linear equations, and of others. */
  private static final double[] DEEPEST = {1e-5, 1e-2};

  /** A round that leaves more of the residual calls for the matrices of the present flow. */
  private static final double SLOW = 0.3;

  private static final int MOST_ROUNDS = 20;

  /** The matrices' mass serves for good within the first factor, and never beyond the second. */
  private static final double NEAR = 1.3;

  private static final double FAR = 10;

  /** Filling the matrices and multigrid takes as long as so many iterations. */
  private static final double PRICE = 15;

  private final FlowSolver solver;
  private final Spaces spaces;
  private final double density;
  private final Nonlinearity nonlinearity;
  private final Wind wind;
  private final NonlinearResidual residuals;
  private final StepConvection convection;
  private Physics assembled;
  private @Nullable State blowing;
  private double[] work = new double[0];

  /** The iterations that the matrices' other mass has cost since they were filled. */
  private double waste;

  /**
   * What a step is solved for.
   *
   * @param weight {@code a}
   * @param accuracy the residual to reach, over the velocity's length in the matrices' basis
   * @param care a factor on that and on the usual reduction
   */
  public record Task(
      Discretisation problem,
      State wind,
      double weight,
      State past,
      double accuracy,
      double care) {}

  /**
   * How a solve ended.
   *
   * @param history the residual over the solution's length, at first and after each iteration
   * @param error about that of the velocity, over its size
   * @param strain see {@link StepConvection#observe}
   */
  public record Effort(
      boolean converged, List<Double> history, double error, LinearSolver linear, double strain) {
    /** That of a flow which was solved for earlier. */
    public static Effort past(double residual, double error, LinearSolver linear) {
      return new Effort(true, List.of(residual), error, linear, 0);
    }

    public int iterations() {
      return history.size() - 1;
    }
  }

  /**
   * Takes the problem at any time, without mass.
   *
   * @param matrices the physics with the mass of a first step
   */
  public ImplicitStep(FlowSolver solver, Discretisation problem, Physics matrices, double density) {
    this.solver = solver;
    this.density = density;
    spaces = problem.spaces();
    nonlinearity = problem.physics().nonlinearity();
    assembled = matrices;
    wind = new Wind(spaces, problem.problem().boundaries(), true);
    residuals = new NonlinearResidual(problem, wind);
    convection = new StepConvection(problem);
  }

  /** Turns a guess with all bubbles into the solution. */
  public Effort solve(Task task, State flow) {
    task.problem().load().boundary().impose(flow.unknowns().facets());
    Solve solve = new Solve(task, flow);
    boolean converged = solve.run();
    double ratio = ratio(density * task.weight());
    waste += ratio > NEAR ? (solve.history.size() - 1) * (1 - 1 / Math.sqrt(ratio)) : 0;
    LinearSolver kind = solve.linear.kind();
    double strain =
        convection.observe(
            task.wind(), task.weight(), solve.iterate.viscosity(), solve.firstIterations, kind);
    return new Effort(converged, solve.history, solve.error, kind, strain);
  }

  private double ratio(double mass) {
    return Math.max(mass / assembled.mass(), assembled.mass() / mass);
  }

  private Iterate evaluate(Load load, State flow, State velocity, State rate) {
    carry(load, flow, velocity, rate);
    return residuals.evaluate(flow, nonlinearity.density(), load);
  }

  @SuppressWarnings("ReferenceEquality") // A wind does not change while it is one.
  private void carry(Load load, State flow, State velocity, State rate) {
    if (velocity != blowing) {
      wind.blow(velocity, nonlinearity.density());
      blowing = velocity;
    }
    wind.carry(flow, rate, density, load.boundary());
  }

  /**
   * The forces and the dissipation of a flow with all bubbles, under a wind and a rate of change.
   */
  public Solved conclude(
      Discretisation problem, State flow, State velocity, State rate, Effort effort) {
    Physics physics = problem.physics();
    if (nonlinearity.law() == null) {
      carry(problem.load(), flow, velocity, rate);
    } else {
      physics = physics.with(evaluate(problem.load(), flow, velocity, rate).samples(), null);
    }
    Residual cells =
        new Residual(new Discretisation(problem.problem(), physics, problem.load()), wind);
    Balance balance = cells.evaluateWhole(flow, Unknowns.zeros(spaces));
    Convergence convergence =
        new Convergence(
            Convergence.Outcome.CONVERGED,
            effort.history().get(effort.iterations()),
            effort.history(),
            effort.error(),
            balance.massImbalance(),
            List.of(),
            Optional.empty(),
            effort.linear(),
            Optional.empty());
    // Forces that change the flow are no imbalance, so no bound holds for them.
    Accuracy accuracy =
        new Accuracy(
            balance, new double[spaces.parts().count()], problem.load(), Double.POSITIVE_INFINITY);
    return new Solved(
        physics,
        flow.solenoidal(),
        cells.forces(),
        cells.mismatch(),
        accuracy,
        convergence,
        Optional.empty());
  }

  /** The rounds of one solve. Arrays have an entry for each connected part. */
  private final class Solve {
    private final Task task;
    private final State flow;
    private final boolean isLinear = nonlinearity.law() == null;
    private final List<Double> history = new ArrayList<>();
    private Iterate iterate;
    private final State firstResidual;
    private Linearisation linear;
    private double[] first = new double[0];
    private double[] norms = new double[0];
    private double[] velocities = new double[0];
    private double[] lengths = new double[0];
    private double error;

    /** Those that the first round took, down to the usual depth. */
    private int firstIterations;

    /** Whether the matrices' tangent is that of a flow in this solve. */
    private boolean hasOwnTangent;

    Solve(Task task, State flow) {
      this.task = task;
      this.flow = flow;
      iterate = residual();
      firstResidual = iterate.residual();
      double ratio = ratio(density * task.weight());
      boolean isStale = ratio > FAR || (!isLinear && assembled.tangent() == null);
      if (isStale
          || (ratio > NEAR && waste > PRICE + solver.filledFor(assembled).priceOfFactors())) {
        follow();
      }
      linear = solver.filledFor(assembled);
    }

    private Iterate residual() {
      return evaluate(
          task.problem().load(), flow, task.wind(), task.past().plus(task.weight(), flow));
    }

    /** Makes the next matrices those of this step and its present flow. */
    private void follow() {
      Physics.Tangent tangent = null;
      if (!isLinear) {
        Physics.Tangent last = assembled.tangent();
        double[] stresses =
            hasOwnTangent && last != null
                ? assembled.stressesAfter(flow.plus(-1, (State) last.velocities()))
                : new double[0];
        tangent = new Physics.Tangent(iterate.slopes(), flow.toFull(), stresses);
        hasOwnTangent = true;
      }
      assembled = assembled.with(iterate.samples(), tangent).withMass(density * task.weight());
      waste = 0;
    }

    boolean run() {
      measureAnew();
      history.add(PartVectors.relative(norms, lengths));
      for (int round = 0; round < MOST_ROUNDS; round++) {
        double wanted = wantedReduction();
        if (!(wanted < 1)) {
          return !Double.isNaN(wanted);
        }
        double[] before = norms;
        KrylovResult result = correct(Math.max(0.9 * wanted, DEEPEST[isLinear ? 0 : 1]));
        if (round == 0) {
          double digits =
              Math.log(history.get(history.size() - 1) / history.get(0)) / Math.log(USUAL_DEPTH);
          firstIterations = (int) Math.round((history.size() - 1) / Math.max(1, digits));
        }
        if (!result.converged()) {
          return false;
        }
        measureFlow();
        // The recurrence is good for so shallow a solve, and spares a residual.
        if (isLinear && wantedReduction() >= 1) {
          return true;
        }
        iterate = residual();
        norms = measure(iterate.residual());
        if (PartVectors.relative(norms, before) > SLOW && wantedReduction() < 1) {
          if (PartVectors.relative(norms, lengths) < NEARLY_ROUNDING) {
            return true;
          }
          if (!isLinear) {
            follow();
            linear = solver.filledFor(assembled);
            measureAnew();
          }
        }
      }
      return wantedReduction() >= 1;
    }

    private CondensedSystem system() {
      return linear.built().system().condensed();
    }

    private PartVectors vectors() {
      return new PartVectors(system(), spaces.layout().bubbles());
    }

    /** Measures all in the basis of the present matrices. */
    @SuppressWarnings("ReferenceEquality") // The first round has no other residual.
    private void measureAnew() {
      int room = linear.built().system().room();
      work = work.length < room ? Storage.doubles(room) : work;
      measureFlow();
      first = measure(firstResidual);
      norms = iterate.residual() == firstResidual ? first : measure(iterate.residual());
    }

    private double[] measure(State residual) {
      linear.built().basis().scale(residual, work);
      vectors().makeSolvable(work);
      return vectors().norms(work);
    }

    /** Spoils the work vector. */
    private void measureFlow() {
      system().writeVelocity(flow.unknowns(), work);
      velocities = vectors().norms(work);
      system().writePressure(flow.unknowns(), work);
      double[] pressures = vectors().norms(work);
      lengths = new double[pressures.length];
      Arrays.setAll(lengths, part -> Math.hypot(velocities[part], pressures[part]));
      error = norms.length == 0 ? 0 : Math.min(1, PartVectors.relative(norms, velocities));
    }

    private double target(int part) {
      double reduction =
          (linear.kind() == LinearSolver.DIRECT ? DIRECT_REDUCTION : REDUCTION)
              * Math.min(1, solver.options().tolerance() / SolverOptions.DEFAULT.tolerance());
      return Math.max(
          ROUNDING * Math.max(lengths[part], first[part]),
          task.care() * Math.min(reduction * first[part], task.accuracy() * velocities[part]));
    }

    /** NaN if the flow has overflowed. */
    private double wantedReduction() {
      double least = 1;
      for (int part = 0; part < norms.length; part++) {
        least =
            Math.min(
                least,
                norms[part] == 0
                    ? 1
                    : Double.isFinite(norms[part]) ? target(part) / norms[part] : Double.NaN);
      }
      return least;
    }

    /**
     * Corrects the flow for the residual in the work vector, and leaves the norms of the
     * recurrence.
     */
    private KrylovResult correct(double reduction) {
      double[] active = new double[norms.length];
      Arrays.setAll(active, part -> norms[part] > target(part) ? norms[part] : 0);
      vectors().multiply(work, PartVectors.reciprocals(active));
      wind.addMass(density * task.weight() - assembled.mass());
      convection.prepare(linear, task.wind(), task.weight());
      linear.accelerateBy(wind);
      int done = history.size() - 1;
      double start = history.get(done);
      double left = linear.kind() == LinearSolver.DIRECT ? conserveMass(active) : 1;
      KrylovResult result = new KrylovResult(KrylovResult.Stop.REACHED, 0, 1);
      if (!(left <= reduction)) {
        result =
            linear.solve(
                work,
                false,
                reduction / left,
                Math.max(1, solver.options().maxIterations() - done),
                (iteration, relative) -> history.add(start * left * relative));
        add(work, active);
      }
      double share = left * result.residual();
      double[] before = norms;
      norms =
          IntStream.range(0, before.length)
              .mapToDouble(part -> before[part] * (active[part] == 0 ? 1 : share))
              .toArray();
      return result;
    }

    /**
     * Takes the factors' own answer whole. They have the equations of mass exactly, so all later
     * corrections are free of divergence, however early GMRES stops.
     *
     * @return the share of the residual that is left
     */
    private double conserveMass(double[] active) {
      double[] correction = work.clone();
      double[] product = new double[work.length];
      linear.precondition(correction);
      linear.multiply(WorkVector.of(correction), WorkVector.of(product));
      Kernels.get().addScaled(-1, product, 0, work, 0, linear.built().system().unknowns());
      add(correction, active);
      double parts = (double) Arrays.stream(active).filter(norm -> norm > 0).count();
      double left = Math.sqrt(Arrays.stream(vectors().dots(work, work)).sum() / parts);
      history.add(history.get(history.size() - 1) * left);
      return left;
    }

    private void add(double[] correction, double[] active) {
      State step = State.full(spaces);
      vectors().multiply(correction, active);
      linear.built().basis().unscale(WorkVector.of(correction), step);
      flow.add(1, step);
    }
  }
}
