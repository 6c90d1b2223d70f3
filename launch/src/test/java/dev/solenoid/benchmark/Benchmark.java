package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.launcher.Mpirun;
import dev.solenoid.linalg.Kernels;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The benchmark behind {@code launch/benchmark}. It prints medians as Markdown tables. */
public final class Benchmark {
  private static final List<String> PARTS =
      List.of(
          "start",
          "mobility",
          "drag",
          "inertia",
          "steps",
          "time",
          "carried",
          "peer",
          "reuse",
          "sweep",
          "indicator",
          "estimate",
          "target",
          "distribution",
          "kernels",
          "growth",
          "crowds",
          "heap",
          "orders",
          "mpi");
  private static final String THREADS = "THREADS";

  private final int repeats;
  private final Contestants contestants = new Contestants();

  private Benchmark(int repeats) throws IOException {
    this.repeats = repeats;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> parts = new ArrayList<>(List.of(arguments));
    int repeats = 5;
    int flag = parts.indexOf("--repeats");
    if (flag >= 0) {
      parts.remove(flag);
      repeats = Integer.parseInt(parts.remove(flag));
    }
    if (!PARTS.containsAll(parts)) {
      System.err.println("The parts of the benchmark are " + PARTS + ", not " + parts + ".");
      System.exit(2);
    }
    Benchmark benchmark = new Benchmark(repeats);
    print(
        "Java %s; kernels: %s; medians of %d runs",
        Runtime.version(), Kernels.get().description(), repeats);
    for (String part : parts.isEmpty() ? PARTS : parts) {
      switch (part) {
        case "start" -> ShortRuns.start(repeats);
        case "mobility" -> ShortRuns.mobility(repeats);
        case "drag" ->
            new DragRace(DragRace.CREEPING)
                .run(repeats, Path.of("launch/target/benchmark/drag.png"));
        case "inertia" ->
            new DragRace(DragRace.WITH_INERTIA)
                .run(repeats, Path.of("launch/target/benchmark/inertia.png"));
        case "steps" -> benchmark.steps();
        case "time" -> TimeRace.run(repeats);
        case "carried" -> CargoCosts.run(repeats);
        case "peer" -> benchmark.againstThePeer();
        case "reuse" -> benchmark.reuse();
        case "sweep" -> benchmark.sweep();
        case "indicator" -> benchmark.indicator();
        case "estimate" -> benchmark.estimate();
        case "target" -> TargetRace.run(repeats);
        case "distribution" -> benchmark.distribution();
        case "kernels" -> benchmark.kernels();
        case "growth" -> benchmark.growth();
        case "crowds" -> benchmark.crowds();
        case "heap" -> heap();
        case "mpi" -> benchmark.mpi();
        default -> benchmark.orders();
      }
    }
  }

  /** The contestants take turns, so that a slow spell of the machine hits them all. */
  private void againstThePeer() throws IOException, InterruptedException {
    Contestants pinned = new Contestants("taskset", "--cpu-list", "0");
    Contestants narrow = new Contestants("env", "JAVA_OPTS=-XX:MaxVectorSize=32");
    boolean wide = Kernels.get().description().contains("512");
    Samples one = new Samples();
    Samples onePinned = new Samples();
    Samples oneNarrow = new Samples();
    Samples two = new Samples();
    Samples peer = new Samples();
    Samples peerPinned = new Samples();
    for (int round = 0; round < repeats; round++) {
      one.add(contestants.solenoid("channel-8k", "--refine=1", "--ranks=1"));
      contestants.peer("channel-8k", 1).ifPresent(peer::add);
      onePinned.add(pinned.solenoid("channel-8k", "--refine=1", "--ranks=1"));
      pinned.peer("channel-8k", 1).ifPresent(peerPinned::add);
      two.add(contestants.solenoid("channel-8k", "--refine=1", "--ranks=2"));
      if (wide) {
        oneNarrow.add(narrow.solenoid("channel-8k", "--refine=1", "--ranks=1"));
      }
    }
    header(
        "channel-8k refined once",
        "set-up s",
        "solve s",
        "both s",
        "over the peer",
        "peak resident GB");
    timeRow("Solenoid, 1 rank, pinned", onePinned, peerPinned);
    peerRow("peer, pinned", peerPinned);
    timeRow("Solenoid, 1 rank", one, peer);
    peerRow("peer", peer);
    if (wide) {
      timeRow("Solenoid, 1 rank, 256 bits", oneNarrow, peer);
    }
    timeRow("Solenoid, 2 ranks", two, peer);
    print("%nOne rank over two: %s", Samples.ratio(one.seconds(), two.seconds()));
    if (peer.isEmpty()) {
      print("The peer is skipped: it needs Debian's python3-dolfinx and python3-meshio.");
    }
  }

  /**
   * Whole processes on one rank, beside those of the start script that {@code SOLENOID_BASELINE}
   * names, if any.
   */
  private void steps() throws IOException, InterruptedException {
    String baseline = System.getenv("SOLENOID_BASELINE");
    header(
        "case",
        "solver",
        "steps",
        "iterations",
        "s",
        "peak resident GB",
        "the baseline's s",
        "its GB",
        "ratio of the seconds");
    for (String[] flags :
        new String[][] {
          {"gartling", "auto"},
          {"bifurcation", "auto"},
          {"bifurcation", "iterative"},
          {
            "channel",
            "iterative",
            "--refine=1",
            "--set=fluid.viscosity=1e-3",
            "--set=fluid.density=1"
          }
        }) {
      Path file = Path.of("meshes", flags[0] + ".toml");
      String[] shared =
          Stream.concat(Stream.of("--ranks=1"), Arrays.stream(flags).skip(2))
              .toArray(String[]::new);
      String[] ours =
          Stream.concat(Stream.of("--set=solver.linear=" + flags[1]), Stream.of(shared))
              .toArray(String[]::new);
      Samples runs = new Samples();
      Samples theirs = new Samples();
      for (int round = 0; round < repeats; round++) {
        runs.add(contestants.solenoid(file, ours));
        if (baseline != null) {
          theirs.add(contestants.solenoid(List.of(baseline, "run"), file, shared));
        }
      }
      double before = theirs.isEmpty() ? Double.NaN : theirs.median("/process");
      print(
          "| %s | %s | %.0f | %.0f | %.1f | %.2f | %.1f | %.2f | %s |",
          flags[0],
          flags[1],
          runs.median("/solver/nonlinear/steps"),
          runs.median("/solver/iterations"),
          runs.median("/process"),
          runs.median("/resident") / 1e9,
          before,
          theirs.isEmpty() ? Double.NaN : theirs.median("/resident") / 1e9,
          theirs.isEmpty() ? "" : runs.over(theirs, "/process"));
    }
  }

  private static void peerRow(String name, Samples runs) {
    if (!runs.isEmpty()) {
      print(
          "| %s | | | %.2f | | %.2f |",
          name, runs.median("/seconds"), runs.median("/resident") / 1e9);
    }
  }

  private void reuse() throws IOException, InterruptedException {
    Samples runs = new Samples();
    for (int round = 0; round < repeats; round++) {
      runs.add(contestants.probe(ReuseProbe.class));
    }
    header("step", "s", "over the first set-up", "over the first solve");
    String[][] steps = {
      {"/prepare", "first set-up"},
      {"/solve", "first solve"},
      {"/load", "second inflow, with its solve"},
      {"/viscosity", "new viscosity"},
      {"/probes", "100,000 probes"}
    };
    for (String[] step : steps) {
      double[] seconds = runs.sums(step[0]);
      print(
          "| %s | %.2f | %s | %s |",
          step[1],
          Samples.median(seconds),
          Samples.ratio(seconds, runs.sums("/prepare")),
          Samples.ratio(seconds, runs.sums("/solve")));
    }
  }

  /** Whole processes, from the start script on. The single runs write no fields and no report. */
  private void sweep() throws IOException, InterruptedException {
    Path file = Path.of("meshes/channel-curved.toml");
    List<String> peaks = IntStream.rangeClosed(1, 20).mapToObj(i -> 5 * i + "e-2").toList();
    Path folder = Path.of("launch/target/benchmark/sweep");
    double[] single = new double[repeats];
    double[] together = new double[repeats];
    for (int round = 0; round < repeats; round++) {
      long start = System.nanoTime();
      for (String peak : peaks) {
        contestants.solenoid(file, "--set=constants.peak=" + peak);
      }
      long middle = System.nanoTime();
      contestants.output(
          "sweep",
          file.toString(),
          "--out=" + folder + round,
          "--vary=constants.peak=" + String.join(",", peaks));
      single[round] = (middle - start) / 1e9;
      together[round] = (System.nanoTime() - middle) / 1e9;
    }
    header("20 flow rates", "s as single runs", "s as a sweep", "ratio");
    print(
        "| channel-curved | %.1f | %.1f | %s |",
        Samples.median(single), Samples.median(together), Samples.ratio(together, single));
  }

  private void indicator() throws IOException, InterruptedException {
    header("mesh", "s in all", "s for the gaps", "s for the cells", "share of the mesh error");
    for (String mesh : List.of("channel-8k", "channel-curved")) {
      Samples runs = new Samples();
      Samples unsaid = new Samples();
      Samples faceted = new Samples();
      // Gaps are measured before refinement, unless all boundaries are said to have none.
      String[] withoutGaps =
          Stream.concat(
                  Stream.of("--ranks=1"),
                  Stream.of("inlet", "outlet", "wall", "cylinder")
                      .map(name -> "--set=boundary." + name + ".smooth=false"))
              .toArray(String[]::new);
      for (int round = 0; round < repeats; round++) {
        runs.add(contestants.probe(MeshErrorProbe.class, mesh, "1"));
        unsaid.add(contestants.solenoid(mesh, "--ranks=1"));
        faceted.add(contestants.solenoid(mesh, withoutGaps));
      }
      double gaps = Math.max(0, unsaid.median("/seconds/mesh") - faceted.median("/seconds/mesh"));
      double cells = runs.median("/cells");
      double all = runs.median("/all");
      print(
          "| %s, refined | %.2f | %.2f | %.2f | %.1f%% |",
          mesh, all, gaps, cells, 100 * (gaps + cells) / all);
    }
  }

  private void estimate() throws IOException, InterruptedException {
    header("case", "plain s", "s with --estimate", "ratio");
    for (String[] flags :
        new String[][] {
          {"channel"},
          {"channel", "--refine=1"},
          {"channel-curved"},
          {"pipe-layers"},
          {"schaefer-turek-2d"}
        }) {
      Path file = Path.of("meshes", flags[0] + ".toml");
      Samples[] runs = {new Samples(), new Samples()};
      for (int round = 0; round < 2 * repeats; round++) {
        List<String> all = new ArrayList<>(List.of(flags).subList(1, flags.length));
        all.addAll(List.of("--ranks=1", "--set=accuracy.estimate=" + (round % 2 == 1)));
        runs[round % 2].add(contestants.solenoid(file, all.toArray(String[]::new)));
      }
      double plain = runs[0].median("/seconds/total");
      double bounded = runs[1].median("/seconds/total");
      print(
          "| %s | %.2f | %.2f | %s |",
          String.join(" ", flags), plain, bounded, runs[1].over(runs[0], "/seconds/total"));
    }
  }

  private void distribution() throws IOException, InterruptedException {
    header("ranks", "rank 0's s", "the next busiest's s", "most messages", "imbalance", "cut");
    for (String ranks : List.of("256", "2048")) {
      Samples runs = new Samples();
      for (int round = 0; round < repeats; round++) {
        runs.add(contestants.probe(DistributionProbe.class, "1", ranks));
      }
      print(
          "| %s | %.2f | %.2f | %,.0f | %.3f | %,.0f |",
          ranks,
          runs.median("/first"),
          runs.median("/others"),
          runs.median("/messages"),
          runs.median("/imbalance"),
          runs.median("/cut"));
    }
  }

  private static void timeRow(String name, Samples runs, Samples peer) {
    String ratio = peer.isEmpty() ? "" : Samples.ratio(runs.seconds(), peer.sums("/seconds"));
    print(
        "| %s | %.2f | %.2f | %.2f | %s | %.2f |",
        name,
        runs.median("/seconds/setup"),
        runs.median("/seconds/solve"),
        Samples.median(runs.seconds()),
        ratio,
        runs.median("/resident") / 1e9);
  }

  private void kernels() throws IOException, InterruptedException {
    header("ranks", "plain read GB/s", "smoother GB/s", "of read", "product GB/s", "of read");
    for (int ranks = 1; ranks <= 2; ranks++) {
      Samples runs = new Samples();
      for (int round = 0; round < repeats; round++) {
        runs.add(contestants.probe(BandwidthProbe.class, Integer.toString(ranks)));
      }
      double[] read = runs.sums("/read");
      print(
          "| %d | %.1f | %.1f | %s | %.1f | %s |",
          ranks,
          Samples.median(read),
          runs.median("/smoother"),
          Samples.ratio(runs.sums("/smoother"), read),
          runs.median("/product"),
          Samples.ratio(runs.sums("/product"), read));
    }
  }

  private void growth() throws IOException, InterruptedException {
    List<String> meshes = List.of("channel-8k", "channel-35k");
    List<Samples> runs = List.of(new Samples(), new Samples());
    for (int round = 0; round < 2 * repeats; round++) {
      runs.get(round % 2)
          .add(contestants.solenoid(meshes.get(round % 2), "--ranks=1", "--refine=1"));
    }
    header("cells", "µs per cell", "live kB per cell", "estimated kB per cell");
    for (int i = 0; i < meshes.size(); i++) {
      double cells = runs.get(i).median("/mesh/cells");
      JsonNode memory = contestants.probe(MemoryProbe.class, meshes.get(i));
      print(
          "| %,.0f | %.1f | %.1f | %.1f |",
          cells,
          1e6 * Samples.median(runs.get(i).seconds()) / cells,
          memory.get("bytes").asDouble() / 1e3 / cells,
          memory.get("estimate").asDouble() / 1e3 / cells);
    }
  }

  /**
   * All but the solve counts as set-up here: reading the case and the mesh, and the figures too.
   */
  private void crowds() throws IOException, InterruptedException {
    header("many of", "s for 3,000", "s for 30,000", "ratio");
    for (Crowd crowd : Crowd.values()) {
      List<Samples> runs = List.of(new Samples(), new Samples());
      for (int round = 0; round < 2 * repeats; round++) {
        Path file =
            crowd.write(round % 2 == 0 ? 3_000 : 30_000, Path.of("launch/target/benchmark"));
        runs.get(round % 2).add(contestants.solenoid(file, "--ranks=1"));
      }
      double[] few = runs.get(0).secondsBesideSolve();
      double[] many = runs.get(1).secondsBesideSolve();
      print(
          "| %s | %.2f | %.2f | %s |",
          crowd, Samples.median(few), Samples.median(many), Samples.ratio(many, few));
    }
  }

  private static void heap() throws IOException, InterruptedException {
    header("case", "estimate MB", "least heap MB", "ratio");
    String[][] cases = {
      {"meshes/channel.toml"},
      {"meshes/channel.toml", "--set=fluid={viscosity=1e-3,density=1}"},
      {"meshes/pipe-layers.toml"},
      {"launch/src/test/resources/dev/solenoid/faults/memory-layers/case.toml"}
    };
    for (String[] arguments : cases) {
      double[] heaps = LeastHeap.of(arguments);
      print(
          "| %s | %.0f | %.0f | %.2f |",
          String.join(" ", arguments), heaps[0], heaps[1], heaps[0] / heaps[1]);
    }
  }

  private void orders() throws IOException, InterruptedException {
    header("order", "mesh", "unknowns", "preset", "s per million unknowns");
    List<String> meshes = List.of("channel-8k", "channel-35k", "channel-17k", "channel-8k");
    for (int order = 1; order <= 4; order++) {
      int refine = order == 1 ? 1 : 0;
      for (String preset : List.of("fast", "paper")) {
        Samples runs = new Samples();
        for (int round = 0; round < repeats; round++) {
          runs.add(
              contestants.solenoid(
                  meshes.get(order - 1),
                  "--ranks=1",
                  "--order=" + order,
                  "--refine=" + refine,
                  "--set=solver.preset=" + preset));
        }
        print(
            "| %d | %s | %,.0f | %s | %.2f |",
            order,
            meshes.get(order - 1) + (refine == 1 ? " refined" : ""),
            runs.median("/unknowns"),
            preset,
            1e6 * Samples.median(runs.seconds()) / runs.median("/unknowns"));
      }
    }
  }

  /** The tasks are not bound, so that their compilers, like the threads', can use any core. */
  private void mpi() throws IOException, InterruptedException {
    Map<String, Contestants> starters = new LinkedHashMap<>(Map.of(THREADS, contestants));
    for (Mpirun mpirun : Mpirun.values()) {
      if (mpirun.isInstalled()) {
        starters.put(mpirun.name(), new Contestants(mpirun.command(2).toArray(String[]::new)));
      } else {
        print("%s is skipped: it needs Debian's openmpi-bin or mpich.", mpirun);
      }
    }
    Map<String, Samples> solves = new LinkedHashMap<>();
    Map<String, Samples> exchanges = new LinkedHashMap<>();
    for (int round = 0; round < repeats; round++) {
      for (String name : starters.keySet()) {
        String launcher = name.equals(THREADS) ? THREADS : "MPI";
        Contestants starter = starters.get(name);
        solves
            .computeIfAbsent(name, unused -> new Samples())
            .add(
                starter.solenoid(
                    "channel-8k", "--refine=1", "--ranks=2", "--launcher=" + launcher));
        exchanges
            .computeIfAbsent(name, unused -> new Samples())
            .add(starter.probe(LatencyProbe.class, launcher));
      }
    }
    header(
        "channel-8k refined once, 2 ranks",
        "set-up s",
        "solve s",
        "solve over threads",
        "µs to exchange 2 kB");
    solves.forEach(
        (name, runs) ->
            print(
                "| %s | %.2f | %.2f | %s | %.1f |",
                name,
                runs.median("/seconds/setup"),
                runs.median("/seconds/solve"),
                runs.over(solves.get(THREADS), "/seconds/solve"),
                exchanges.get(name).median("/microseconds")));
  }

  static void header(String... columns) {
    print("%n| %s |%n%s|", String.join(" | ", columns), "|---".repeat(columns.length));
  }

  static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
