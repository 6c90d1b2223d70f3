package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportTest {
  private static final String ODD_NAME = "<b>&\"";
  private static final int WHITE = 0xffffffff;

  /** The slices of this box lie on facets. The solution is exact at order 2. */
  private static final String CUBE =
      """
      mesh = { box = [2, 2, 2] }
      [fluid]
      viscosity = 1
      [method]
      order = 2
      [boundary."*"]
      type = "velocity"
      value = ["z * z", 0, 0]
      [solver]
      tolerance = 1e-10
      """;

  /** In Netgen's format, since a name in Gmsh's ends at a quote. */
  private static final String TRIANGLE_MESH =
      """
      mesh3d
      dimension
      2
      surfaceelements
      3
      2 1 0 0 3 1 2 4
      2 1 0 0 3 2 3 4
      2 1 0 0 3 3 1 4
      edgesegmentsgi2
      3
      1 0 1 2 -1 -1 1 0 1 0 1 1
      1 0 2 3 -1 -1 1 0 1 0 1 1
      1 0 3 1 -1 -1 1 0 1 0 1 1
      points
      4
      0 0 0
      1 0 0
      0 1 0
      0.3 0.3 0
      bcnames
      1
      1 <b>&"
      endmesh
      """;

  private static final String TRIANGLE =
      """
      # </pre><script>alert(1)</script> {} größer
      mesh = "triangle.vol"
      [fluid]
      viscosity = 1
      [boundary.'<b>&"']
      type = "velocity"
      value = ["y", 0]
      """;

  @TempDir Path folder;

  @Test
  void slicesOnFacetsShowTheExactFlowWithoutGapsOnAnyRanks() throws IOException {
    String page = page(run(CUBE, 1));
    List<BufferedImage> images = images(page);
    assertEquals(12, images.size(), "speed and pressure on three slices, each with a scale");
    for (BufferedImage image : images) {
      assertFalse(Arrays.stream(pixels(image)).anyMatch(colour -> colour == WHITE));
    }
    // On the slice at y = 0.5 the speed is z squared, and the pressure is linear in x.
    int size = images.get(4).getWidth();
    for (int i = 0; i < size; i += 7) {
      double along = (i + 0.5) / size;
      assertEquals(along * along, fraction(images, 4, i, size - 1 - i), 0.02);
      assertEquals(along, fraction(images, 6, i, size / 3), 0.02);
    }
    List<BufferedImage> parallel = images(page(run(CUBE, 3)));
    assertArrayEquals(pixels(images.get(4)), pixels(parallel.get(4)));
    assertTrue(page.contains("<td>flow rate in</td><td>0.333333</td>"));
  }

  /** The square's diagonal bends so far that both cells are nearly inside out. */
  @Test
  void stronglyBentCellsAreDrawnWithoutGaps() throws IOException {
    Files.writeString(
        folder.resolve("bent.msh"),
        """
        $MeshFormat 2.2 0 8 $EndMeshFormat
        $Nodes 9
        1 0 0 0  2 1 0 0  3 1 1 0  4 0 1 0  5 .73 .5 0  6 .5 0 0  7 1 .5 0  8 .5 1 0  9 0 .5 0
        $EndNodes
        $Elements 2  1 9 0 1 2 3 6 7 5  2 9 0 1 3 4 5 8 9 $EndElements
        """);
    String flow =
        """
        mesh = "bent.msh"
        fluid.viscosity = 1
        method.order = 3
        boundary."*" = { type = "velocity", value = ["y", 0] }
        """;
    List<BufferedImage> images = images(page(run(flow, 1)));
    assertFalse(Arrays.stream(pixels(images.get(0))).anyMatch(colour -> colour == WHITE));
    int size = images.get(0).getWidth();
    int compared = 0;
    for (int i = 0; i < size; i++) {
      double speed = fraction(images, 0, i, size - 1 - i);
      // A streamline's colour is not on the scale.
      if (speed > 0) {
        assertEquals((i + 0.5) / size, speed, 0.03);
        compared++;
      }
    }
    assertTrue(compared > 0.75 * size, compared + " pixels");
  }

  @Test
  void theOutsideIsBlankAlsoWithMoreRanksThanCells() throws IOException {
    BufferedImage speed = images(page(run(TRIANGLE, 4))).get(0);
    for (int y = 0; y < speed.getHeight(); y++) {
      for (int x = 0; x < speed.getWidth(); x++) {
        assertTrue(x == y || (x > y) == (speed.getRGB(x, y) == WHITE));
      }
    }
  }

  @Test
  void cornerSingularitiesAreClippedAndSaidToBe() throws IOException {
    Run cavity = Run.of(Run.MESHES.resolve("cavity.toml"), folder, 2, "--set", "mesh.box=[8,8]");
    String page = page(cavity);
    assertEquals(1, page.split("The scale is clipped", -1).length - 1, "only the pressure");
    assertTrue(page.contains("with streamlines"));
    assertTrue(page.contains("mesh.box=[8,8]"), "the case includes what the command changed");
  }

  @Test
  void namesStayText() throws IOException {
    Run run = run(TRIANGLE, 1);
    assertTrue(run.solved().get("boundaries").has(ODD_NAME));
    assertTrue(run.out().lines().anyMatch(line -> line.startsWith(ODD_NAME + " ")), run.out());
    String page = page(run);
    assertTrue(page.contains("<td>&lt;b&gt;&amp;&quot;</td>"));
    assertFalse(page.contains("<b>") || page.contains("<script>") || page.contains("http:"));
  }

  @Test
  void defaultSlicesPassThroughTheFastestFlow() throws IOException {
    String corner = CUBE.replace("[2, 2, 2]", "[2, 4, 4]").replace("z * z", "y * z");
    Pattern level = Pattern.compile("Speed <span>at [yz] = ([^<]*)");
    List<List<Double>> levels = new ArrayList<>();
    for (int ranks : new int[] {1, 3}) {
      levels.add(
          level
              .matcher(page(run(corner, ranks)))
              .results()
              .map(found -> Double.parseDouble(found.group(1)))
              .toList());
    }
    assertEquals(levels.get(0), levels.get(1));
    assertEquals(
        2, levels.get(0).stream().filter(at -> at > 0.75).count(), "in the corner's cells");
  }

  @Test
  void namedSlicesMayBeObliqueOrOnAWall() throws IOException {
    String slices =
        """
        [output.slices]
        '<b>' = { point = [0.5, 0.5, 0.5], normal = [0, -1e-300, 1e-300] }
        lid = { point = [7, 7, 1], normal = [0, 0, -2] }
        """;
    String page = page(run(CUBE + slices, 3));
    assertTrue(
        page.contains("on &lt;b&gt;, normal to (0, 0.707, -0.707)")
            && page.contains("on lid, at z = 1"));
    List<BufferedImage> images = images(page);
    assertEquals(8, images.size());
    // The first plane has y = z, which is the root of the speed.
    int size = images.get(0).getWidth();
    for (int i = 0; i < size; i += 7) {
      assertEquals(Math.pow((i + 0.5) / size, 2), fraction(images, 0, i, 9), 0.02);
    }
    assertEquals(1, fraction(images, 4, 5, 5), 0.02);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      point = [0, 0, 1.01], normal = [0, 0, 1] | output.slices.a misses the mesh
      point = [0, 0, 0], normal = [1, 1, 1]    | output.slices.a misses the mesh
      point = [0, 0, 0], normal = [0, 0, 0]    | normal is zero
      point = [0, 0], normal = [0, 1]          | need 3 entries
      point = [0, 0, 0]                        | normal
      """)
  void aSliceThatWouldBeBlankIsRefused(String slice, String cause) throws IOException {
    Run run = run(CUBE + "[output.slices]\na = { " + slice + " }\n", 2);
    assertEquals(2, run.status());
    assertTrue(run.err().contains(cause), run.err());
  }

  @Test
  void theFirstScreenHasTheDropTheSplitsAndTheForces() throws IOException {
    String split =
        """
        mesh = { box = [4, 4] }
        fluid.viscosity = 1
        [boundary]
        xmin = { type = "velocity", value = [2, 0] }
        "*" = { type = "velocity", value = [1.5, 0] }
        tap = { where = "(x > 1 - 1e-9) * (y < 0.5)", type = "velocity", value = [1.5, 0] }
        ymax = { type = "pressure", value = 0 }
        ymin.type = "wall"
        """;
    String page = page(run(split, 2));
    String head = page.substring(0, page.indexOf("</header>"));
    for (String part :
        List.of(
            "<dt>pressure drop",
            "<dt>flow rate</dt><dd>2<",
            "<dt>mesh error",
            "xmax</td><td>37.5 % out</td><td>0.75<",
            "tap</td><td>37.5 % out",
            "ymax</td><td>25 % out",
            "force on</th><th>x</th><th>y</th></tr>\n<tr><td>ymin")) {
      assertTrue(head.contains(part), part);
    }
  }

  private Run run(String caseText, int ranks) throws IOException {
    Files.writeString(folder.resolve("triangle.vol"), TRIANGLE_MESH);
    Path caseFile = Files.writeString(folder.resolve("case.toml"), caseText);
    return Run.of(caseFile, folder.resolve("out" + ranks), ranks);
  }

  private static String page(Run run) throws IOException {
    run.solved();
    return Files.readString(run.folder().resolve("report.html"));
  }

  /** Each picture, followed by its colour scale. */
  private static List<BufferedImage> images(String page) throws IOException {
    List<BufferedImage> images = new ArrayList<>();
    Matcher url =
        Pattern.compile("data:image/png;base64,([^']+)")
            .matcher(page.substring(page.indexOf("<h2>Flow</h2>")));
    while (url.find()) {
      images.add(ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(url.group(1)))));
    }
    return images;
  }

  /** Where a pixel's colour is on its picture's scale. */
  private static double fraction(List<BufferedImage> images, int picture, int x, int y) {
    List<Integer> scale = Arrays.stream(pixels(images.get(picture + 1))).boxed().toList();
    return (scale.indexOf(images.get(picture).getRGB(x, y)) + 0.5) / scale.size();
  }

  private static int[] pixels(BufferedImage image) {
    return image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
  }
}
