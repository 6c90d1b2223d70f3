package dev.solenoid.multigrid;

/** The relaxation on one level of a {@link Cycle}. It holds that level's vectors. */
public interface Smoother {
  /** Relaxes {@code A x = b} from zero, and returns the residual. Collective. */
  float[] forward(float[] b);

  /** The current {@code x}, which the cycle corrects in place. */
  float[] iterate();

  /** Relaxes further, in the reverse order, and writes the result to {@code x}. Collective. */
  void backward(float[] x);
}
