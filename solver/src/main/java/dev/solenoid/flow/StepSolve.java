package dev.solenoid.flow;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The rounds of one {@link ImplicitStep}'s solve. Arrays have an entry for each connected part. All
 * methods are collective.
 */
final class StepSolve {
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

  private final StepMatrices matrices;
  private final StepConvection convection;
  private final Wind wind;
  private final Spaces spaces;
  private final Supplier<Iterate> residuals;
  private final ImplicitStep.Task task;
  private final double mass;
  private final State flow;
  private final boolean isLinear;
  private final List<Double> history = new ArrayList<>();
  private Iterate iterate;
  private final State firstResidual;
  private Linearisation linear;
  private double[] first = new double[0];
  private double[] norms = new double[0];
  private double[] velocities = new double[0];
  private double[] lengths = new double[0];
  private double[] work = new double[0];
  private double error;

  /** Those that the first round took, down to the usual depth. */
  private int firstIterations;

  /** Whether the matrices' tangent is that of a flow in this solve. */
  private boolean hasOwnTangent;

  /**
   * @param residuals gives that of the flow as it then is
   */
  StepSolve(
      StepMatrices matrices,
      StepConvection convection,
      Wind wind,
      Supplier<Iterate> residuals,
      ImplicitStep.Task task,
      double mass,
      State flow) {
    this.matrices = matrices;
    this.convection = convection;
    this.wind = wind;
    this.residuals = residuals;
    this.task = task;
    this.mass = mass;
    this.flow = flow;
    spaces = task.problem().spaces();
    isLinear = task.problem().physics().nonlinearity().law() == null;
    iterate = residuals.get();
    firstResidual = iterate.residual();
    if (matrices.areStale(mass)) {
      follow();
    }
    linear = matrices.filled();
  }

  private void follow() {
    matrices.follow(mass, iterate, flow, hasOwnTangent);
    hasOwnTangent = true;
  }

  /** Turns the flow into the solution. */
  ImplicitStep.Effort run() {
    boolean converged = converge();
    matrices.charge(mass, history.size() - 1);
    double strain =
        convection.observe(
            task.wind(), task.weight(), iterate.viscosity(), firstIterations, linear.kind());
    return new ImplicitStep.Effort(converged, history, error, linear.kind(), strain);
  }

  private boolean converge() {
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
      iterate = residuals.get();
      norms = measure(iterate.residual());
      if (PartVectors.relative(norms, before) > SLOW && wantedReduction() < 1) {
        if (PartVectors.relative(norms, lengths) < NEARLY_ROUNDING) {
          return true;
        }
        if (!isLinear) {
          follow();
          linear = matrices.filled();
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
    work = matrices.work(linear);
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
            * Math.min(1, matrices.options().tolerance() / SolverOptions.DEFAULT.tolerance());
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
   * Corrects the flow for the residual in the work vector, and leaves the norms of the recurrence.
   */
  private KrylovResult correct(double reduction) {
    double[] active = new double[norms.length];
    Arrays.setAll(active, part -> norms[part] > target(part) ? norms[part] : 0);
    vectors().multiply(work, PartVectors.reciprocals(active));
    wind.addMass(mass - matrices.mass());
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
              Math.max(1, matrices.options().maxIterations() - done),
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
