package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.precondition.InTurn;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The operator whose inverse gives a correction, with the GMRES that applies that: the assembled
 * viscous system, plus any convection without a matrix. Its preconditioner is multigrid, or {@link
 * Factors} of the whole mesh, or those of its subdomains and then multigrid. GMRES is flexible, so
 * that may change in the midst of a solve. It lasts as long as the system's memory, and its methods
 * are collective unless they say otherwise.
 */
final class Linearisation {
  /**
   * A preconditioner is made again once the wind, or a cell's viscosity, has changed by this share.
   */
  private static final double STALE = 0.25;

  private final PreconditionedSystem built;
  private final Spaces spaces;
  private final LinearChoice choice;
  private final Gmres gmres;
  private Physics physics;
  private @Nullable Wind wind;

  /** That of a step in time, which takes the wind's place in the product. */
  private @Nullable Wind inertia;

  /** A correction in physical units, and its convection. Empty without a wind. */
  private List<State> scratch = List.of();

  private @Nullable Operator convected;
  private @Nullable Factors factors;

  /** Null unless the factors are those of subdomains. */
  private @Nullable InTurn inTurn;

  /** What the factors were made for: the viscosity, and any wind times its density. */
  private double[] viscosity = new double[0];

  private @Nullable State factored;

  /** The same for {@link #convected}. */
  private @Nullable State momentum;

  /** It serves once it has {@linkplain #assemble assembled} those physics. Not collective. */
  Linearisation(PreconditionedSystem built, LinearChoice choice, int restart, Physics physics) {
    this.built = built;
    this.choice = choice;
    this.physics = physics;
    spaces = physics.spaces();
    gmres =
        new Gmres(
            spaces.mesh().communicator(),
            built.system().unknowns(),
            this::multiply,
            this::precondition,
            built.precision(),
            restart);
  }

  /** Not collective. */
  PreconditionedSystem built() {
    return built;
  }

  /** Not collective. */
  Gmres gmres() {
    return gmres;
  }

  /** Not collective. */
  LinearSolver kind() {
    return isDirect() ? LinearSolver.DIRECT : LinearSolver.ITERATIVE;
  }

  private boolean isDirect() {
    return factors != null && inTurn == null;
  }

  /** Fills the viscous system. Any convection must be added again. */
  void assemble(Physics next) {
    physics = next;
    wind = null;
    inertia = null;
    convected = null;
    if (isDirect() && !next.keepsBubbles() && !choice.startsDirect(next)) {
      // Only the last coefficients have stalled multigrid.
      factors = null;
    }
    if (!isDirect() && choice.startsDirect(next)) {
      turnDirect();
    }
    if (isDirect()) {
      built.assembleMatrix(next);
    } else {
      built.assemble(next);
    }
    // The operator of a step in time is assembled only when it is far from the last.
    boolean isLinear = next.nonlinearity().isNone() || next.mass() > 0;
    if (factors != null) {
      factors.follow(next, null, isLinear || isStale(next.viscosity()));
    }
    if (isLinear) {
      renewFactors();
    }
  }

  private void turnDirect() {
    built.dropPreconditioner();
    convected = null;
    inTurn = null;
    factors = null;
    factors = choice.layOut(physics, built.basis());
    factors.follow(physics, wind, true);
  }

  private void addSubdomains(Factors subdomains) {
    factors = subdomains;
    factors.follow(physics, wind, true);
    inTurn = new InTurn(built.system(), this::multiply, built.precision());
  }

  /** Leaves the viscous system alone, and lets go of the wind. Not collective. */
  void dropConvection() {
    dropWind();
    inertia = null;
    scratch = List.of();
  }

  /** Takes any convection out of the preconditioner. Not collective. */
  void dropWind() {
    if (factors != null && wind != null) {
      factors.follow(physics, null, true);
    }
    wind = null;
    convected = null;
    momentum = null;
  }

  /** Adds the inertia of a step in time to the product alone. Not collective. */
  void accelerateBy(Wind next) {
    inertia = next;
    makeScratch();
  }

  private void makeScratch() {
    scratch = scratch.isEmpty() ? List.of(State.full(spaces), State.full(spaces)) : scratch;
  }

  /** The iterations that take as long as new factors, or zero without any. Not collective. */
  double priceOfFactors() {
    return factors == null ? 0 : factors.price();
  }

  /** Adds a wind's convection, as that is {@linkplain Wind#linearise linearised}. */
  void convectBy(Wind next) {
    wind = next;
    makeScratch();
    State present = momentumOf(next);
    if (!isDirect()
        && choice.paysAt(
            physics, ReynoldsNumber.of(spaces, present.unknowns(), physics.viscosity(), 1))) {
      turnDirect();
    }
    if (factors != null) {
      factors.follow(physics, next, isStale(factored, present, STALE));
    }
    if (!isDirect() && (convected == null || isStale(momentum, present, STALE))) {
      convected = built.convectedBy(next);
      momentum = present;
    }
  }

  private State momentumOf(Wind present) {
    return State.full(spaces).plus(present.density(), present.velocity());
  }

  private boolean isStale(@Nullable State earlier, State present, double share) {
    if (earlier == null) {
      return true;
    }
    double[] sizes = Balance.meanSpeeds(spaces, present.unknowns().facets());
    double[] changes = Balance.meanSpeeds(spaces, present.plus(-1, earlier).unknowns().facets());
    return !IntStream.range(0, sizes.length).allMatch(part -> changes[part] <= share * sizes[part]);
  }

  private boolean isStale(double[] present) {
    double change =
        IntStream.range(0, viscosity.length)
            .mapToDouble(cell -> Math.abs(Math.log(present[cell] / viscosity[cell])))
            .max()
            .orElse(0);
    return spaces.mesh().communicator().max(change) > STALE;
  }

  /**
   * Runs GMRES, and mends the preconditioner when its progress calls for that.
   *
   * @param resumes whether to go on in the last Krylov space
   */
  KrylovResult solve(
      double[] vector, boolean resumes, double reduction, int most, Monitor monitor) {
    renewFactors();
    Watch watch = new Watch(-Math.log10(Math.max(Gmres.DEEPEST, reduction)), most, monitor);
    KrylovResult result =
        resumes
            ? gmres.resume(vector, reduction, most, watch)
            : gmres.solve(vector, reduction, most, watch);
    if (factors != null && result.stop() == KrylovResult.Stop.BREAKDOWN) {
      // Their workspace may hold numbers that are not finite.
      boolean wasDirect = isDirect();
      factors = null;
      inTurn = null;
      if (wasDirect) {
        turnDirect();
      }
    } else if (usesFactors()) {
      Objects.requireNonNull(factors)
          .observe(
              result.iterations() - watch.since,
              -Math.log10(result.residual()) - watch.before,
              true);
    }
    return result;
  }

  /** Replaces a vector of about length one with the preconditioner's answer to it. */
  void precondition(double[] vector) {
    renewFactors();
    gmres.precondition(vector);
  }

  /** The Stokes flow needs no subdomains. */
  private boolean usesFactors() {
    return isDirect() || (factors != null && wind != null);
  }

  private boolean renewFactors() {
    if (!usesFactors() || !Objects.requireNonNull(factors).renew()) {
      return false;
    }
    viscosity = physics.viscosity();
    factored = wind == null ? null : momentumOf(wind);
    if (inTurn != null && wind != null && isStale(momentum, momentumOf(wind), 0)) {
      // Where multigrid needs help, an old wind can make it diverge.
      convected = built.convectedBy(wind);
      momentum = factored;
    }
    return true;
  }

  private final class Watch implements Monitor {
    private final double wanted;
    private final int most;
    private final Monitor monitor;

    /** The iterations and the digits before the present preconditioner. */
    private int since;

    private double before;

    Watch(double wanted, int most, Monitor monitor) {
      this.wanted = wanted;
      this.most = most;
      this.monitor = monitor;
    }

    @Override
    public void iteration(int iteration, double relativeResidual) {
      monitor.iteration(iteration, relativeResidual);
      double digits = -Math.log10(relativeResidual);
      if (!(digits < wanted) || iteration == most) {
        return;
      }
      if (!isDirect()
          && choice.paysAfter(physics, iteration, digits, wanted - digits, most - iteration)) {
        turnDirect();
      } else if (usesFactors()) {
        Objects.requireNonNull(factors).observe(iteration - since, digits - before, false);
      } else if (wind != null) {
        choice
            .subdomainsAfter(physics, built.basis(), iteration, digits)
            .ifPresent(Linearisation.this::addSubdomains);
      }
      if (renewFactors()) {
        since = iteration;
        before = digits;
      }
    }
  }

  void multiply(WorkVector x, WorkVector y) {
    built.system().apply(x, y);
    Wind moving = inertia != null ? inertia : wind;
    if (moving != null) {
      built.basis().unscale(x, scratch.get(0));
      moving.multiply(scratch.get(0), scratch.get(1));
      built.basis().addVelocityLoad(scratch.get(1), y.doubles());
    }
  }

  private void precondition(WorkVector b, WorkVector x) {
    if (factors != null && inTurn == null) {
      factors.apply(b, x);
    } else if (factors != null && inTurn != null && convected != null) {
      inTurn.apply(factors, convected, b, x);
    } else if (convected != null) {
      convected.apply(b, x);
    } else {
      built.precondition(b, x);
    }
  }
}
