package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The benchmark behind {@code launch/benchmark}. It prints medians as Markdown tables. */
public final class Benchmark {
  private static final List<String> PARTS = List.of("peer", "kernels", "growth", "orders");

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
    print("Java %s, medians of %d runs", Runtime.version(), repeats);
    for (String part : parts.isEmpty() ? PARTS : parts) {
      switch (part) {
        case "peer" -> benchmark.againstThePeer();
        case "kernels" -> benchmark.kernels();
        case "growth" -> benchmark.growth();
        default -> benchmark.orders();
      }
    }
  }

  /** The contestants take turns, so that a slow spell of the machine hits them all. */
  private void againstThePeer() throws IOException, InterruptedException {
    Samples one = new Samples();
    Samples two = new Samples();
    Samples peer = new Samples();
    for (int round = 0; round < repeats; round++) {
      one.add(contestants.solenoid("channel-8k", "--refine=1", "--ranks=1"));
      two.add(contestants.solenoid("channel-8k", "--refine=1", "--ranks=2"));
      Optional<JsonNode> result = contestants.peer("channel-8k", 1);
      result.ifPresent(peer::add);
    }
    header("channel-8k refined once", "unknowns", "iterations", "set-up s", "solve s", "both s");
    timeRow("Solenoid, 1 rank", one);
    timeRow("Solenoid, 2 ranks", two);
    if (peer.isEmpty()) {
      print("%nThe peer is skipped: it needs Debian's python3-dolfinx and python3-meshio.");
    } else {
      print(
          "| Taylor-Hood peer, 1 core | %,.0f | %.0f | | | %.2f |",
          peer.median("/unknowns"), peer.median("/iterations"), peer.median("/seconds"));
      print("%nOne rank over the peer: %.2f", one.seconds() / peer.median("/seconds"));
    }
    print("One rank over two: %.2f", one.seconds() / two.seconds());
  }

  private static void timeRow(String name, Samples runs) {
    print(
        "| %s | %,.0f | %.0f | %.2f | %.2f | %.2f |",
        name,
        runs.median("/unknowns"),
        runs.median("/solver/iterations"),
        runs.median("/seconds/setup"),
        runs.median("/seconds/solve"),
        runs.seconds());
  }

  private void kernels() throws IOException, InterruptedException {
    header("ranks", "plain read GB/s", "smoother GB/s", "of read", "product GB/s", "of read");
    for (int ranks = 1; ranks <= 2; ranks++) {
      Samples runs = new Samples();
      for (int round = 0; round < repeats; round++) {
        runs.add(contestants.probe(BandwidthProbe.class, Integer.toString(ranks)));
      }
      double read = runs.median("/read");
      double smoother = runs.median("/smoother");
      double product = runs.median("/product");
      print(
          "| %d | %.1f | %.1f | %.2f | %.1f | %.2f |",
          ranks, read, smoother, smoother / read, product, product / read);
    }
  }

  private void growth() throws IOException, InterruptedException {
    Samples[] runs = {new Samples(), new Samples()};
    for (int round = 0; round < 2 * repeats; round++) {
      runs[round % 2].add(
          contestants.solenoid("channel-35k", "--ranks=1", "--refine=" + round % 2));
    }
    header("cells", "iterations", "µs per cell", "live kB per cell");
    for (int refine = 0; refine < 2; refine++) {
      double cells = runs[refine].median("/mesh/cells");
      JsonNode memory = contestants.probe(MemoryProbe.class, Integer.toString(refine));
      print(
          "| %,.0f | %.0f | %.1f | %.1f |",
          cells,
          runs[refine].median("/solver/iterations"),
          1e6 * runs[refine].seconds() / cells,
          memory.get("bytes").asDouble() / 1e3 / cells);
    }
  }

  private void orders() throws IOException, InterruptedException {
    header("order", "mesh", "unknowns", "preset", "iterations", "s per million unknowns");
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
            "| %d | %s | %,.0f | %s | %.0f | %.2f |",
            order,
            meshes.get(order - 1) + (refine == 1 ? " refined" : ""),
            runs.median("/unknowns"),
            preset,
            runs.median("/solver/iterations"),
            1e6 * runs.seconds() / runs.median("/unknowns"));
      }
    }
  }

  private static void header(String... columns) {
    print("%n| %s |%n%s|", String.join(" | ", columns), "|---".repeat(columns.length));
  }

  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
