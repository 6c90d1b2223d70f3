package dev.solenoid.multigrid;

import dev.solenoid.linalg.Storage;

/**
 * Block Jacobi on a normalized matrix. It hands on the right-hand side in place of the residual,
 * which makes a {@link Cycle} additive.
 */
public final class JacobiSmoother implements Smoother {
  private final int unknowns;
  private final float[] iterate;

  public JacobiSmoother(int ownedUnknowns) {
    unknowns = ownedUnknowns;
    iterate = Storage.floats(unknowns);
  }

  @Override
  public float[] forward(float[] b) {
    System.arraycopy(b, 0, iterate, 0, unknowns);
    return b;
  }

  @Override
  public float[] iterate() {
    return iterate;
  }

  @Override
  public void backward(float[] x) {
    System.arraycopy(iterate, 0, x, 0, unknowns);
  }
}
