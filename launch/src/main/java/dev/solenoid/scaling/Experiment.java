package dev.solenoid.scaling;

import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Section;
import dev.solenoid.casefile.Value;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.launcher.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What an experiment file says. Paths are absolute.
 *
 * @param batch the template of the batch jobs, if the points are not run at once
 * @param cores how many ranks can each have a core to themselves
 */
record Experiment(
    Path caseFile,
    List<Path> meshes,
    List<Variant> variants,
    Launcher launcher,
    Optional<Path> machines,
    Optional<Path> batch,
    int cores) {
  private static final int FORMAT = 1;
  private static final int MAX_RANKS = 1_000_000;
  private static final String RANKS_PER_TASK = "ranks_per_task";

  /** The cells that a point should have: in all if fixed (strong scaling), or else on each rank. */
  record Load(int cells, boolean fixed) {
    double cellsOn(int ranks) {
      return fixed ? cells : (double) ranks * cells;
    }
  }

  /** One series of points, with its assignments to keys of the case. */
  record Variant(
      String name,
      List<String> assignments,
      Load load,
      List<Integer> ranks,
      Optional<Integer> ranksPerTask) {
    /** A point too small to fill a task has one task. */
    int ranksPerTaskOn(int pointRanks) {
      return Math.min(pointRanks, ranksPerTask.orElse(1));
    }
  }

  /** Reads the file, or throws one exception with all its faults. */
  static Experiment read(Path file) {
    if (!Files.isRegularFile(file)) {
      throw new InputException(file + ": there is no such experiment file.");
    }
    FaultList faults = new FaultList();
    Section root =
        Section.parse(
            String.valueOf(file.getFileName()), CaseText.decode(CaseText.load(file)), faults);
    root.required("format", "1").ifPresent(Experiment::checkFormat);
    Optional<Path> caseFile =
        root.required("case", "\"pipe.toml\"").flatMap(value -> existing(value, file));
    Optional<List<Path>> meshes =
        root.required("meshes", "[\"coarse.msh\", \"fine.msh\"]")
            .flatMap(
                value -> distinct(value, "an array of mesh files", item -> existing(item, file)));
    if (root.optional("cells").isEmpty()) {
      root.required("cells_per_rank", "8800");
    }
    Variant common =
        new Variant(
            "default",
            assignments(root),
            load(root).orElse(new Load(1, false)),
            root.required("ranks", "[1, 2, 4]").flatMap(Experiment::ranks).orElse(List.of()),
            ranksPerTask(root));
    List<Variant> variants = variants(root, common);
    Launcher launcher =
        root.optional("launcher")
            .flatMap(value -> value.choice(Launcher.values()))
            .orElse(Launcher.THREADS);
    Optional<Path> machines = root.optional("machines").flatMap(value -> existing(value, file));
    Optional<Path> batch = root.optional("batch").flatMap(value -> existing(value, file));
    if (batch.isPresent()) {
      for (String key : List.of("launcher", "machines")) {
        root.optional(key)
            .ifPresent(
                value -> value.refuse(" does not go with batch: the template starts the ranks."));
      }
    } else if (launcher != Launcher.NIODEV) {
      root.optional("machines").ifPresent(value -> value.refuse(" needs launcher = \"niodev\"."));
    }
    if (batch.isEmpty() && launcher != Launcher.MPI) {
      refuseTasks(root);
    }
    boolean allocated = launcher == Launcher.MPI && Mpirun.isInAllocation();
    int cores =
        root.optional("cores")
            .flatMap(Experiment::count)
            .orElse(
                batch.isPresent() || machines.isPresent() || allocated
                    ? Integer.MAX_VALUE
                    : Runtime.getRuntime().availableProcessors());
    root.refuseOtherKeys();
    faults.throwIfAny();
    return new Experiment(
        caseFile.orElseThrow(), meshes.orElseThrow(), variants, launcher, machines, batch, cores);
  }

  private static void checkFormat(Value value) {
    if (count(value).orElse(FORMAT) != FORMAT) {
      value.refuse(": this version of Solenoid reads only format " + FORMAT + ".");
    }
  }

  private static List<Variant> variants(Section root, Variant common) {
    Section tables = root.section("variant");
    if (tables.names().isEmpty()) {
      checkWholeTasks(common, root, root);
      return List.of(common);
    }
    List<Variant> variants = new ArrayList<>();
    for (String name : tables.names()) {
      Section table = tables.section(name);
      Variant variant =
          new Variant(
              name,
              Stream.concat(common.assignments().stream(), assignments(table).stream()).toList(),
              load(table).orElse(common.load()),
              table.optional("ranks").flatMap(Experiment::ranks).orElse(common.ranks()),
              ranksPerTask(table).or(common::ranksPerTask));
      checkWholeTasks(variant, table, root);
      variants.add(variant);
      table.refuseOtherKeys();
    }
    return variants;
  }

  private static Optional<Load> load(Section table) {
    Optional<Value> fixed = table.optional("cells");
    Optional<Value> perRank = table.optional("cells_per_rank");
    if (fixed.isPresent() && perRank.isPresent()) {
      return fixed
          .get()
          .refuse(" does not go with cells_per_rank: the size is fixed, or grows with the ranks.");
    }
    return fixed
        .or(() -> perRank)
        .flatMap(Experiment::count)
        .map(cells -> new Load(cells, fixed.isPresent()));
  }

  private static Optional<Integer> ranksPerTask(Section table) {
    return table.optional(RANKS_PER_TASK).flatMap(value -> value.integer(1, MAX_RANKS));
  }

  private static void checkWholeTasks(Variant variant, Section table, Section root) {
    Optional<Value> key = table.optional(RANKS_PER_TASK).or(() -> root.optional(RANKS_PER_TASK));
    for (int ranks : variant.ranks()) {
      if (ranks % variant.ranksPerTaskOn(ranks) != 0) {
        key.orElseThrow()
            .refuse(" must divide each larger number of ranks, but does not divide " + ranks + ".");
        return;
      }
    }
  }

  private static void refuseTasks(Section root) {
    Section variants = root.section("variant");
    Stream.concat(Stream.of(root), variants.names().stream().map(variants::section))
        .flatMap(table -> table.optional(RANKS_PER_TASK).stream())
        .forEach(value -> value.refuse(" needs launcher = \"mpi\", or batch."));
  }

  private static List<String> assignments(Section table) {
    return table
        .optional("set")
        .flatMap(
            value -> value.list("an array such as [\"method.order=3\"]", Experiment::assignment))
        .orElse(List.of());
  }

  private static Optional<String> assignment(Value value) {
    return value
        .text("\"KEY=VALUE\"")
        .flatMap(
            text ->
                text.matches("(?s)\\s*(mesh|refine)\\s*[.=].*")
                    ? value.refuse(
                        ": the experiment chooses mesh and refine, from meshes and cells or cells_per_rank.")
                    : Optional.of(text));
  }

  private static Optional<Integer> count(Value value) {
    return value.integer(1, Integer.MAX_VALUE);
  }

  private static Optional<List<Integer>> ranks(Value value) {
    return distinct(value, "an array such as [1, 2, 4]", item -> item.integer(1, MAX_RANKS))
        .map(ranks -> ranks.stream().sorted().toList());
  }

  private static <T> Optional<List<T>> distinct(
      Value value, String wanted, Function<Value, Optional<T>> conversion) {
    return value
        .list(wanted, conversion)
        .flatMap(
            list ->
                list.isEmpty()
                    ? value.refuse(" is empty.")
                    : Optional.of(list.stream().distinct().toList()));
  }

  private static Optional<Path> existing(Value value, Path experiment) {
    Optional<String> name = value.text("a file name");
    if (name.isEmpty()) {
      return Optional.empty();
    }
    try {
      Path path = experiment.resolveSibling(name.get());
      return Files.isRegularFile(path) && Files.isReadable(path)
          ? Optional.of(path.resolveSibling(".").toRealPath().resolve(path.getFileName()))
          : value.refuse(": there is no readable file " + path + ".");
    } catch (InvalidPathException | IOException e) {
      return value.refuse(" is not a usable file name: " + e.getMessage() + ".");
    }
  }
}
