package dev.solenoid.scaling;

import dev.solenoid.casefile.CaseText;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs other programs, which end when this one does. */
final class Processes {
  private Processes() {}

  /** The command for a JVM like this one. */
  static List<String> java(String mainClass) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> !flag.startsWith("-agentlib:jdwp"))
        .filter(flag -> !flag.startsWith("-Dsolenoid.terminal")) // It writes to a log.
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    return command;
  }

  /** Waits for the command, whose output goes to the log. Returns why it failed, if it did. */
  static Optional<String> run(ProcessBuilder builder, Path log) throws InterruptedException {
    // These are among the inherited flags already.
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().remove("JDK_JAVA_OPTIONS");
    try {
      Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      Thread stop = new Thread(process::destroy);
      Runtime.getRuntime().addShutdownHook(stop);
      try {
        process.getOutputStream().close();
        int status = process.waitFor();
        return status == 0
            ? Optional.empty()
            : Optional.of(firstLine(log) + "(exit status " + status + "; see " + log + ")");
      } finally {
        process.destroy();
        release(stop);
      }
    } catch (IOException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  private static void release(Thread hook) throws InterruptedException {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // After Ctrl-C, wait for the JVM's end instead of starting the next point.
      Thread.currentThread().join();
    }
  }

  private static String firstLine(Path log) throws IOException {
    return CaseText.decode(Files.readAllBytes(log))
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("WARNING: "))
        .findFirst()
        .map(line -> line + " ")
        .orElse("");
  }
}
