package dev.solenoid.cli;

import dev.solenoid.launcher.Launch;
import dev.solenoid.launcher.Launcher;
import dev.solenoid.launcher.MpiStart;
import dev.solenoid.launcher.OutsideStart;
import dev.solenoid.launcher.RankProgram;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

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
      "%nExit status: 0 solved, 2 a fault in the input, 3 not converged, 4 target not reached, 1 anything else."
    })
class RunCommand implements Callable<Integer> {
  @ParentCommand @Nullable Main parent;

  @Spec CommandSpec command;

  @Mixin CaseOptions input = new CaseOptions();

  @Option(
      names = "--ranks",
      paramLabel = "N",
      description = "Number of ranks (default: the cores, or the tasks of srun or mpirun).")
  @Nullable Integer ranks;

  @Option(
      names = "--launcher",
      paramLabel = "NAME",
      description = "threads (default), mpi, multicore or niodev.")
  Launcher launcher = Launcher.THREADS;

  @Option(
      names = "--ranks-per-task",
      paramLabel = "N",
      description = "With mpi: the ranks in each task, as threads (default: 1).")
  @Nullable Integer ranksPerTask;

  @Option(names = "--machines", paramLabel = "FILE", description = "The hosts for niodev.")
  @Nullable Path machines;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: results/<case name>).")
  @Nullable Path out;

  @Option(names = "--resume", description = "Go on with a flow in time from its last checkpoint.")
  boolean resume;

  @Option(names = "--overwrite", description = "Start again in the folder of an unfinished run.")
  boolean overwrite;

  @Option(names = "--quiet", description = "Show no progress.")
  boolean quiet;

  @Override
  public Integer call() {
    Optional<OutsideStart> mpjrun = Objects.requireNonNull(parent).mpjrun;
    checkLauncher(mpjrun.isPresent());
    refuseIf(resume && overwrite, "--resume and --overwrite contradict each other");
    refuseIf(
        resume && !command.name().equals("run"),
        "--resume is for \"solenoid run\""
            + (command.name().equals("sweep") ? "; a sweep keeps its finished points anyway" : ""));
    RunRequest request =
        input
            .request(out, quiet)
            .about(subjects())
            .with(
                resume
                    ? RunRequest.Earlier.RESUME
                    : overwrite ? RunRequest.Earlier.OVERWRITE : RunRequest.Earlier.KEEP);
    if (launcher == Launcher.MPI) {
      return new MpiStart(ranks, Objects.requireNonNullElse(ranksPerTask, 1))
          .run(program(), placement -> request.on(placement).toArguments());
    }
    boolean mayBeTask = launcher == Launcher.NIODEV && machines == null;
    Optional<OutsideStart> outside =
        mpjrun.or(() -> mayBeTask ? OutsideStart.asTask() : Optional.empty());
    if (outside.isPresent()) {
      return outside.get().run(program(), request.toArguments(), ranks, request.folder());
    }
    int count = ranks != null ? ranks : Runtime.getRuntime().availableProcessors();
    return new Launch(launcher, count, machines).run(program(), request.toArguments());
  }

  Class<? extends RankProgram> program() {
    return RunProgram.class;
  }

  List<String> subjects() {
    return List.of();
  }

  private void checkLauncher(boolean underMpjrun) {
    if (launcher == Launcher.MPI) {
      refuseIf(underMpjrun, "--launcher mpi needs mpirun or srun, not mpjrun");
      refuseIf(machines != null, "--machines needs --launcher niodev");
    } else if (ranksPerTask != null) {
      boolean holdsAnyway = launcher == Launcher.NIODEV && ranksPerTask == 1;
      refuseIf(!holdsAnyway, "--ranks-per-task needs --launcher mpi");
    }
  }

  private void refuseIf(boolean wrong, String message) {
    if (wrong) {
      throw new ParameterException(command.commandLine(), message);
    }
  }
}
