package dev.solenoid.linalg;

/** Chooses the kernels once, so that the compiler sees a constant. */
final class KernelProvider {
  static final Kernels CHOSEN = choose();

  private KernelProvider() {}

  private static Kernels choose() {
    boolean hasModule = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
    return !KernelWarmUp.isForgone() && hasModule && VectorKernels.suitProcessor()
        ? new VectorKernels()
        : new PlainKernels();
  }
}
