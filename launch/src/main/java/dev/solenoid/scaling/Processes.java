package dev.solenoid.scaling;

import dev.solenoid.casefile.CaseText;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs other programs, which end when this one does. */
final class Processes {
  private Processes() {}

  /**
   * A JVM like this one, with these arguments.
   *
   * @param otherMachines whether it hands its flags on to them
   */
  static ProcessBuilder java(String mainClass, List<String> arguments, boolean otherMachines) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> !flag.startsWith("-agentlib:jdwp"))
        .filter(flag -> !flag.startsWith("-Dsolenoid.terminal")) // It writes to a log.
        .filter(
            flag -> !flag.startsWith("-Dsolenoid.oneCommand")) // All sizes get the same kernels.
        .filter(flag -> !(otherMachines && isLimitOfThisMachine(flag)))
        .forEach(command::add);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    // These are among the inherited flags already.
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().remove("JDK_JAVA_OPTIONS");
    return builder;
  }

  /** The start script passes a cgroup's limit in this flag, unless the user has set it. */
  private static boolean isLimitOfThisMachine(String flag) {
    return flag.startsWith("-XX:MaxRAM=")
        && Stream.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")
            .noneMatch(name -> System.getenv().getOrDefault(name, "").contains(flag));
  }

  /** Waits for the command, whose output goes to the log. Returns why it failed, if it did. */
  static Optional<String> run(ProcessBuilder builder, Path log) throws InterruptedException {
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
        // Open MPI draws rules round its messages.
        .filter(line -> !line.matches("[-\\s]*") && !line.startsWith("WARNING: "))
        .filter(line -> !line.endsWith(" compiler directives added"))
        .findFirst()
        .map(line -> line + " ")
        .orElse("");
  }
}
