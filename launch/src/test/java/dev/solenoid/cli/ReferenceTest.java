package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.launcher.MpjHome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares runs with reference.json, whose figures are from direct solves by a separate code. */
@Timeout(300)
class ReferenceTest {
  private static final String COARSE = "mesh=channel-1k.msh.gz";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void channelOnThreads(int ranks) throws IOException {
    check("channel.toml", List.of(COARSE), ranks, "--set", "solver.tolerance=1e-11");
  }

  @ParameterizedTest
  @CsvSource({
    "method.order=1, 5",
    "method.order=3, 3",
    "method.order=4, 2",
    "method.order=1 method.scheme=hdg, 3",
    "method.scheme=mcs-gradient, 4"
  })
  void channelWithOtherMethods(String method, int ranks) throws IOException {
    List<String> assignments = List.of((COARSE + " " + method).split(" "));
    check("channel.toml", assignments, ranks, "--set", "solver.tolerance=1e-11");
  }

  @ParameterizedTest
  @CsvSource({"multicore, 3", "niodev, 2"})
  void channelUnderMpj(String launcher, int ranks) throws IOException {
    assumeTrue(MpjHome.find().isPresent(), "MPJ Express is not installed");
    check(
        "channel.toml",
        List.of(COARSE),
        ranks,
        "--set",
        "solver.tolerance=1e-11",
        "--launcher",
        launcher);
  }

  @Test
  void channelWithThePapersPreconditioner() throws IOException {
    check(
        "channel.toml",
        List.of(COARSE),
        2,
        "--set",
        "solver.tolerance=1e-11",
        "--set",
        "solver.preset=paper");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"cavity.toml", "pillars.toml", "sinker.toml", "channel.toml", "airplane.toml"})
  void exampleCases(String name) throws IOException {
    check(name, List.of(), 2, "--set", "solver.tolerance=1e-10");
  }

  /** The paper reports 49 iterations on one core, on a mesh of this size. */
  @ParameterizedTest
  @CsvSource({"1, 56", "8, 62"})
  void thePapersPreconditionerIsAsGoodAsPublished(int ranks, int bound) throws IOException {
    Run run =
        Run.of(Run.MESHES.resolve("channel.toml"), folder, ranks, "--set", "solver.preset=paper");
    int iterations = run.solved().requiredAt("/solver/iterations").asInt();
    assertTrue(iterations <= bound, iterations + " iterations");
  }

  private void check(String name, List<String> assignments, int ranks, String... flags)
      throws IOException {
    List<String> arguments = new ArrayList<>(List.of(flags));
    assignments.forEach(assignment -> arguments.addAll(List.of("--set", assignment)));
    JsonNode actual =
        Run.of(Run.MESHES.resolve(name), folder, ranks, arguments.toArray(String[]::new)).solved();
    JsonNode expected = reference(name, assignments);

    assertEquals(ranks, actual.get("ranks").asInt());
    for (String count : List.of("/unknowns", "/mesh/cells", "/mesh/facets")) {
      assertEquals(expected.requiredAt(count), actual.requiredAt(count), count);
    }
    assertEquals(expected.get("boundaries").size(), actual.get("boundaries").size());
    for (String kind :
        List.of(
            "/dissipation",
            "/boundaries/.*/area",
            "/boundaries/.*/flux",
            "/boundaries/.*/force/.*",
            "/probes/.*/velocity/.*",
            "/probes/.*/pressure")) {
      Map<String, Double> values = new TreeMap<>();
      collect(expected, "", kind, values);
      // A kind that is all zero, like the fluxes of an enclosed flow, may still have round-off.
      double largest = values.values().stream().mapToDouble(Math::abs).max().orElseThrow();
      double tolerance = Math.max(1e-6 * largest, 1e-16);
      values.forEach(
          (pointer, value) -> {
            assertTrue(actual.requiredAt(pointer).isNumber(), pointer);
            assertEquals(value, actual.requiredAt(pointer).asDouble(), tolerance, pointer);
          });
    }
  }

  private static JsonNode reference(String name, List<String> assignments) throws IOException {
    ObjectMapper mapper = new ObjectMapper();
    try (var in = ReferenceTest.class.getResourceAsStream("reference.json")) {
      for (JsonNode entry : mapper.readTree(in)) {
        if (entry.get("case").asText().equals(name)
            && entry.get("set").equals(mapper.valueToTree(assignments))) {
          return entry;
        }
      }
    }
    throw new AssertionError("no reference for " + name + " " + assignments);
  }

  private static void collect(
      JsonNode node, String pointer, String kind, Map<String, Double> values) {
    if (node.isNumber() && pointer.matches(kind)) {
      values.put(pointer, node.asDouble());
    }
    node.forEachEntry((name, child) -> collect(child, pointer + "/" + name, kind, values));
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      collect(node.get(i), pointer + "/" + i, kind, values);
    }
  }
}
