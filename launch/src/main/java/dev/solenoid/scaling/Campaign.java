package dev.solenoid.scaling;

import dev.solenoid.fault.InputException;
import dev.solenoid.launcher.Launcher;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.SummaryJson;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Carries an experiment as far as it can go, and collects what has finished. */
public final class Campaign {
  private static final String CSV = "results.csv";
  private static final String JOB = "job.sh";

  /** How an experiment stands. Batch jobs that have yet to run are no fault. */
  public enum Outcome {
    SOUND,
    NOT_CONVERGED,
    FAILED
  }

  private final Experiment experiment;
  private final Optional<JobTemplate> template;
  private final Optional<Mpirun> mpirun;
  private final OutputFolder folder;
  private final List<Point> points;
  private final PrintStream progress;

  /**
   * Reads and checks all input, and writes nothing.
   *
   * @param starter the command that starts the tasks of the launcher mpi, if not the usual one
   */
  public Campaign(Path file, Path out, Optional<String> starter, PrintStream progress) {
    experiment = Experiment.read(file);
    boolean usesMpi = experiment.launcher() == Launcher.MPI;
    if (starter.isPresent() && !usesMpi) {
      throw new InputException("--mpirun needs an experiment with launcher = \"mpi\".");
    }
    mpirun =
        usesMpi
            ? Optional.of(new Mpirun(starter.orElseGet(() -> Mpirun.unbound("mpirun"))))
            : Optional.empty();
    folder = new OutputFolder(out.toAbsolutePath());
    points = Plan.points(experiment, folder.path());
    template = experiment.batch().map(job -> new JobTemplate(job, points));
    this.progress = progress;
  }

  /**
   * Runs the unfinished points, or writes their jobs, and prints the table.
   *
   * @param mainClass the class that understands {@code run}
   * @param submit the program that is given each job that is written
   */
  public Outcome run(String mainClass, Optional<String> submit, PrintStream out)
      throws InterruptedException {
    if (submit.isPresent() && template.isEmpty()) {
      throw new InputException("--submit needs an experiment with a batch template.");
    }
    List<Row> rows =
        new ArrayList<>(points.stream().map(point -> Row.of(point, Row.Status.PENDING)).toList());
    if (has(rows, Row.Status.PENDING)) {
      mpirun.ifPresent(Mpirun::requireProgram);
    }
    folder.prepare(CSV);
    writeTables(rows);
    for (int i = 0; i < rows.size(); i++) {
      Point point = points.get(i);
      String heading = "[" + (i + 1) + "/" + rows.size() + "] " + point.label() + ": ";
      if (rows.get(i).measurement().isPresent()) {
        progress.println(heading + "kept from an earlier run");
        continue;
      }
      new OutputFolder(point.folder()).prepare(SummaryJson.FILE_NAME);
      progress.print(heading);
      progress.flush();
      rows.set(i, template.isPresent() ? queue(point, submit) : solve(point, mainClass));
      writeTables(rows);
    }
    writePlots(rows);
    out.print(PointTables.markdown(rows));
    progress.println("Results are in " + folder.path());
    if (has(rows, Row.Status.PENDING)) {
      progress.println(
          (submit.isPresent() ? "" : "Submit the jobs, or add --submit sbatch (or qsub). ")
              + "When they have run, collect them with this command, without --submit.");
    }
    if (has(rows, Row.Status.FAILED)) {
      return Outcome.FAILED;
    }
    return has(rows, Row.Status.NOT_CONVERGED) ? Outcome.NOT_CONVERGED : Outcome.SOUND;
  }

  private static boolean has(List<Row> rows, Row.Status status) {
    return rows.stream().anyMatch(row -> row.status() == status);
  }

  private Row solve(Point point, String mainClass) throws InterruptedException {
    Optional<String> failure = fetchMpj(point.log());
    if (failure.isEmpty()) {
      ProcessBuilder command =
          mpirun.map(starter -> starter.start(point)).orElseGet(() -> freshJvm(point, mainClass));
      failure = Processes.run(command, point.log());
    }
    Row row = Row.of(point, Row.Status.FAILED);
    progress.println(
        row.status().word()
            + ": "
            + row.measurement()
                .map(found -> found.iterations() + " iterations")
                .orElse(failure.orElse("it left no summary")));
    return row;
  }

  private ProcessBuilder freshJvm(Point point, String mainClass) {
    List<String> arguments = new ArrayList<>(List.of("run"));
    arguments.addAll(point.arguments());
    arguments.addAll(
        List.of(
            "--quiet",
            "--ranks",
            Integer.toString(point.ranks()),
            "--launcher",
            experiment.launcher().name()));
    Optional<Path> machines = experiment.machines();
    machines.ifPresent(file -> arguments.addAll(List.of("--machines", file.toString())));
    return Processes.java(mainClass, arguments, machines.isPresent());
  }

  /** The start script does this only for a launcher that it sees among its own arguments. */
  private Optional<String> fetchMpj(Path log) throws InterruptedException {
    Optional<Path> root = Installation.root();
    return experiment.launcher() == Launcher.THREADS || mpirun.isPresent() || root.isEmpty()
        ? Optional.empty()
        : Processes.run(new ProcessBuilder(root.get().resolve("launch/fetch-mpj").toString()), log);
  }

  private Row queue(Point point, Optional<String> submit) throws InterruptedException {
    Path job =
        new OutputFolder(point.folder())
            .write(JOB, template.orElseThrow().fill(point).getBytes(StandardCharsets.UTF_8));
    if (submit.isEmpty()) {
      progress.println(
          Files.exists(point.log()) ? "running or failed; see " + point.log() : "wrote " + job);
      return Row.of(point, Row.Status.PENDING);
    }
    Optional<String> failure =
        Processes.run(
            new ProcessBuilder(submit.get(), job.toString()), point.folder().resolve("submit.log"));
    progress.println(failure.map(reason -> "not submitted: " + reason).orElse("submitted " + job));
    return Row.of(point, failure.isPresent() ? Row.Status.FAILED : Row.Status.PENDING);
  }

  private void writeTables(List<Row> rows) {
    folder.write(CSV, PointTables.csv(rows).getBytes(StandardCharsets.UTF_8));
    folder.write("table.md", PointTables.markdown(rows).getBytes(StandardCharsets.UTF_8));
  }

  private void writePlots(List<Row> rows) {
    System.setProperty("java.awt.headless", "true");
    try {
      plot(
          "iterations.png",
          "iterations",
          rows,
          row ->
              row.measurement()
                  .filter(Timing::converged)
                  .map(found -> (double) found.iterations()));
      if (!plot("efficiency.png", efficiencyLabel(), rows, row -> row.efficiency(rows))
          && has(rows, Row.Status.SOLVED)) {
        progress.println(
            "No efficiency plot: it needs two solved points of a variant with a core for each rank.");
      }
    } catch (IOException | RuntimeException | LinkageError | InternalError e) {
      // Java reports missing fonts and font libraries in each of these ways.
      progress.println(
          "No plots; the tables are whole. Java needs fontconfig and a font to draw (" + e + ").");
    }
  }

  private String efficiencyLabel() {
    if (points.stream().allMatch(Point::fixedSize)) {
      return "strong-scaling efficiency";
    }
    return points.stream().anyMatch(Point::fixedSize) ? "efficiency" : "weak-scaling efficiency";
  }

  private boolean plot(
      String fileName, String label, List<Row> rows, Function<Row, Optional<Double>> figure)
      throws IOException {
    // An older plot must not stand beside the new table.
    Files.deleteIfExists(folder.path().resolve(fileName));
    Optional<byte[]> image = Plots.draw(label, rows, figure);
    image.ifPresent(png -> folder.write(fileName, png));
    return image.isPresent();
  }
}
