package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyCommandTest {
  @TempDir Path folder;

  private JsonNode levels(String flags) throws IOException {
    Run run = Run.command(folder, ("verify --json " + flags).split(" "));
    assertEquals(0, run.status(), run.err());
    return new ObjectMapper().readTree(run.out()).get("levels");
  }

  @ParameterizedTest
  @CsvSource({
    "1, --dimension 2",
    "2, --dimension 2 --traction",
    "3, --dimension 2 --scheme mcs-gradient",
    "4, --dimension 2",
    "5, --dimension 2",
    "1, --levels 3 --scheme hdg --traction",
    "1, --levels 3"
  })
  void errorsFallAtTheirOrders(int order, String flags) throws IOException {
    JsonNode levels = levels(flags + " --order " + order);
    JsonNode orders = levels.get(levels.size() - 1).get("orders");
    assertEquals(flags.contains("--dimension 2") ? 4 : 5, orders.size());
    orders.forEachEntry(
        (name, rate) ->
            assertEquals(name.equals("velocity") ? order + 1 : order, rate.asDouble(), 0.2, name));
  }

  @Test
  void conditionGrowsWithThePenaltyAndAsTheMeshIsRefined() throws IOException {
    String common = "--order 1 --levels 3 --traction --condition";
    JsonNode mcs = levels(common);
    assertEquals(
        4,
        mcs.requiredAt("/2/condition").asDouble() / mcs.requiredAt("/1/condition").asDouble(),
        0.7);
    double previous = mcs.requiredAt("/2/condition").asDouble();
    for (String alpha : new String[] {"6", "20"}) {
      double hdg =
          levels(common + " --scheme hdg --alpha " + alpha).requiredAt("/2/condition").asDouble();
      assertTrue(hdg > previous, hdg + " after " + previous);
      previous = hdg;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--order 7, from 1 to 6",
    "--scheme hdg --dimension 2, only at order 1 in 3D",
    "--scheme x, mcs-gradient",
    "--levels 0, --levels"
  })
  void refusesWhatDoesNotExist(String flags, String message) {
    Run run = Run.command(folder, ("verify " + flags).split(" "));
    assertEquals(2, run.status());
    assertTrue(run.err().contains(message), run.err());
  }

  @Test
  void aCaseReportsItsErrors() throws IOException {
    Path file = folder.resolve("shear.toml");
    Files.writeString(
        file,
        """
        mesh = { box = [3, 3] }
        fluid.viscosity = 2
        boundary."*" = { type = "velocity", value = ["y^2", 0] }
        exact = { velocity = ["y^2 + 0.25", 0], pressure = "4 * x + 7" }
        """);
    JsonNode errors = Run.of(file, folder, 3).solved().get("errors");
    assertEquals(0.25, errors.get("velocity").asDouble(), 1e-7);
    assertEquals(0, errors.get("pressure").asDouble(), 1e-5);
    assertFalse(errors.has("gradient") || errors.has("stress"));

    errors =
        Run.of(file, folder, 1, "--set", "exact.gradient=[[0, '2 * y + 1'], [0, 0]]")
            .solved()
            .get("errors");
    assertEquals(1, errors.get("gradient").asDouble(), 1e-6);
    assertEquals(Math.sqrt(0.5), errors.get("stress").asDouble(), 1e-6);

    Run wrong = Run.of(file, folder, 1, "--set", "exact.gradient=[[0, 0], [0, 0], [0, 0]]");
    assertEquals(2, wrong.status());
    assertTrue(wrong.err().contains("exact.gradient needs 2 rows"), wrong.err());
  }
}
