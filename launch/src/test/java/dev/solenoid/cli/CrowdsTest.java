package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.benchmark.Crowd;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The benchmark's cases with many of one thing, at a size that a test can afford. */
class CrowdsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Crowd.class)
  void eachSolvesAlikeOnOneRankAndOnThree(Crowd crowd) throws IOException {
    Path file = crowd.write(12, folder);
    JsonNode one = Run.of(file, folder, 1, "--set=output.report=false").solved();
    JsonNode three = Run.of(file, folder, 3, "--set=output.report=false").solved();
    double dissipation = one.required("dissipation").asDouble();
    assertTrue(dissipation > 0);
    assertEquals(dissipation, three.required("dissipation").asDouble(), 1e-6 * dissipation);
    assertEquals(one.required("notes"), three.required("notes"));
  }

  /** A table of parts times boundaries would need 2 GB. */
  @Test
  void thousandsOfPartsEachHaveTheirOwnBoundary() throws IOException {
    Run check = Run.command(folder, "check", Crowd.ENCLOSED_PARTS.write(6000, folder).toString());
    assertTrue(check.out().contains("top5999: 1 facet"), check.err());
  }

  @Test
  void namesThatTheMeshLacksAreNotAllListed() throws IOException {
    Path file = Crowd.NAMED_OUTLETS.write(50, folder);
    Run check = Run.command(folder, "check", file.toString(), "--set=mesh={box=[2,2]}");
    assertEquals(2, check.status());
    assertTrue(check.err().contains("41 more such names"), check.err());
  }
}
