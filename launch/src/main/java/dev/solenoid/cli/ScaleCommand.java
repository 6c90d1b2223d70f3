package dev.solenoid.cli;

import dev.solenoid.scaling.Campaign;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The flags of {@code solenoid scale}. */
@Command(
    name = "scale",
    description = "Runs a scaling experiment, or writes its batch jobs; collects tables and plots.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nFinished points are kept, so the same command resumes or collects.",
      "%nExamples:",
      "  solenoid scale cluster-configs/table1-local.toml",
      "  solenoid scale cluster-configs/table1-cluster.toml --submit sbatch",
      "%nExit status: 0 solved or waiting as jobs, 2 a fault in the input, 3 a point did not converge, 1 a point failed."
    })
final class ScaleCommand implements Callable<Integer> {
  private static final int FAILED = 1;

  @Parameters(paramLabel = "EXPERIMENT", description = "The experiment file (TOML).")
  Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Folder for the results (default: results/<experiment name>).")
  @Nullable Path out;

  @Option(
      names = "--submit",
      paramLabel = "PROGRAM",
      description = "Hand each unfinished point's job to this program, such as sbatch or qsub.")
  @Nullable String submit;

  @Option(
      names = "--mpirun",
      paramLabel = "COMMAND",
      description =
          "Starts the tasks if launcher = \"mpi\", such as srun (default: mpirun, without binding).")
  @Nullable String mpirun;

  @Override
  public Integer call() throws InterruptedException {
    String name = String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    Campaign campaign =
        new Campaign(
            file,
            out != null ? out : Path.of("results", name),
            Optional.ofNullable(mpirun),
            System.err);
    return switch (campaign.run(Main.class.getName(), Optional.ofNullable(submit), System.out)) {
      case SOUND -> ExitStatus.SOLVED;
      case NOT_CONVERGED -> ExitStatus.NOT_CONVERGED;
      case FAILED -> FAILED;
    };
  }
}
