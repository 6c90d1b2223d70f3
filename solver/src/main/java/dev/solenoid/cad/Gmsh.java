package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Draft;
import dev.solenoid.mesh.io.MeshFile;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs the installed Gmsh, without a shell, in a temporary folder that goes when this is closed.
 */
final class Gmsh implements AutoCloseable {
  private static final String VARIABLE = "SOLENOID_GMSH";
  private static final Pattern ERROR = Pattern.compile("(?:Error|Fatal)\\s*: (.*)");
  private static final int MOST_ERRORS = 3;

  private final Path geometry;
  private final Path folder;

  /** Takes the geometry's file for messages. */
  Gmsh(Path geometry) throws IOException {
    this.geometry = geometry;
    folder = Files.createTempDirectory("solenoid-gmsh").toAbsolutePath();
  }

  /** A file in the temporary folder. */
  Path file(String name) {
    return folder.resolve(name);
  }

  /**
   * Like {@link #mesh}, with the mesher HXT. Gmsh's default leaves flat cells in thin channels, but
   * it is in every build, and its errors say more.
   */
  Path meshWithoutSlivers(Path input, String script, List<String> flags) throws IOException {
    try {
      return mesh(input, script + "Mesh.Algorithm3D = 10;\n", flags);
    } catch (InputException leftToTheDefault) {
      return mesh(input, script, flags);
    }
  }

  /** Meshes a file, to which a script is appended, and returns the mesh's file. */
  Path mesh(Path input, String script, List<String> flags) throws IOException {
    Path mesh = file("mesh.msh");
    Path log = file("log");
    Files.deleteIfExists(mesh);
    List<String> command = new ArrayList<>(List.of(program(), "-3", "-v", "2", "-format", "msh41"));
    command.addAll(flags);
    command.add(input.toAbsolutePath().toString());
    command.add(Files.writeString(file("last.geo"), script).toString());
    command.addAll(List.of("-o", mesh.toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(input.toAbsolutePath().resolveSibling("").toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // The options that a user has saved in Gmsh would make the mesh differ between machines.
    builder.environment().put("GMSH_HOME", folder.toString());
    // A Gmsh that was built with MPI would take itself for one of our ranks.
    builder.environment().keySet().removeIf(name -> name.matches("(OMPI|PMIX?)_.*"));
    int status = await(start(builder));
    String said =
        new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
            .replace(input.toAbsolutePath().toString(), name());
    List<String> errors =
        ERROR
            .matcher(said)
            .results()
            .map(error -> Wording.printable(error.group(1).strip()))
            .takeWhile(error -> !error.startsWith("---"))
            .distinct()
            .limit(MOST_ERRORS)
            .toList();
    if (!errors.isEmpty()) {
      throw fault("Gmsh cannot mesh it:\n  " + String.join("\n  ", errors));
    }
    if (status != 0) {
      throw fault(
          "Gmsh has ended with status "
              + status
              + ". "
              + Wording.printable(
                  said.strip().lines().findFirst().orElse("It may have run out of memory.")));
    }
    if (!Files.exists(mesh)) {
      throw fault("Gmsh has ended without a mesh. If the file has an Exit, remove that.");
    }
    return mesh;
  }

  /** Reads a mesh that was made here. The user knows of the geometry, and not of this file. */
  MeshFile read(Path made) {
    try {
      return MeshReader.read(made, null);
    } catch (InputException e) {
      throw new InputException(
          String.valueOf(e.getMessage())
              .replaceAll(
                  Pattern.quote(made.toString()) + "(:\\d+|, byte \\d+)?",
                  Matcher.quoteReplacement(geometry + ", as Gmsh meshed it")),
          e);
    }
  }

  private static String program() {
    String given = System.getenv().getOrDefault(VARIABLE, "");
    // Gmsh starts in another folder, where a relative path would lead elsewhere.
    return given.isEmpty()
        ? "gmsh"
        : Path.of(given).getNameCount() > 1 ? Path.of(given).toAbsolutePath().toString() : given;
  }

  private Process start(ProcessBuilder builder) throws IOException {
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new InputException(
          geometry
              + ": a geometry needs Gmsh, but "
              + Wording.printable(program())
              + " cannot be started. Install Gmsh (\"apt install gmsh\", or from gmsh.info), and put it on the path or name the program in "
              + VARIABLE
              + ".",
          e);
    }
    process.getOutputStream().close();
    return process;
  }

  private int await(Process process) {
    Thread ending =
        new Thread(
            () -> {
              process.destroyForcibly();
              close();
            });
    Runtime.getRuntime().addShutdownHook(ending);
    try {
      return process.waitFor();
    } catch (InterruptedException e) {
      process.destroyForcibly();
      Thread.currentThread().interrupt();
      throw fault("the meshing was interrupted.");
    } finally {
      try {
        Runtime.getRuntime().removeShutdownHook(ending);
      } catch (IllegalStateException alreadyEnding) {
        process.destroyForcibly();
      }
    }
  }

  private String name() {
    return String.valueOf(geometry.getFileName());
  }

  private InputException fault(String cause) {
    return new InputException(geometry + ": " + cause);
  }

  @Override
  public void close() {
    Draft.entries(folder, "(?s).*").forEach(Draft::discard);
    Draft.discard(folder);
  }
}
