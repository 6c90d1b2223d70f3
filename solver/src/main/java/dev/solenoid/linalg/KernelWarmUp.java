package dev.solenoid.linalg;

import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Vector API code is a hundred times slower until the optimising compiler has seen it. Small
 * products on a spare thread get it there while the mesh is being read.
 */
final class KernelWarmUp implements Runnable {
  private static final AtomicBoolean STARTED = new AtomicBoolean();
  private static final int ROUNDS = 3000;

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
    Dense a = Dense.zeros(4, 4);
    Dense b = Dense.zeros(4, 16);
    Dense c = Dense.zeros(4, 16);
    for (int round = 0; round < ROUNDS; round++) {
      c.setProduct(a, b);
      c.addProduct(1, a, b);
    }
  }
}
