package dev.solenoid.casefile;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.FaultList;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.model.AccuracyRequest;
import dev.solenoid.model.Cargo;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.model.Entries;
import dev.solenoid.model.Fluid;
import dev.solenoid.model.MeshSource;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Schedule;
import dev.solenoid.model.Statement;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.precondition.PreconditionerOptions;
import dev.solenoid.precondition.PreconditionerOptions.Auxiliary;
import dev.solenoid.precondition.PreconditionerOptions.Combine;
import dev.solenoid.precondition.PreconditionerOptions.Preset;
import dev.solenoid.precondition.PreconditionerOptions.Pressure;
import dev.solenoid.precondition.PreconditionerOptions.Saddle;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Turns the text of a case file into a {@link Case}. Holds the keys' defaults and ranges. */
public final class CaseReader {

  static final String TIME = "t";

  private CaseReader() {}

  /**
   * Reads a case, or throws one exception with all its faults. Opens no file but those of its
   * tables.
   *
   * @param file where the text came from, for messages and relative paths
   */
  public static Case read(Path file, String text, List<Setting> settings) {
    return read(file, text, settings, CaseText::loadTable);
  }

  /** The same with another way to get a table's file. */
  public static Case read(
      Path file, String text, List<Setting> settings, Function<Path, byte[]> files) {
    FaultList faults = new FaultList();
    Value.Context context = new Value.Context(faults);
    Node.Table tree = Node.parse(String.valueOf(file.getFileName()), text, settings);
    Section root = new Section("", tree, context);

    Section constants = root.section("constants");
    Tables tables = new Tables(root.section("tables"), constants.names(), file, files, context);
    if (!constants.names().contains(TIME)) {
      context.constants().put(TIME, Expression.TIME);
    }
    Section scalars = root.section("scalars");
    ScalarTable.declare(scalars, constants.names(), context);
    define(constants, context);
    Map<String, String> contents = tables.contents();
    Optional<MeshSource> mesh = MeshKeys.read(root, file, numbers(constants, context));
    int refinements = integer(root, "refine", 0, Meshing.MOST_REFINEMENTS, 0);
    double scale = root.optional("scale").flatMap(Value::positive).orElse(1.0);
    Fluid fluid = FluidTable.read(root.section("fluid"));
    Entries<Dimensioned<BoundaryRule>> boundaries = boundaries(root.section("boundary"));
    Section methodTable = root.section("method");
    Method method = method(methodTable);
    boolean curved = flag(methodTable, "curved", true);
    methodTable.refuseOtherKeys();
    SolverOptions solver = solver(root.section("solver"));
    Optional<Exact> exact = root.optional("exact").flatMap(Value::section).flatMap(Exact::read);
    AccuracyRequest accuracy = accuracy(root.section("accuracy"));
    Schedule schedule =
        root.optional("time").flatMap(Value::section).map(TimeTable::read).orElse(Schedule.STEADY);
    Output output = output(root.section("output"), schedule);
    Cargo cargo =
        new Cargo(
            ScalarTable.read(scalars, !output.gauges().lines().isEmpty()),
            ParticleTable.read(root.section("particles")));
    root.refuseOtherKeys();

    faults.throwIfAny();
    Meshing meshing = new Meshing(mesh.orElseThrow(), scale, refinements, curved);
    return new Case(
        new Statement(
            meshing, method, solver, fluid, boundaries, accuracy, schedule, cargo, root.origin()),
        exact,
        output,
        contents,
        tables.notes(schedule.end()),
        tree);
  }

  private static Entries<Dimensioned<BoundaryRule>> boundaries(Section tables) {
    Entries<Dimensioned<BoundaryRule>> rules = new Entries<>();
    for (String name : tables.names()) {
      Optional<BoundaryEntry> entry =
          tables
              .optional(name)
              .flatMap(Value::section)
              .flatMap(table -> BoundaryEntry.read(name, table));
      if (entry.isPresent()) {
        rules = rules.with(name, entry.get()::rule);
      }
    }
    return rules;
  }

  private static void define(Section table, Value.Context context) {
    for (String name : table.names()) {
      Value value = table.optional(name).orElseThrow();
      if (isFreeName(name, value)) {
        // A faulty constant still gets a value, so that its uses are not reported as well.
        Optional<Formula> formula = value.formulaWithScalars();
        context
            .constants()
            .put(name, formula.map(Formula::expression).orElse(Expression.constant(1)));
        formula.ifPresent(found -> context.forms().put(name, found.form()));
      }
    }
  }

  private static Map<String, Double> numbers(Section constants, Value.Context context) {
    Map<String, Double> numbers = new TreeMap<>();
    context
        .constants()
        .forEach(
            (name, value) -> {
              if (constants.names().contains(name)) {
                numbers.put(name, value.operations() == 0 ? value.at(0, 0, 0, 0) : Double.NaN);
              }
            });
    return numbers;
  }

  /** Whether expressions could use a name. If not, that is a fault of its value. */
  static boolean isFreeName(String name, Value value) {
    if (ExpressionParser.isReserved(name)) {
      value.refuse(": this name is built in. Choose another.");
    } else if (!ExpressionParser.NAME.matcher(name).matches()) {
      value.refuse(": a name is a letter, followed by letters, digits and \"_\".");
    } else {
      return true;
    }
    return false;
  }

  private static Method method(Section table) {
    int order = integer(table, "order", 1, Method.MAX_ORDER, 2);
    Scheme scheme = choice(table, "scheme", Scheme.values(), Scheme.MCS);
    double alpha = table.optional("alpha").flatMap(Value::positive).orElse(Method.DEFAULT_ALPHA);
    return new Method(scheme, order, alpha, flag(table, "pointwise", false));
  }

  private static SolverOptions solver(Section table) {
    double tolerance =
        table
            .optional("tolerance")
            .flatMap(value -> value.number("a number between 0 and 1", t -> t > 0 && t < 1))
            .orElse(1e-8);
    int maxIterations = integer(table, "max_iterations", 1, Integer.MAX_VALUE, 500);
    int maxSteps = integer(table, "max_steps", 1, Integer.MAX_VALUE, SolverOptions.DEFAULT_STEPS);
    int restart =
        integer(table, "restart", 1, SolverOptions.MOST_RESTART, SolverOptions.DEFAULT.restart());
    LinearSolver linear = choice(table, "linear", LinearSolver.values(), LinearSolver.AUTO);
    PreconditionerOptions preset = choice(table, "preset", Preset.values(), Preset.FAST).options();
    PreconditionerOptions preconditioner =
        new PreconditionerOptions(
            choice(table, "saddle", Saddle.values(), preset.saddle()),
            choice(table, "pressure", Pressure.values(), preset.pressure()),
            choice(table, "auxiliary", Auxiliary.values(), preset.auxiliary()),
            flag(table, "patches", preset.patches()),
            choice(table, "combine", Combine.values(), preset.combine()),
            integer(table, "smoothing_steps", 1, 1000, preset.smoothingSteps()),
            flag(table, "condense", preset.condense()));
    table.refuseOtherKeys();
    return new SolverOptions(tolerance, maxIterations, restart, preconditioner, maxSteps, linear);
  }

  private static AccuracyRequest accuracy(Section table) {
    Optional<Value> target = table.optional("target");
    Optional<Value> figures = table.optional("figures");
    AccuracyRequest request =
        new AccuracyRequest(
            flag(table, "estimate", false),
            target
                .flatMap(
                    value ->
                        value.number(
                            "a relative error below 1, or 0 for none", t -> t >= 0 && t < 1))
                .orElse(0.0),
            figures
                .flatMap(
                    list ->
                        list.list(
                            "an array of names, such as [\"dissipation\"]",
                            name -> name.text("a name in quotes")))
                .orElse(List.of()),
            table
                .optional("max_cells")
                .flatMap(value -> value.integer(1, Integer.MAX_VALUE))
                .map(Long::valueOf)
                .orElse(Long.MAX_VALUE),
            figures.or(() -> target).map(Value::origin).orElse(table.origin()));
    table.refuseOtherKeys();
    return request;
  }

  private static Output output(Section table, Schedule schedule) {
    Optional<Value> probes = table.optional("probes");
    Output output =
        new Output(
            probes
                .flatMap(list -> list.list("an array of points", CaseReader::point))
                .orElse(List.of()),
            probes.map(Value::origin).orElse(table.origin()),
            new Gauges(table),
            new SliceTable(table),
            flag(table, "fields", true),
            choice(table, "format", FieldFormat.values(), FieldFormat.LAGRANGE),
            flag(table, "report", true),
            table
                .optional("every")
                .flatMap(
                    value ->
                        schedule.isSteady()
                            ? value.refuse(
                                " is the time between fields, but the flow is steady. Remove it, or give time.end.")
                            : TimeTable.length(value, schedule.end()))
                .orElse(0.0));
    table.refuseOtherKeys();
    return output;
  }

  static Optional<double[]> point(Value value) {
    return value
        .plainPoint()
        .or(
            () ->
                value
                    .perAxis(entry -> entry.number("a number", any -> true))
                    .map(CaseReader::toArray));
  }

  private static int integer(Section table, String name, int least, int most, int fallback) {
    return table.optional(name).flatMap(value -> value.integer(least, most)).orElse(fallback);
  }

  private static boolean flag(Section table, String name, boolean fallback) {
    return table.optional(name).flatMap(Value::flag).orElse(fallback);
  }

  private static <E extends Enum<E>> E choice(Section table, String name, E[] choices, E fallback) {
    return table.optional(name).flatMap(value -> value.choice(choices)).orElse(fallback);
  }

  static double[] toArray(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
