package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.cli.KnownFlow.Miss;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The mesh error and the bars of all known flows, each at two orders, for {@code launch/validate}.
 */
class ErrorBarsValidation {
  /** The runs in which the mesh error is more than 8 times the true error. The docs count them. */
  private static final Set<String> OVERRATED =
      Set.of(
          "channel-curved 3",
          "duct 3",
          "filter 2",
          "filter 3",
          "schaefer-turek 2",
          "schaefer-turek 3",
          "sphere-flat 3");

  @TempDir Path folder;

  @Test
  void theTruthLiesWithinTheBars() throws IOException {
    List<Miss> all = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (KnownFlow flow : KnownFlow.all()) {
      for (int order = 2; order <= 3; order++) {
        String name = flow.name() + " " + order;
        JsonNode summary = flow.run(folder, 2, "--estimate", "--order=" + order).solved();
        for (Miss miss : flow.misses(summary)) {
          all.add(miss);
          if (miss.error() > 2 * miss.bar()) {
            faults.add(name + ": " + miss);
          }
          if (miss.figure().equals("dissipation")) {
            double error = miss.error() / summary.required("dissipation").asDouble();
            double ratio = summary.required("mesh_error").asDouble() / error;
            System.out.printf(
                Locale.ROOT, "%s: mesh_error is %.2f times %.1e%n", name, ratio, error);
            if (ratio < 0.5 || (ratio > 8 && !OVERRATED.contains(name))) {
              faults.add(name + ": mesh_error is " + ratio + " times the error");
            }
          }
        }
      }
    }
    List<Miss> inexact = all.stream().filter(miss -> miss.error() > 0).toList();
    double within =
        (double) inexact.stream().filter(miss -> miss.error() <= miss.bar()).count()
            / inexact.size();
    double[] ratios =
        inexact.stream()
            .filter(miss -> miss.figure().matches(".*(force|flux|pressure).*"))
            .mapToDouble(miss -> miss.bar() / miss.error())
            .sorted()
            .toArray();
    double median = ratios[ratios.length / 2];
    double worst =
        inexact.stream().mapToDouble(miss -> miss.error() / miss.bar()).max().orElseThrow();
    System.out.printf(
        Locale.ROOT,
        "%d figures, %.1f%% within their bar, at worst %.2f bars off; the median bar is %.2f errors%n",
        inexact.size(),
        100 * within,
        worst,
        median);
    assertEquals(List.of(), faults);
    assertTrue(within >= 0.95 && median <= 5);
  }

  @Test
  void theChannelsDragReachesItsTrueValue() throws IOException {
    JsonNode summary = Run.of(Run.MESHES.resolve("channel.toml"), folder, 2, "--estimate").solved();
    double drag = summary.requiredAt("/boundaries/cylinder/force/0").asDouble();
    double bar = summary.requiredAt("/uncertainty/boundaries/cylinder/force/0").asDouble();
    System.out.printf(Locale.ROOT, "channel: %.4f +- %.4f%n", drag / 5e-4, bar / 5e-4);

    assertEquals(2.84410 * 5e-4, drag, bar);
    assertTrue(bar < 0.12 * drag);
  }

  @Test
  void aCoarseStenosisGetsItsNote() throws IOException {
    Run run = new KnownFlow("stenosis").run(folder, 2);
    System.out.println("stenosis: " + run.solved().required("mesh_error"));

    assertTrue(run.err().contains("The mesh is coarse"), run.err());
  }
}
