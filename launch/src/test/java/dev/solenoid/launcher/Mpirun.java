package dev.solenoid.launcher;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Debian's two starters. */
public enum Mpirun {
  OPEN_MPI(
      "mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--quiet"),
  MPICH("mpirun.mpich");

  private final String program;
  private final List<String> flags;

  Mpirun(String program, String... flags) {
    this.program = program;
    this.flags = List.of(flags);
  }

  public boolean isInstalled() {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  /** The words before a program, which start it so many times, on any cores of this machine. */
  public List<String> command(int tasks) {
    List<String> command = new ArrayList<>(List.of(program));
    command.addAll(flags);
    command.addAll(List.of("-np", Integer.toString(tasks)));
    return command;
  }
}
