package dev.solenoid.multigrid;

import dev.solenoid.linalg.FloatOperator;

/** One level of a multiplicative cycle: smoothing around a correction from the level below. */
public final class Cycle implements FloatOperator {
  private final Smoother smoother;
  private final Transfer transfer;
  private final FloatOperator coarse;
  private final float[] coarseResidual;
  private final float[] correction;

  public Cycle(Smoother smoother, Transfer transfer, FloatOperator coarse) {
    this.smoother = smoother;
    this.transfer = transfer;
    this.coarse = coarse;
    coarseResidual = transfer.newCoarseVector();
    correction = transfer.newCoarseVector();
  }

  /** One cycle for {@code A x = b}, starting from zero. Collective. */
  @Override
  public void apply(float[] b, float[] x) {
    float[] residual = smoother.forward(b);
    transfer.restrict(residual, coarseResidual);
    coarse.apply(coarseResidual, correction);
    transfer.addProlonged(correction, smoother.iterate());
    smoother.backward(x);
  }
}
