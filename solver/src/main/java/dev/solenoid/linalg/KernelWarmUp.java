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

  /** The start script sets this property, since its JVM ends with the command. */
  private static final String ONE_COMMAND = "solenoid.oneCommand";

  /**
   * It sets this one if a caller waits for the compiler, and so never runs a slow kernel for long.
   */
  private static final String ONE_CORE = "solenoid.oneCore";

  private static volatile boolean forgone;

  private KernelWarmUp() {}

  static void forgo() {
    forgone = Boolean.getBoolean(ONE_COMMAND);
  }

  static boolean isForgone() {
    return forgone;
  }

  static void start() {
    if (!Boolean.getBoolean(ONE_CORE) && STARTED.compareAndSet(false, true)) {
      Thread thread = new Thread(new KernelWarmUp(), "kernel-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  @Override
  public void run() {
    Kernels kernels = Kernels.get();
    Dense right = Dense.zeros(3, 24);
    Dense result = Dense.zeros(5, 24);
    for (int round = 0; round < ROUNDS; round++) {
      kernels.multiply(
          1,
          round % 5 == 0 ? Dense.zeros(3, 5).transposed() : Dense.zeros(5, round % 4),
          right,
          round % 3 == 0,
          result.part(0, 0, 5, 24 - round % 19));
    }
    BlockPattern pattern = new BlockPattern(new int[] {0, 2, 2}, new int[] {0, 1});
    Panels[] matrices = {
      new Panels(Precision.DOUBLE, 1, 1, pattern),
      new Panels(Precision.DOUBLE, 3, 3, pattern),
      new Panels(Precision.DOUBLE, 4, 4, pattern),
      new Panels(Precision.DOUBLE, 3, 6, pattern),
      new Panels(Precision.DOUBLE, 8, 6, pattern),
      new Panels(Precision.DOUBLE, 6, 6, pattern),
      new Panels(Precision.DOUBLE, 12, 12, pattern),
      new Panels(Precision.DOUBLE, 22, 22, pattern)
    };
    Panels largest = matrices[matrices.length - 1];
    Dense panel = largest.newPanel();
    double[] v = Storage.doubles(LENGTH);
    for (int round = 0; round < ROUNDS; round++) {
      kernels.scaleColumns(right, v);
      kernels.addTransposedProduct(1, right, v, v);
      kernels.multiply(right, v, v);
      largest.write(0, largest.read(0, panel));
      kernels.addScaled(kernels.dot(v, 0, v, 0, round % LENGTH), v, 0, v, 0, round % LENGTH);
    }
    WorkVector x = WorkVector.zeros(Precision.SINGLE, LENGTH);
    for (int round = 0; round < matrices.length * ROUNDS; round++) {
      Panels panels = matrices[round % matrices.length];
      panels.relaxRow(round % 7 / 6, round % 3 == 0, 1, x, x, x, x);
      panels.addRowProduct(0, 1, x, x, 0);
      panels.addBothProducts(v, v, v, v);
      x.addTo(x.dot(v, 0, round % LENGTH), v, 0, round % LENGTH);
      kernels.round(1, v, 0, x.floats(), 0, round % LENGTH);
    }
  }
}
