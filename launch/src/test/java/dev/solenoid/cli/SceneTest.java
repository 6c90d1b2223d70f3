package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The view in space, as Chromium shows it. */
@Timeout(120)
class SceneTest {
  private static final String MARKUP = "</option><img src=x onerror=alert(1)>";

  /** Poiseuille's flow between plates, with a wall shear of 4 and a pressure that falls from 16. */
  private static final String PLATES =
      """
      mesh = { box = [4, 2, 2], size = [2, 1, 1] }
      fluid.viscosity = 1
      output.fields = false
      particles.tracers = { from = "xmax", count = 5 }
      scalars.c = { diffusivity = 1, boundary."*".value = "x" }
      [boundary]
      "%s" = { where = "x < 1e-9", type = "pressure", value = 0 }
      xmax = { type = "pressure", value = 16 }
      zmin.type = "wall"
      zmax.type = "wall"
      "*".type = "slip"
      """
          .formatted(MARKUP);

  private static final String STAGE = ".stage";

  @TempDir Path folder;

  @Test
  void itDrawsTurnsAndChangesItsFieldWithoutAComplaint() throws IOException {
    Path report = report(PLATES, 3);
    try (Browser browser = new Browser(folder.resolve("profile"), true)) {
      browser.open(report);
      assertTrue(browser.evaluate("document.querySelector('.stage img').hidden").asBoolean());
      assertEquals(
          "wall shear,pressure,speed,c",
          browser
              .evaluate("[...document.querySelectorAll('option')].map(o => o.text).join()")
              .asText());
      assertTrue(
          browser
              .evaluate("[...document.querySelectorAll('.name')].map(n => n.textContent).join()")
              .asText()
              .contains(MARKUP));
      BufferedImage first = browser.picture(STAGE);
      browser.drag(STAGE, 150, 40);
      assertTrue(difference(first, browser.picture(STAGE)) > 0.1);
      browser.evaluate("document.querySelector('.controls button').click()");
      assertTrue(difference(first, browser.picture(STAGE)) < 0.005);
      for (String action :
          List.of(
              "select').selectedIndex = 1; document.querySelector('select').dispatchEvent(new Event('change'))",
              "[name=mesh]').click()",
              "[data-ink]').click()",
              "[name=near]').click()")) {
        BufferedImage before = browser.picture(STAGE);
        browser.evaluate("document.querySelector('" + action);
        assertTrue(difference(before, browser.picture(STAGE)) > 0.002, action);
      }
      assertEquals(
          "pressure0481216",
          browser
              .evaluate("document.querySelector('.legend:not([hidden]) svg').textContent")
              .asText());
      assertEquals(List.of(), browser.complaints);

      try (Browser plain = new Browser(folder.resolve("plain"), false)) {
        plain.open(report);
        assertEquals(0, plain.evaluate("document.querySelectorAll('canvas').length").asInt());
        assertTrue(
            difference(first, plain.picture(STAGE)) < 0.03, "the still picture is the first view");
        assertEquals(List.of(), plain.complaints);
      }
    }
  }

  @Test
  void aFlatFlowInTimeAndABareMeshAreDrawnToo() throws IOException {
    Path film =
        report(
            """
        mesh = { box = [3, 3] }
        fluid = { viscosity = 1, density = 1 }
        time = { end = 0.2, step = 0.1 }
        output.fields = false
        boundary.ymax = { type = "velocity", value = ["t", 0] }
        boundary."*".type = "wall"
        """,
            2);
    Path drawn = folder.resolve("new/mesh.html");
    assertEquals(
        0,
        Run.command(
                folder, "mesh", Run.MESHES.resolve("pipe.msh.gz").toString(), "--report=" + drawn)
            .status());
    try (Browser browser = new Browser(folder.resolve("profile"), true)) {
      for (Path page : List.of(drawn, film)) {
        browser.open(page);
        BufferedImage first = browser.picture(STAGE);
        browser.drag(STAGE, 150, 40);
        assertTrue(difference(first, browser.picture(STAGE)) > 0.01, page.toString());
      }
      assertEquals(
          "Pause",
          browser
              .evaluate(
                  "document.getElementById('play').click(); document.getElementById('play').textContent")
              .asText());
      assertEquals(List.of(), browser.complaints);
    }
  }

  @Test
  void theWallsHaveTheExactShearOnMoreRanksThanCells() throws IOException {
    String page =
        Files.readString(
            report(
                PLATES
                    .replace("[4, 2, 2]", "[1, 1, 1]")
                    .replace(
                        "xmax = { type = \"pressure\", value = 16",
                        "xmax = { type = \"pressure\", value = 32"),
                8));
    assertTrue(page.contains("'middle'>8</text></svg>"), "the end of the scale");
    Matcher shades = Pattern.compile("data-shades='([^']*)'>wall shear").matcher(page);
    assertTrue(shades.find());
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(shades.group(1)));
    Map<Integer, Long> counts =
        IntStream.range(0, bytes.limit())
            .mapToObj(i -> bytes.get(i) & 0xff)
            .collect(Collectors.groupingBy(shade -> shade, Collectors.counting()));
    assertEquals(
        Map.of(254, bytes.limit() / 3L, 255, 2 * bytes.limit() / 3L),
        counts,
        "two sides are walls, and four have no shear");
  }

  @Test
  void theReportOfAMeshReplacesNoOtherFile() throws IOException {
    Path mesh = Files.copy(Run.MESHES.resolve("step.msh"), folder.resolve("step.msh"));
    assertEquals(2, Run.command(folder, "mesh", mesh.toString(), "--report=" + mesh).status());
    assertEquals(-1, Files.mismatch(mesh, Run.MESHES.resolve("step.msh")));
  }

  private Path report(String caseText, int ranks) throws IOException {
    Run run =
        Run.of(
            Files.writeString(folder.resolve("case.toml"), caseText), folder.resolve("out"), ranks);
    run.solved();
    return run.folder().resolve("report.html");
  }

  /** The share of the pixels whose colours differ clearly. */
  private static double difference(BufferedImage one, BufferedImage other) {
    int width = Math.min(one.getWidth(), other.getWidth());
    return IntStream.range(0, width * Math.min(one.getHeight(), other.getHeight()))
        .map(
            i -> {
              int a = one.getRGB(i % width, i / width);
              int b = other.getRGB(i % width, i / width);
              return IntStream.of(0, 8, 16)
                      .anyMatch(shift -> Math.abs((a >> shift & 255) - (b >> shift & 255)) > 24)
                  ? 1
                  : 0;
            })
        .average()
        .orElseThrow();
  }
}
