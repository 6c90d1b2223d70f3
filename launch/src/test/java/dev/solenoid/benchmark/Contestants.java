package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts what is measured, each time in a fresh process. */
final class Contestants {
  /** Debian's own, which sees Debian's packages. */
  private static final String PYTHON = "/usr/bin/python3";

  private static final int POLL_MILLISECONDS = 50;

  private final ObjectMapper json = new ObjectMapper();
  private final Path folder = Files.createDirectories(Path.of("launch/target/benchmark"));
  private final List<String> prefix;
  private long peakResident;

  /** Puts some words, such as a command that pins, before each command. */
  Contestants(String... prefix) throws IOException {
    this.prefix = List.of(prefix);
  }

  /** The summary of the channel case on a mesh, run as a user would. */
  JsonNode solenoid(String mesh, String... flags) throws IOException, InterruptedException {

    return solenoid(
        Path.of("meshes/channel.toml"),
        Stream.concat(Stream.of("--mesh=" + file(mesh)), Stream.of(flags)).toArray(String[]::new));
  }

  /** The summary of any case. */
  JsonNode solenoid(Path caseFile, String... flags) throws IOException, InterruptedException {
    return solenoid(List.of("./solenoid", "run"), caseFile, flags);
  }

  /**
   * The same by some start script and command. The summary gains the seconds of the whole {@code
   * process}.
   */
  JsonNode solenoid(List<String> start, Path caseFile, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(start);
    command.addAll(List.of(caseFile.toString(), "--quiet", "--out=" + folder));

    command.addAll(List.of("--set=output.fields=false", "--set=output.report=false"));
    command.addAll(List.of(flags));
    double seconds = seconds(command.get(0), command.subList(1, command.size()));
    return withMemory(
        ((ObjectNode) json.readTree(folder.resolve("summary.json").toFile()))
            .put("process", seconds));
  }

  /** Those of a whole process. */
  double seconds(String program, List<String> arguments) throws IOException, InterruptedException {
    long start = System.nanoTime();
    lastLine(Stream.concat(Stream.of(program), arguments.stream()).toList());
    return (System.nanoTime() - start) / 1e9;
  }

  /** What a command of Solenoid prints. */
  String output(String name, String... arguments) throws IOException, InterruptedException {
    lastLine(Stream.concat(Stream.of("./solenoid", name), Stream.of(arguments)).toList());
    return Files.readString(folder.resolve("out"));
  }

  /** Whether a whole run, with its fields and report, ends well. */
  boolean succeeds(String... arguments) throws IOException, InterruptedException {
    return run(
            Stream.concat(Stream.of("./solenoid", "run", "--out=" + folder), Stream.of(arguments))
                .toList())
        == 0;
  }

  /** The peer's result, or nothing where it is not installed. */
  Optional<JsonNode> peer(String mesh, int refinements) throws IOException, InterruptedException {
    if (!Files.isExecutable(Path.of(PYTHON))
        || run(List.of(PYTHON, "-c", "import dolfinx, meshio")) != 0) {
      return Optional.empty();
    }
    return Optional.of(
        withMemory(
            json.readTree(script("taylor_hood.py", file(mesh), Integer.toString(refinements)))));
  }

  /** The last line that one of our Python scripts prints. */
  String script(String name, String... arguments) throws IOException, InterruptedException {
    return lastLine(
        Stream.concat(Stream.of(PYTHON, "launch/src/test/python/" + name), Stream.of(arguments))
            .toList());
  }

  /** What a class of this package prints, in a JVM with this one's flags. */
  JsonNode probe(Class<?> main, String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(arguments));
    return json.readTree(lastLine(command));
  }

  private JsonNode withMemory(JsonNode result) {
    return ((ObjectNode) result).put("resident", peakResident);
  }

  private static String file(String mesh) {
    return "meshes/" + mesh + ".msh.gz";
  }

  private String lastLine(List<String> command) throws IOException, InterruptedException {
    if (run(command) != 0) {
      throw new IOException(command + " failed:\n" + Files.readString(folder.resolve("err")));
    }
    List<String> lines = Files.readAllLines(folder.resolve("out"));
    return lines.get(lines.size() - 1);
  }

  private int run(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Stream.concat(prefix.stream(), command.stream()).toList())
            .redirectOutput(folder.resolve("out").toFile())
            .redirectError(folder.resolve("err").toFile())
            .start();
    peakResident = 0;
    while (!process.waitFor(POLL_MILLISECONDS, TimeUnit.MILLISECONDS)) {
      peakResident = Math.max(peakResident, peakResidentBytes(process));
    }
    return process.exitValue();
  }

  /** As Linux tells it; zero elsewhere, and once the process has ended. */
  private static long peakResidentBytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }
}
