package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that fall between the cells' centres get a note, in any coefficient. */
class MissedDataTest {
  private static final String CASE =
      """
      mesh = { box = %s, size = %s }
      fluid.viscosity = 1e-3
      boundary.xmin = { type = "pressure", value = 1 }
      boundary.xmax = { type = "pressure", value = 0 }
      boundary."*".type = "wall"
      """;

  @TempDir Path folder;

  private String notes(int d, int ranks, String setting) throws IOException {
    String text =
        d == 2 ? CASE.formatted("[10, 4]", "[1, 1]") : CASE.formatted("[5, 2, 2]", "[1, 1, 1]");
    Path file = Files.writeString(folder.resolve("case.toml"), text);
    Run run = Run.command(folder, "check", file.toString(), "--ranks=" + ranks, "--set=" + setting);
    assertEquals(0, run.status(), run.err());
    return run.err();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fluid.permeability="1e-9 / (#)"                   | The permeability
          fluid.permeability="1e-6 * (1 + 1e4 * (#))"       | The permeability
          fluid.viscosity="1e-3 + (#)"                      | The viscosity
          fluid.viscosity="(1e-6 + shear_rate)^(-(#) / 2)"  | The viscosity
          fluid.force=["9.81 + (#)", 0$]                    | The force
          boundary.xmin.value="101325 + (#)"                | The value on boundary
          """)
  void aLayerOrASpotOfAnyWidthGetsANote(String setting, String subject) throws IOException {
    Random random = new Random(22);
    for (int trial = 0; trial < 16; trial++) {
      int d = 2 + trial % 2;
      double width = Math.pow(10, -2 - 2 * random.nextDouble());
      double y = 0.1 + 0.8 * random.nextDouble();
      String feature =
          switch (trial / 2 % 4) {
            case 0 -> "abs(y - 0.5) < " + width;
            case 1 -> "(y + 0.1 * x > %s) * (y + 0.1 * x - %s < %1$s)".formatted(y, width);
            case 2 -> "1e-12 + exp(-((y - %s) / %s)^2)".formatted(y, width);
            default ->
                "x^2 + (y - %s)^2 + (z - %s)^2 < %s^2".formatted(y, d == 2 ? 0 : 1 - y, width);
          };
      String given = setting.replace("#", feature).replace("$", d == 2 ? "" : ", 0");
      String notes = notes(d, 1, given);
      assertTrue(notes.contains(subject), given + " in " + d + "D: " + notes);
      assertEquals(notes, notes(d, 3, given));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fluid.permeability='if(abs(x - 0.4) < 0.2, 1e-9, inf)'",
        "fluid.permeability='if(x <= 0.4, 1e-9, 1e-6) * (1 + y / 5)'",
        "fluid.permeability='if(x <= 0, 1e-9, inf)'",
        "fluid.permeability='if(y <= 1e-7, 1e-9, inf)'",
        "fluid.viscosity='if(x < 0.4, 1, if(x > 0.4, 2, 1e6))'",
        "fluid.viscosity='1 + 9 * (y >= 0.5000001)'",
        "fluid.viscosity='if(y < 0.5, 1, (1 + shear_rate^2)^-0.2)'",
        "boundary.xmin.value='sin(7 * y)^2 + cos(7 * y)^2 - 1'",
        "boundary.xmin.value='if(y > 0, 4 * y * (1 - y), 50)'"
      })
  void dataThatTheMeshFollowsGetNone(String setting) throws IOException {
    assertEquals("", notes(2, 3, setting));
    assertEquals("", notes(3, 1, setting));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fluid.permeability='if(x < 0.4, 1e-4, if(x < 0.4002, 1e-12, inf))'",
        "fluid.permeability='if(x < 0.4, 1e-6, if(abs(x - 0.4313) < 2e-4, 1e-12, 1e-4))'",
        "fluid.viscosity='if(x < 0.4, 0.1, if(abs(x - 0.4313) < 2e-4, 1e4, 1e-3))'",
        "fluid.permeability='if(abs(x - 0.4) < 1e-7, 1e-15, inf)'"
      })
  void aSkinOnAnInterfaceOrOnTheCellsSidesGetsOne(String setting) throws IOException {
    assertTrue(notes(2, 3, setting).contains("the mesh misses it"));
    assertTrue(notes(3, 1, setting).contains("the mesh misses it"));
  }

  /** A drag that starts from nothing varies by any factor in its first cell, on every mesh. */
  @Test
  void aRampGetsANoteOnlyWhileItSpansFewCells() throws IOException {
    String ramp = "fluid.permeability='if(x < 0.4, inf, 1e-2 / (x - 0.4))'";
    assertTrue(notes(2, 3, ramp).contains("a finer mesh helps"));
    String file = folder.resolve("case.toml").toString();
    assertEquals("", Run.command(folder, "check", file, "--set=" + ramp, "--refine=3").err());
  }

  /** The advice of the note: with cells of its own, the layer takes mu U t / K. */
  @Test
  void aMeshThatFollowsTheLayerGivesItsPressureDrop() throws IOException {
    Path file = Path.of("src/test/resources/dev/solenoid/faults/thin-porous-layer/case.toml");
    JsonNode summary = Run.of(file, folder, 2, "--set=mesh.box=[100, 4]").solved();
    assertEquals(20, summary.required("pressure_drop").asDouble(), 1e-5);
    assertEquals(0, summary.required("notes").size());
  }
}
