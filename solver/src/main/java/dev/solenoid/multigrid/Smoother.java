package dev.solenoid.multigrid;

import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;

/** The relaxation on one level of a {@link Cycle}. It holds that level's vectors. */
public interface Smoother {
  /** Makes the smoother of a level. */
  @FunctionalInterface
  interface Factory {
    Smoother on(SymmetricMatrix matrix, Precision precision);
  }

  /**
   * Relaxes {@code A x = b} from zero, and returns the residual, for which it may use {@code room}.
   * Collective.
   */
  WorkVector forward(WorkVector b, WorkVector room);

  /** The current {@code x}, which the cycle corrects in place. */
  WorkVector iterate();

  /** Relaxes further, in the reverse order, and writes the result to {@code x}. Collective. */
  void backward(WorkVector b, WorkVector x);
}
