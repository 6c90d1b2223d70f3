package dev.solenoid.multigrid;

import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;

/**
 * Block Jacobi on a normalized matrix. It hands on the right-hand side in place of the residual,
 * which makes a {@link Cycle} additive.
 */
public final class JacobiSmoother implements Smoother {
  private final int unknowns;
  private final WorkVector iterate;

  public JacobiSmoother(int ownedUnknowns, Precision precision) {
    unknowns = ownedUnknowns;
    iterate = WorkVector.zeros(precision, unknowns);
  }

  @Override
  public WorkVector forward(WorkVector b, WorkVector room) {
    iterate.copyFrom(b, unknowns);
    return b;
  }

  @Override
  public WorkVector iterate() {
    return iterate;
  }

  @Override
  public void backward(WorkVector b, WorkVector x) {
    x.copyFrom(iterate, unknowns);
  }
}
