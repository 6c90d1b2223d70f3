package dev.solenoid.cli;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.measure.Solution;
import dev.solenoid.notes.Phrases;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.Rounds;
import dev.solenoid.study.Verdict;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Shows the phases of a run, and its residual, on standard error. Nothing here is collective. */
final class Progress implements Monitor {
  private static final int LABEL_WIDTH = 9;
  private static final long LONGEST_SILENCE_NANOS = 5_000_000_000L;

  private static final long REDRAW_NANOS = 100_000_000L;

  private final boolean terminal = Boolean.getBoolean("solenoid.terminal");
  private @Nullable ProgressBar bar;
  private final boolean speaks;
  private final boolean shown;
  private double nextResidual = Double.POSITIVE_INFINITY;
  private long lastLine = System.nanoTime();

  // Of a flow in time: the clock and the time when this run took it up, and the tenths shown.
  private long startClock;
  private double startTime;
  private int tenths;

  /** Only a rank that speaks prints, and if quiet, only notes. */
  Progress(boolean speaks, boolean quiet) {
    this.speaks = speaks;
    shown = speaks && !quiet;
  }

  /** Also adds the launcher's notes. */
  void start(RunRequest request, int ranks, Notes notes) {
    line("case", "%s on %s", request.caseName(), Wording.count(ranks, "rank"));
    line("kernels", "%s", Kernels.get().description());
    request.mpi().ifPresent(found -> line("mpi", "%s", found.library()));
    request.mpi().ifPresent(found -> notes.addLasting(found.notes()));
  }

  void note(String sentence) {
    if (speaks) {
      eraseBar();
      System.err.println("note     " + sentence);
    }
  }

  void mesh(DistributedMesh mesh, double seconds) {
    String cells = mesh.dimension() == 2 ? "triangles" : "tetrahedra";
    line("mesh", "%,d %s (%.2f s)", mesh.globalCellCount(), cells, seconds);
  }

  void setUp(Method method, long unknowns, String solver, double seconds) {
    line("set-up", "order %d, %,d unknowns (%.2f s)", method.order(), unknowns, seconds);
    solver.lines().forEach(text -> line("", "%s", text));
  }

  /** From now on a terminal shows a bar, which is full at this residual. */
  void aimAt(double tolerance) {
    if (shown && terminal) {
      bar = new ProgressBar(System.err, tolerance);
    }
  }

  /** Without a bar, shows a line for each power of ten, and some sign of life in between. */
  @Override
  public void iteration(int iteration, double relativeResidual) {
    if (bar != null) {
      if (!bar.isVisible() || System.nanoTime() - lastLine > REDRAW_NANOS) {
        bar.draw(iteration, relativeResidual);
        lastLine = System.nanoTime();
      }
    } else if (relativeResidual < nextResidual
        || System.nanoTime() - lastLine > LONGEST_SILENCE_NANOS) {
      String label = nextResidual == Double.POSITIVE_INFINITY ? "solve" : "";
      line(label, "iteration %3d  residual %.2e", iteration, relativeResidual);
      nextResidual = Math.pow(10, Math.ceil(Math.log10(relativeResidual)) - 1);
    }
  }

  /**
   * The bar of a linear solve goes on below the step's line; without a bar, only steps are shown.
   */
  @Override
  public void step(int step, String method, double relativeResidual) {
    line("step " + step, "residual %.2e  %s", relativeResidual, method);
    nextResidual = 0;
  }

  @Override
  public void aside() {
    if (System.nanoTime() - lastLine > LONGEST_SILENCE_NANOS) {
      line("", "solving for the scalars");
    }
  }

  /** This, with something else to do at each iteration, and after each step. */
  Monitor with(Runnable task, Runnable afterStep) {
    return new Monitor() {
      @Override
      public void iteration(int iteration, double relativeResidual) {
        task.run();
        Progress.this.iteration(iteration, relativeResidual);
      }

      @Override
      public void aside() {
        task.run();
        Progress.this.aside();
      }

      @Override
      public void step(int step, String method, double relativeResidual) {
        Progress.this.step(step, method, relativeResidual);
        afterStep.run();
      }
    };
  }

  /**
   * For solves whose course is of no interest, with something else to do at each iteration.
   *
   * @param collects whether this rank asks for garbage collections, as one in each JVM should
   */
  ErrorControl.Observer signsOfLife(String label, boolean collects, Runnable task) {
    return new ErrorControl.Observer() {
      @Override
      public void iteration(int iteration, double relativeResidual) {
        task.run();
        if (System.nanoTime() - lastLine > LONGEST_SILENCE_NANOS) {
          line(label, "iteration %3d  residual %.2e", iteration, relativeResidual);
        }
      }

      @Override
      public void aside() {
        task.run();
        Progress.this.aside();
      }

      @Override
      public void released() {
        // The heap would else grow by each round's matrices, and fresh pages are slow.
        if (collects) {
          System.gc();
        }
      }

      @Override
      public void round(int number, Rounds.Entry entry) {
        line(
            "round " + number,
            "%,d cells, %s, mesh error %.1e%s",
            entry.cells(),
            Wording.count(entry.iterations(), "iteration"),
            entry.meshError(),
            Double.isNaN(entry.error())
                ? ""
                : String.format(Locale.ROOT, ", greatest bar %.1e", entry.error()));
      }
    };
  }

  /** The end of the rounds, or else of the second solve if it came so far. */
  void concluded(Verdict verdict, double seconds) {
    if (verdict.rounds() != null) {
      line(
          "adapted",
          "the target is %s (%.2f s)",
          verdict.rounds().reached() ? "reached" : "not reached",
          seconds);
    } else if (verdict.bars() != null) {
      Solution flow = verdict.bars().flow();
      line(
          "estimate",
          "%s, %,d unknowns, %s (%.2f s)",
          flow.discretisation().method().describe(),
          FlowSolver.unknowns(flow.discretisation().spaces()),
          Wording.count(flow.convergence().iterations(), "iteration"),
          seconds);
    }
  }

  void tracing() {
    line("trace", "following the particles");
  }

  void traced(long particles, double seconds) {
    line("traced", "%s (%.2f s)", Wording.count(particles, "particle"), seconds);
  }

  /** The end of one point of a sweep. */
  void point(int number, String values, String outcome) {
    line("point " + number, "%s: %s", Wording.printable(values), outcome);
  }

  void startTime(double time) {
    startClock = System.nanoTime();
    startTime = time;
    if (time > 0) {
      line("resumed", "at t = %s", Wording.number(time));
    }
  }

  /** Shows a line for each tenth of the time, and some sign of life in between. */
  void time(Course course, double end) {
    int reached = (int) (10 * course.time() / end);
    if (course.time() > startTime
        && (reached > tenths || System.nanoTime() - lastLine > LONGEST_SILENCE_NANOS)) {
      tenths = reached;
      double left =
          (System.nanoTime() - startClock)
              / 1e9
              * (end - course.time())
              / (course.time() - startTime);
      line(
          "time",
          "t = %s of %s, %s, %s left",
          Phrases.rounded(course.time(), 4),
          Wording.number(end),
          Wording.count(course.steps(), "step"),
          duration(left));
    }
  }

  private static String duration(double seconds) {
    return seconds < 100
        ? Math.round(seconds) + " s"
        : seconds < 6000
            ? Math.round(seconds / 60) + " min"
            : Phrases.rounded(seconds / 3600, 2) + " h";
  }

  /** Also if quiet. */
  void interrupted(Course course) {
    if (speaks) {
      eraseBar();
      System.err.println(
          "stopped at t = "
              + Wording.number(course.time())
              + ", and saved a checkpoint. Go on with --resume.");
    }
  }

  void solved(Convergence convergence, double seconds) {
    ScalarEffort scalars = convergence.scalars();
    if (scalars.iterations() > 0) {
      line(
          "scalars",
          "%s%s",
          Wording.count(scalars.iterations(), "iteration"),
          scalars.steps() == 0
              ? ""
              : " in " + Wording.count(scalars.steps(), "step") + " of pseudo-time");
    }
    if (convergence.course().isPresent()) {
      Course course = convergence.course().get();
      line(
          convergence.converged() ? "solved" : "stopped",
          "%s, %,d rejected, %s%s (%.2f s)",
          Wording.count(course.steps(), "step"),
          course.rejected(),
          Wording.count(course.iterations(), "iteration"),
          convergence.linear() == LinearSolver.DIRECT ? " with a factorisation" : "",
          seconds);
      return;
    }
    line(
        convergence.converged() ? "solved" : "stopped",
        "%s%s, residual %.2e, error estimate %.1e (%.2f s)",
        Wording.count(convergence.iterations(), "iteration"),
        convergence.linear() == LinearSolver.DIRECT ? " with a factorisation" : "",
        convergence.residual(),
        convergence.errorEstimate(),
        seconds);
  }

  void wrote(List<Path> files, double totalSeconds) {
    Path here = Path.of("").toAbsolutePath();
    Path first = files.get(0);
    StringBuilder names = new StringBuilder();
    names.append(first.startsWith(here) ? here.relativize(first) : first);
    files.stream().skip(1).forEach(file -> names.append(", ").append(file.getFileName()));
    line("wrote", "%s (%.2f s in all)", names, totalSeconds);
  }

  private void eraseBar() {
    if (bar != null) {
      bar.erase();
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a run-time dependency.
  private void line(String label, String format, Object... values) {
    if (shown) {
      eraseBar();
      String indent = " ".repeat(Math.max(1, LABEL_WIDTH - label.length()));
      System.err.println(label + indent + String.format(Locale.ROOT, format, values));
    }
    lastLine = System.nanoTime();
  }
}
