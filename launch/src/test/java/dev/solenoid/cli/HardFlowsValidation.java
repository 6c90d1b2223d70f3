package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The long cases of {@link HardFlowsTest}, for {@code launch/validate}. */
class HardFlowsValidation {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"auto, direct, 1, 150", "auto, direct, 4, 150", "iterative, iterative, 2, 306"})
  void theBifurcationSplitsItsFlow(String asked, String used, int ranks, int iterations)
      throws IOException {
    JsonNode summary =
        HardFlowsTest.run(folder, "bifurcation", ranks, "solver.linear=" + asked).solved();
    assertEquals(
        -0.692,
        summary.requiredAt("/boundaries/ica/flux").asDouble()
            / summary.requiredAt("/boundaries/inlet/flux").asDouble(),
        5e-4);
    HardFlowsTest.assertEffort(summary, used, 15, iterations);
  }

  @Test
  void aPipeBetweenTwoPressuresHasPoiseuillesFlowRate() throws IOException {
    JsonNode summary = HardFlowsTest.run(folder, "pressure-inlet-pipe", 4).solved();
    assertEquals(30, summary.requiredAt("/boundaries/outlet/flux").asDouble(), 0.3);
    HardFlowsTest.assertEffort(summary, "direct", 10, 100);
  }

  @Test
  void twoOrdersAgreeOnTheCavityAtFiveThousand() throws IOException {
    double[] least = new double[2];
    for (int i = 0; i < 2; i++) {
      JsonNode summary =
          HardFlowsTest.run(
                  folder, "cavity", 1 + 3 * i, "fluid.density=5000", "method.order=" + (3 + i))
              .solved();
      least[i] = summary.requiredAt("/stream_function/min").asDouble();
      HardFlowsTest.assertEffort(summary, "direct", 20, 150);
    }
    System.out.printf(Locale.ROOT, "cavity: %.6f and %.6f%n", least[0], least[1]);
    assertEquals(1, least[0] / least[1], 5e-3);
  }

  @Test
  void gartlingsStepReattachesWhereHeFoundIt() throws IOException {
    HardFlowsTest.run(folder, "gartling", 2, "method.order=4").solved();
    System.out.printf(Locale.ROOT, "gartling: %.3f%n", HardFlowsTest.reattachment(folder));
    assertEquals(6.10, HardFlowsTest.reattachment(folder), 0.061);
  }
}
