package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Choices;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.LinearChoice;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.launcher.Launch;
import dev.solenoid.launcher.Launcher;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.mesh.Period;
import dev.solenoid.model.AccuracyRequest;
import dev.solenoid.model.Problem;
import dev.solenoid.model.Schedule;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.particles.Release;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Spaces;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.transport.ScalarProblem;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code solenoid check}. */
@Command(
    name = "check",
    description = "Finds a case's faults, unknowns and memory, without solving it.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"%nExample:", "  solenoid check meshes/channel.toml --order 3 --refine 1"})
final class CheckCommand implements Callable<Integer> {
  @Mixin CaseOptions input = new CaseOptions();

  @Option(names = "--ranks", paramLabel = "N", description = "Thread ranks (default: the cores).")
  int ranks = Runtime.getRuntime().availableProcessors();

  @Override
  public Integer call() {
    return new Launch(Launcher.THREADS, ranks, null)
        .run(Program.class, input.request(null, true).toArguments());
  }

  /** What every rank does. */
  public static final class Program implements RankProgram {
    @Override
    public int run(Communicator communicator, List<String> arguments) {
      boolean first = communicator.rank() == 0;
      Notes notes = new Notes(new Progress(first, true));
      Case input = Preparation.read(communicator, RunRequest.of(arguments));
      Statement statement = input.statement();
      Simulation simulation = new Simulation(communicator);
      DistributedMesh mesh = Preparation.mesh(simulation, input, notes);
      Preparation.state(simulation, input, new SteadyStudy(statement, true), notes);
      Discretisation discretisation = simulation.discretisation();
      double solve = simulation.exactBytes();
      StringBuilder text = new StringBuilder();
      text.append(line("mesh", "%,d cells in %dD", mesh.globalCellCount(), mesh.dimension()));
      for (Boundary boundary : discretisation.problem().boundaries()) {
        long facets = communicator.sum((long) boundary.facets().length);
        text.append(
            line(
                "boundary",
                "%s: %s",
                Wording.printable(boundary.name()),
                Wording.count(facets, "facet")));
      }
      for (Period period : mesh.periods()) {
        text.append(
            line(
                "periodic",
                "%s and %s: %s each, %s apart",
                Wording.printable(period.name()),
                Wording.printable(period.partner()),
                Wording.count(
                    communicator.sum((long) mesh.boundaryFacets(period.name()).length), "facet"),
                Wording.point(mesh.dimension(), period.translation())));
      }
      discretisation
          .physics()
          .porous()
          .regions()
          .forEach(
              (name, cells) ->
                  text.append(
                      line(
                          "porous",
                          "%s: %s",
                          Wording.printable(name),
                          Wording.count(communicator.sum((long) cells.length), "cell"))));
      Nonlinearity nonlinearity = discretisation.physics().nonlinearity();
      if (nonlinearity.density() > 0 || statement.hasMass()) {
        text.append(
            line(
                "inertia",
                "density %s%s",
                Wording.number(statement.fluid().density()),
                statement.fluid().convection() ? "" : ", without convection"));
      }
      if (!statement.schedule().isSteady()) {
        text.append(line("time", "%s", describe(statement.schedule(), statement.hasMass())));
      }
      if (nonlinearity.law() != null) {
        text.append(line("fluid", "the viscosity follows shear_rate"));
      }
      text.append(describeCargo(simulation.problem()));
      text.append(line("method", "%s", statement.method().describe()));
      text.append(line("solver", "%s", describe(simulation.plan())));
      text.append(line("unknowns", "%,d", simulation.unknowns()));

      Optional<Simulation> second =
          new ErrorControl(simulation)
              .prepare(statement, SteadyStudy.ONCE, Preparation.survey(input));
      if (second.isPresent()) {
        solve = Math.max(solve, second.get().exactBytes());
        String method = second.get().discretisation().method().describe();
        text.append(line("estimate", "%s: %,d unknowns", method, second.get().unknowns()));
      }
      AccuracyRequest accuracy = statement.accuracy();
      if (accuracy.hasTarget()) {
        text.append(
            line(
                "target",
                "%s in %s; the counts here are those of the first mesh",
                Wording.number(accuracy.target()),
                accuracy.figures().isEmpty()
                    ? "the default figures"
                    : Wording.printable(String.join(", ", accuracy.figures()))));
      }

      text.append(
          line(
              "memory",
              "at least %s, of a heap of %s",
              MemoryEstimate.size(
                  new PointMemory(input.output(), simulation.heap()).requireRoom(solve)),
              MemoryEstimate.size(MemoryEstimate.heap())));
      if (first) {
        System.out.println(text + verdict(notes.sentences().size()));
      }
      return ExitStatus.SOLVED;
    }

    private static String describeCargo(Problem problem) {
      Spaces spaces = problem.physics().spaces();
      StringBuilder text = new StringBuilder();
      for (ScalarProblem scalar : problem.scalars()) {
        text.append(
            line(
                "scalar",
                "%s: %,d unknowns on the facets%s",
                scalar.name(),
                spaces.mesh().facets().globalCount() * spaces.layout().normalModes(),
                scalar.boundaries().stream()
                    .map(
                        side ->
                            ", "
                                + Choices.word(side.condition().kind())
                                + " on "
                                + Wording.printable(side.name()))
                    .collect(Collectors.joining())));
      }
      if (problem.flowFollowsScalars()) {
        text.append(line("coupled", "the flow follows the scalars"));
      }
      for (Release release : problem.statement().cargo().particles().asMap().values()) {
        text.append(
            line(
                release.bead() == null ? "tracers" : "beads",
                "%s: %,d %s",
                Wording.printable(release.name()),
                release.count(),
                release.from().isEmpty()
                    ? "at points"
                    : "from " + Wording.printable(release.from())));
      }
      return text.toString();
    }

    private static String describe(Schedule schedule, boolean hasMass) {
      String start =
          switch (schedule.start()) {
            case REST -> "from rest";
            case STEADY -> "from the steady flow";
            case GIVEN -> "from a given velocity";
            case STAYING -> "the scalars in a steady flow";
          };
      return (hasMass || schedule.hasSteadyFlow() ? start : "creeping")
          + " until "
          + Wording.number(schedule.end())
          + (schedule.hasFixedSteps()
              ? ", in steps of " + Wording.number(schedule.step())
              : ", in steps for a tolerance of " + Wording.number(schedule.tolerance()));
    }

    private static String describe(LinearChoice.Plan plan) {
      String need = "which takes " + MemoryEstimate.size(plan.bytes()) + " or more";
      if (plan.first() == LinearSolver.DIRECT) {
        return plan.bytes() > 0 ? "direct, " + need : "direct";
      }
      return plan.mayTurn() ? "iterative at first; if that is slow, direct, " + need : "iterative";
    }

    private static String verdict(int notes) {
      return notes == 0
          ? "No faults found."
          : "The case can be solved, but read the "
              + (notes == 1 ? "note" : notes + " notes")
              + " above.";
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a run-time dependency.
    private static String line(String label, String format, Object... values) {
      return String.format(Locale.ROOT, "%-9s", label)
          + String.format(Locale.ROOT, format, values)
          + "\n";
    }
  }
}
