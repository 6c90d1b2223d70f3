package dev.solenoid.multigrid;

import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;

/**
 * One level of a multiplicative cycle: smoothing, {@code x += P Ac^-1 P' (b - A x)} with a stand-in
 * for the coarse inverse, and smoothing in reverse.
 */
public final class Cycle implements Operator {
  private final Smoother smoother;
  private final Transfer transfer;
  private final Operator coarse;
  private final WorkVector coarseResidual;
  private final WorkVector correction;

  public Cycle(Smoother smoother, Transfer transfer, Operator coarse) {
    this.smoother = smoother;
    this.transfer = transfer;
    this.coarse = coarse;
    coarseResidual = transfer.newCoarseVector();
    correction = transfer.newCoarseVector();
  }

  /** One cycle for {@code A x = b}, starting from zero, in the levels' precision. Collective. */
  @Override
  public void apply(WorkVector b, WorkVector x) {
    transfer.restrict(smoother.forward(b, x), coarseResidual);
    coarse.apply(coarseResidual, correction);
    transfer.addProlonged(correction, smoother.iterate());
    smoother.backward(b, x);
  }
}
