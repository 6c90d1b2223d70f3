package dev.solenoid.linalg;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Vector API code is a hundred times slower until the optimising compiler has seen it. Small
 * products on a spare thread get it there while the mesh is being read. They take every branch, so
 * that no kernel falls back to the interpreter later.
 */
final class KernelWarmUp implements Runnable {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  /** Enough for each kernel to pass the compiler's threshold of calls and loop turns. */
  private static final int ROUNDS = 700;

  private static final int LENGTH = 64;

  private KernelWarmUp() {}

  static void start() {
    if (STARTED.compareAndSet(false, true)) {
      Thread thread = new Thread(new KernelWarmUp(), "kernel-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public void run() {
    Dense right = Dense.zeros(3, 24);
    Dense result = Dense.zeros(5, 24);
    for (int round = 0; round < ROUNDS; round++) {
      Kernels.get().multiply(1, Dense.zeros(5, round % 4), right, round % 3 == 0, result);
    }
    BlockPattern pattern = new BlockPattern(new int[] {0, 2, 2}, new int[] {0, 1});
    DoublePanels[] matrices = {
      DoublePanels.zeros(3, 3, pattern), DoublePanels.zeros(22, 2, pattern)
    };
    double[] v = Storage.doubles(LENGTH);
    float[] x = Storage.floats(LENGTH);
    for (int round = 0; round < 2 * ROUNDS; round++) {
      matrices[round % 2].addBothProducts(v, v, v, v);
      Kernels.get()
          .addScaled(Kernels.get().dot(v, 0, v, 0, round % LENGTH), v, 0, v, 0, round % LENGTH);
      Kernels.get().addScaled(Kernels.get().dot(x, v, 0, round % LENGTH), x, v, 0, round % LENGTH);
    }
    FloatPanels[] rounded = {FloatPanels.of(matrices[0]), FloatPanels.of(matrices[1])};

    for (int round = 0; round < 5 * ROUNDS; round++) {
      FloatPanels panels = rounded[round % 2];
      Kernels.get()
          .multiplyRow(panels, round % 5 / 4, round % 3 == 0 ? -1 : 1, x, round % 7 < 3, x);
      Kernels.get().relax(x, x, 1, 0, panels.height(), x, x);
      Kernels.get().update(0, x, 0, panels.height(), 1, x);
    }
  }
}
