package dev.solenoid.cli;

import dev.solenoid.launcher.Launch;
import dev.solenoid.launcher.Launcher;
import dev.solenoid.launcher.OutsideStart;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** The flags of {@code solenoid run}. */
@Command(
    name = "run",
    description = "Solves a case, prints forces and flow rates, and writes summary.json.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  solenoid run meshes/channel.toml",
      "  solenoid run meshes/cavity.toml --order 4 --set solver.tolerance=1e-10",
      "%nExit status: 0 solved, 2 a fault in the input, 3 not converged, 1 anything else."
    })
final class RunCommand implements Callable<Integer> {
  @ParentCommand @Nullable Main parent;

  @Mixin CaseOptions input = new CaseOptions();

  @Option(
      names = "--ranks",
      paramLabel = "N",
      description = "Number of ranks (default: the cores, or the tasks of srun or mpirun).")
  @Nullable Integer ranks;

  @Option(
      names = "--launcher",
      paramLabel = "NAME",
      description = "threads (default), multicore or niodev.")
  Launcher launcher = Launcher.THREADS;

  @Option(names = "--machines", paramLabel = "FILE", description = "The hosts for niodev.")
  @Nullable Path machines;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: results/<case name>).")
  @Nullable Path out;

  @Option(names = "--quiet", description = "Show no progress.")
  boolean quiet;

  @Override
  public Integer call() {
    RunRequest request = input.request(out, quiet);
    boolean mayBeTask = launcher == Launcher.NIODEV && machines == null;
    Optional<OutsideStart> outside =
        Objects.requireNonNull(parent)
            .mpjrun
            .or(() -> mayBeTask ? OutsideStart.asTask() : Optional.empty());
    if (outside.isPresent()) {
      return outside.get().run(RunProgram.class, request.toArguments(), ranks, request.folder());
    }
    int count = ranks != null ? ranks : Runtime.getRuntime().availableProcessors();
    return new Launch(launcher, count, machines).run(RunProgram.class, request.toArguments());
  }
}
