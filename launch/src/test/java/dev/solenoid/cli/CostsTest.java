package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CostsTest {
  @TempDir Path folder;

  private JsonNode cavity(int ranks, int side) throws IOException {
    return cavity(ranks, side, "1e-8");
  }

  private JsonNode cavity(int ranks, int side, String tolerance) throws IOException {
    String box = "--set=mesh.box=[" + side + "," + side + "]";
    String depth = "--set=solver.tolerance=" + tolerance;
    return Run.of(Run.MESHES.resolve("cavity.toml"), folder, ranks, box, depth, "--order=2")
        .solved();
  }

  @Test
  void everyPhaseIsAccountedFor() throws IOException {
    JsonNode summary = cavity(3, 12);
    for (String name : List.of("mesh", "setup", "solve", "output")) {
      JsonNode phase = summary.requiredAt("/phases/" + name);
      assertEquals(summary.requiredAt("/seconds/" + name), phase.requiredAt("/seconds/max"));
      assertTrue(
          phase.requiredAt("/seconds/min").asDouble()
              <= phase.requiredAt("/seconds/max").asDouble());
      assertTrue(
          phase.requiredAt("/messages/total").asLong() > phase.requiredAt("/messages/max").asLong(),
          name);
      assertTrue(
          phase.requiredAt("/bytes/total").asLong() > phase.requiredAt("/messages/total").asLong(),
          name);
    }
    assertEquals(3, summary.requiredAt("/memory/peak_bytes").size());
    assertEquals(0, cavity(1, 12).requiredAt("/phases/solve/messages/total").asLong());
  }

  /** A solve also has a few reductions around each round, which the difference leaves out. */
  @Test
  void anIterationMakesOneReduction() throws IOException {
    JsonNode loose = cavity(3, 12, "1e-4");
    JsonNode tight = cavity(3, 12, "1e-10");
    double perIteration =
        growth(loose, tight, "/phases/solve/reductions")
            / growth(loose, tight, "/solver/iterations");
    assertEquals(1, perIteration, 0.4);
    int iterations = tight.requiredAt("/solver/iterations").asInt();
    long reductions = tight.requiredAt("/phases/solve/reductions").asLong();
    assertTrue(iterations < reductions && reductions < 2 * iterations, "one per iteration");
  }

  private static double growth(JsonNode from, JsonNode to, String key) {
    return to.requiredAt(key).asDouble() - from.requiredAt(key).asDouble();
  }

  @Test
  void messagesPerIterationGrowFarSlowerThanTheRanks() throws IOException {
    double[] messages = new double[2];
    for (int i = 0; i < 2; i++) {
      JsonNode summary = cavity(16 << 2 * i, 32 << i);
      messages[i] =
          summary.requiredAt("/phases/solve/messages/max").asDouble()
              / summary.requiredAt("/solver/iterations").asInt();
    }
    assertTrue(messages[1] < 2 * messages[0], messages[0] + ", then " + messages[1]);
  }

  @Test
  void theBusiestOfManyRanksSendsFewMessages() throws IOException {
    JsonNode summary =
        Run.of(
                Run.MESHES.resolve("channel.toml"),
                folder,
                32,
                "--set",
                "mesh=channel-8k.msh.gz",
                "--set",
                "solver.tolerance=1e-6",
                "--set",
                "output.report=false",
                "--set",
                "output.fields=false")
            .solved();
    int iterations = summary.requiredAt("/solver/iterations").asInt();
    assertTrue(iterations <= 26, iterations + " iterations");
    assertTrue(
        summary.requiredAt("/phases/solve/messages/max").asInt() <= 200 * iterations,
        summary.requiredAt("/phases")::toString);
    assertTrue(
        summary.requiredAt("/phases/setup/messages/max").asInt() <= 2500,
        summary.requiredAt("/phases")::toString);
  }

  @Test
  void unknownsAreCountedBeyondTheRangeOfInt() {
    Layout layout = Layout.of(3, Method.of(Scheme.MCS, 2));
    assertEquals(2_199_348_070L, layout.totalUnknowns(129_519_300, 64_511_647));
  }
}
