package dev.solenoid.multigrid;

import dev.solenoid.linalg.WorkVector;

/**
 * Smooths only after the coarse correction, by backward sweeps that all use the same ghosts. A
 * level then needs one exchange, where sweeps on both sides need one each. The cycle is not
 * symmetric.
 */
public final class PostSmoother implements Smoother {
  private final L1Smoother sweeps;

  private PostSmoother(L1Smoother sweeps) {
    this.sweeps = sweeps;
  }

  /** So many sweeps. */
  public static Factory sweeps(int steps) {
    return (matrix, precision) -> new PostSmoother(new L1Smoother(matrix, precision, steps, 1));
  }

  @Override
  public WorkVector forward(WorkVector b, WorkVector room) {
    sweeps.iterate().clear();
    return b;
  }

  @Override
  public WorkVector iterate() {
    return sweeps.iterate();
  }

  @Override
  public void backward(WorkVector b, WorkVector x) {
    sweeps.backward(b, x, false);
  }
}
