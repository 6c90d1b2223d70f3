package dev.solenoid.cli;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.Choices;
import dev.solenoid.fault.InputException;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.results.StudyTable;
import dev.solenoid.verify.ConvergenceStudy;
import dev.solenoid.verify.ConvergenceStudy.Level;
import dev.solenoid.verify.ManufacturedFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code solenoid verify}. */
@Command(
    name = "verify",
    description =
        "Solves a flow with a known solution on finer and finer meshes, and tabulates the errors.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  solenoid verify --dimension 2 --order 4",
      "  solenoid verify --scheme hdg --alpha 10 --traction --condition"
    })
final class VerifyCommand implements Callable<Integer> {
  private static final int MOST_LEVELS = 12;

  @Option(names = "--dimension", paramLabel = "D", description = "2 or 3 (default).")
  int dimension = 3;

  @Option(
      names = "--order",
      paramLabel = "K",
      description = "The velocity's degree (default: 2; 1 for hdg).")
  @Nullable Integer order;

  @Option(names = "--scheme", paramLabel = "NAME", description = "As method.scheme (default: mcs).")
  String scheme = Scheme.MCS.label();

  @Option(names = "--alpha", paramLabel = "A", description = "The penalty of hdg (default: 6).")
  double alpha = Method.DEFAULT_ALPHA;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "Use boxes of 2, 4, ..., 2^N per side (default: 2 to 5).")
  @Nullable Integer levels;

  @Option(names = "--traction", description = "Give the side xmin the exact traction.")
  boolean traction;

  @Option(names = "--condition", description = "Add the velocity block's condition number.")
  boolean condition;

  @Option(names = "--ranks", paramLabel = "N", description = "Thread ranks (default: the cores).")
  int ranks = Runtime.getRuntime().availableProcessors();

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Override
  public Integer call() {
    require("--dimension", dimension, 2, 3);
    Scheme chosen = Choices.named("--scheme", scheme, Scheme.values());
    int degree = order != null ? order : chosen == Scheme.HDG ? 1 : 2;
    require("--order", degree, 1, Method.MAX_ORDER);
    // As many as take seconds, and keep the errors above round-off.
    int usual = dimension == 2 ? (degree <= 3 ? 5 : 4) : (degree <= 2 ? 4 : 3);
    boolean direct = chosen == Scheme.STREAM_FUNCTION && dimension == 3;
    int count = levels != null ? levels : direct ? (degree <= 2 ? 3 : 2) : usual;
    require("--levels", count, 1, MOST_LEVELS);
    require("--ranks", ranks, 1, Short.MAX_VALUE);
    Method method = new Method(chosen, degree, alpha);
    method.check(dimension);
    double cells = Math.pow(2, (double) count * dimension) * (dimension == 2 ? 2 : 6);
    MemoryEstimate.of(cells, dimension, method, ConvergenceStudy.OPTIONS, MemoryEstimate.Terms.NONE)
        .requireFit(true, "--levels or --order");
    Kernels.warmUp();
    ManufacturedFlow flow =
        new ManufacturedFlow(dimension, chosen, ManufacturedFlow.PAPERS_NU, traction);
    ConvergenceStudy study = new ConvergenceStudy(flow, method, condition);
    return ThreadRanks.run(ranks, communicator -> run(communicator, study, count)).get(0);
  }

  private int run(Communicator communicator, ConvergenceStudy study, int count) {
    boolean prints = communicator.rank() == 0;
    List<Level> done = new ArrayList<>();
    for (int level = 1; level <= count; level++) {
      Level result = study.solve(communicator, 1 << level);
      if (!result.convergence().converged()) {
        if (prints) {
          System.err.println(
              Diagnosis.of(
                  result.convergence(), study.method(), ConvergenceStudy.OPTIONS, List.of()));
        }
        return ExitStatus.NOT_CONVERGED;
      }
      done.add(result);
      if (prints && !json) {
        System.out.println(StudyTable.lastRow(done));
      }
    }
    if (prints && json) {
      System.out.writeBytes(StudyTable.json(study, done));
      System.out.flush();
    }
    return ExitStatus.SOLVED;
  }

  private static void require(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new InputException(
          flag + " is " + value + ", but must be from " + least + " to " + most + ".");
    }
  }
}
