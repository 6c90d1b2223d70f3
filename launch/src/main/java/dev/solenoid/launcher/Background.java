package dev.solenoid.launcher;

/** Threads that do not keep the JVM alive. */
final class Background {
  private Background() {}

  static void start(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    thread.start();
  }
}
