package dev.solenoid.launcher;

/** What the ranks are. */
public enum Launcher {
  /** Threads of this JVM. */
  THREADS,
  /** Threads of one JVM under MPJ Express's smpdev, started by mpjrun. */
  MULTICORE,
  /** One JVM each, over MPJ Express's TCP device. */
  NIODEV,
  /** Threads of the tasks that mpirun or srun has started, over the machine's MPI library. */
  MPI
}
