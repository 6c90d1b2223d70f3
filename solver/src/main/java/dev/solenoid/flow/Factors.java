package dev.solenoid.flow;

import dev.solenoid.assembly.Wind;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.precondition.Factorisation;
import dev.solenoid.problem.Physics;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Factorisation}, and when to make it again. Old factors serve on for a changed operator,
 * until the iterations that this has cost would have paid for new ones. All methods are collective.
 */
final class Factors implements Operator {
  /** Factors that cost fewer iterations than this are made for every operator. */
  private static final double CHEAP = 6;

  /**
   * The share of their price that old factors may waste, since later solves gain from new ones too.
   */
  private static final double PATIENCE = 0.5;

  private final Factorisation factorisation;
  private final double price;
  private Physics physics;
  private @Nullable Wind wind;

  /**
   * Whether they are those of the present operator, and whether they must be before the next use.
   */
  private boolean exact;

  private boolean due = true;

  /** The iterations for a digit when they were new, and the excess over that since. */
  private double pace = 1;

  private double waste;

  /** Not collective. */
  Factors(Factorisation factorisation, double price, Physics physics) {
    this.factorisation = factorisation;
    this.price = price;
    this.physics = physics;
  }

  /** The iterations that take as long as making them. Not collective. */
  double price() {
    return price;
  }

  /** Takes up another operator. Not collective. */
  void follow(Physics newPhysics, @Nullable Wind newWind, boolean isFar) {
    physics = newPhysics;
    wind = newWind;
    exact = false;
    due |= isFar || price < CHEAP;
  }

  /** Makes them now, if they are due. Returns whether it has. */
  boolean renew() {
    if (!due) {
      return false;
    }

    factorisation.fill(physics, wind);

    exact = true;
    due = false;
    waste = 0;
    return true;
  }

  /** Takes the progress of a solve with them. Not collective. */
  void observe(int iterations, double digits, boolean isOver) {
    double excess = Math.max(0, iterations - 1 - pace * digits);
    if (exact) {
      pace = isOver && digits > 0 ? iterations / digits : pace;
    } else {
      due |= waste + excess > PATIENCE * price;
      waste += isOver ? excess : 0;
    }
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    factorisation.apply(b, x);
  }
}
