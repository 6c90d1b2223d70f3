package dev.solenoid.launcher;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The JVMs that a run has started on this machine. What they print is kept from the user. */
final class Children implements AutoCloseable {
  private static final int LINES_KEPT = 200;
  private static final long GRACE_NANOS = TimeUnit.SECONDS.toNanos(2);
  private static final Path JAVA_BIN = Path.of(System.getProperty("java.home"), "bin");

  private final MpjHome mpj;
  private final List<Process> processes = new ArrayList<>();
  private boolean closed;

  Children(MpjHome mpj) {
    this.mpj = mpj;
  }

  /** Starts a JVM in the working directory. When it ends, the callback gets what it printed. */
  synchronized void startJava(List<String> arguments, Consumer<List<String>> onEnd)
      throws IOException {
    if (closed) {
      return;
    }
    List<String> command = new ArrayList<>(arguments);
    command.add(0, JAVA_BIN.resolve("java").toString());
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("MPJ_HOME", mpj.directory().toString());
    // mpjrun starts whichever "java" is first on the path.
    builder
        .environment()
        .merge("PATH", JAVA_BIN.toString(), (path, bin) -> bin + File.pathSeparator + path);
    // These are among the inherited flags already.
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().remove("JDK_JAVA_OPTIONS");
    Process process = builder.start();
    processes.add(process);
    Background.start("child-output", () -> onEnd.accept(readToEnd(process)));
  }

  /** Gives the JVMs a moment to end by themselves, then kills them and those that they started. */
  @Override
  public synchronized void close() {
    closed = true;
    List<ProcessHandle> all = family();
    awaitEnd(all);
    List<ProcessHandle> left = Stream.concat(all.stream(), family().stream()).toList();
    left.forEach(ProcessHandle::destroyForcibly);
    awaitEnd(left);
    processes.clear();
  }

  private List<ProcessHandle> family() {
    return processes.stream()
        .filter(Process::isAlive)
        .flatMap(process -> Stream.concat(process.descendants(), Stream.of(process.toHandle())))
        .toList();
  }

  private static void awaitEnd(List<ProcessHandle> handles) {
    long start = System.nanoTime();
    try {
      while (handles.stream().anyMatch(ProcessHandle::isAlive)
          && System.nanoTime() - start < GRACE_NANOS) {
        TimeUnit.MILLISECONDS.sleep(10);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static List<String> readToEnd(Process process) {
    List<String> lines = new ArrayList<>();
    try (BufferedReader reader = process.inputReader()) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        if (Faults.isDebugging()) {
          System.err.println(line);
        }
        if (lines.size() < LINES_KEPT && !isChatter(line)) {
          lines.add(line);
        }
      }
    } catch (IOException e) {
      lines.add(e.toString());
    }
    return lines;
  }

  private static boolean isChatter(String line) {
    return line.isBlank()
        || Stream.of("\t", "WARNING: ", "MPJ Express (", "Starting process <", "log4j:")
            .anyMatch(line::startsWith);
  }
}
