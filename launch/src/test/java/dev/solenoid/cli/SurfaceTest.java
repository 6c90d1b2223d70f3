package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.mesh.io.MeshReader;
import dev.solenoid.surface.ClosedSurface;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cases whose mesh is a surface in STL or VTP. */
@Timeout(120)
class SurfaceTest {
  private static final int SIDES = 48;

  /** The area of the regular polygon in a unit circle. */
  private static final double SECTION = SIDES / 2.0 * Math.sin(2 * Math.PI / SIDES);

  @TempDir Path folder;

  /** The triangles are as CAD exports them: as long as the pipe. */
  @ParameterizedTest
  @CsvSource({"1, 1, 0", "3, 1e-4, 0.01"})
  void anOpenPipeGivesPoiseuilleAfterInit(int ranks, double radius, double offset)
      throws Exception {
    needsGmsh();
    List<double[]> pipe =
        tube(1, 3).stream()
            .map(t -> Arrays.stream(t).map(x -> radius * x + offset).toArray())
            .toList();
    Path file = Files.write(folder.resolve("it's a \"$pipe\".STL"), binary(pipe));
    Run init = Run.command(folder, "init", file.toString());
    Path caseFile = Files.writeString(folder.resolve("case.toml"), init.out());
    JsonNode found =
        Run.of(caseFile, folder.resolve("out"), ranks, "--set=output={report=false,fields=false}")
            .solved();
    double exact = Math.pow(SECTION * radius * radius, 2) / (8 * Math.PI * 1e-3 * 3 * radius);
    double rate = found.requiredAt("/boundaries/end2/flux").asDouble();
    assertEquals(exact, rate, 1e-3 * exact);
  }

  @Test
  void aTubeInATubeHasRingsAsEndsHoweverItsTrianglesAreTurned() throws Exception {
    needsGmsh();
    List<double[]> both = new ArrayList<>(tube(1, 1));
    both.addAll(tube(0.5, 1));
    Random random = new Random(3);
    both.replaceAll(t -> random.nextBoolean() ? t : join(corner(t, 1), corner(t, 0), corner(t, 2)));
    Collections.shuffle(both, random);
    both.add(both.get(7));
    JsonNode found = describe("ring.stl", text("", both));
    assertEquals(0.75 * SECTION, found.get("curved_measure").asDouble(), 2e-3);
    assertEquals(List.of("wall", "end1", "end2"), names(found));
    assertEquals(0.75 * SECTION, found.requiredAt("/boundary_extents/end1/area").asDouble(), 5e-3);
  }

  @Test
  void closedSurfacesGetNumberedFacesAndTheirBodiesStayEmpty() throws Exception {
    needsGmsh();
    List<double[]> all = new ArrayList<>(box(0, 0, 3));
    all.addAll(box(1, 1, 1));
    all.addAll(box(5, 0, 2));
    // A triangle that is missing is no end.
    all.remove(0);
    JsonNode found =
        describe("boxes.stl", text("part", all).toUpperCase(Locale.ROOT).replace("\n", "\r\n"));
    assertEquals(27 - 1 + 8, found.get("curved_measure").asDouble(), 1e-12);
    assertEquals(2, found.get("components").asInt());
    for (int face = 0; face < 18; face++) {
      assertEquals(
          Math.pow(3 - face / 6, 2),
          found.requiredAt("/boundary_extents/" + (face + 1) + "/area").asDouble(),
          1e-12);
    }
  }

  @Test
  void namedSolidsAndCellArraysAreKept() throws Exception {
    needsGmsh();
    List<double[]> cube = box(0, 0, 1);
    assertEquals(
        List.of("way in", "end1", "end2"),
        names(
            describe(
                "named.stl",
                text("way in", cube.subList(0, 2)) + text("end1", cube.subList(4, 12)))));
    String duct =
        """
        <VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='8' NumberOfPolys='4'>
        <CellData><DataArray type='Int32' Name='sides' format='ascii'>7 9 9 9</DataArray></CellData>
        <Points><DataArray type='Float32' NumberOfComponents='3' format='ascii'>
        0 0 0  0 1 0  0 1 1  0 0 1  2 0 0  2 1 0  2 1 1  2 0 1</DataArray></Points>
        <Polys><DataArray type='Int32' Name='connectivity' format='ascii'>0 1 5 4  1 2 6 5  2 3 7 6  3 0 4 7</DataArray>
        <DataArray type='Int32' Name='offsets' format='ascii'>4 8 12 16</DataArray></Polys>
        </Piece></PolyData></VTKFile>
        """;
    assertEquals(List.of("wall", "end1", "end2"), names(describe("duct.vtp", duct)));
    JsonNode grouped = describe("duct.vtp", duct, "--mesh-groups=sides");
    assertEquals(2, grouped.requiredAt("/boundary_extents/7/area").asDouble(), 1e-12);
    assertEquals(6, grouped.requiredAt("/boundary_extents/9/area").asDouble(), 1e-12);
  }

  @Test
  void aScannedVesselKeepsItsVolumeAndItsEnds() throws Exception {
    needsGmsh();
    Path vessel = Run.MESHES.resolve("vessel.stl.gz");
    Run run = Run.command(folder, "mesh", vessel.toString(), "--json");
    JsonNode found = new ObjectMapper().readTree(run.out());
    assertEquals(List.of("wall", "end1", "end2", "end3"), names(found));
    double volume = new ClosedSurface(MeshReader.readSurface(vessel, null)).volume();
    assertEquals(volume, found.get("curved_measure").asDouble(), 1e-3 * volume);
    assertEquals(Math.PI * 9, found.requiredAt("/boundary_extents/end1/area").asDouble(), 0.3);
  }

  @Test
  void faultsNameTheFileAndTheCause() throws IOException {
    List<double[]> cube = box(0, 0, 1);
    byte[] whole = binary(cube);
    refused(Arrays.copyOf(whole, whole.length - 60), "truncated");
    refused(Arrays.copyOf(whole, whole.length + 50), "more triangles than");
    refused("", "no triangles");
    refused(text("a", cube).replace("endsolid a\n", ""), "truncated");
    refused(text("a", cube).replaceFirst("vertex 0.0", "vertex nan"), "finite coordinate");
    refused(text("a", cube.subList(0, 2)), "holds no volume");
    refused(
        text(
            "a", Stream.concat(cube.subList(2, 4).stream(), cube.subList(6, 12).stream()).toList()),
        "is not flat");
    refused(
        text("a", cube) + text("a", List.of(new double[] {0, 0, 0, 0, 1, 0, -1, -1, -1})),
        "more than two triangles");
    refused(
        text("a", cube) + text("a", List.of(new double[] {.2, .2, .5, .8, .2, .5, .2, .8, .5})),
        "loose, flat sheet");
    List<double[]> next =
        tube(1, 1).stream()
            .map(
                t ->
                    IntStream.range(0, 9)
                        .mapToDouble(i -> t[i] + (i % 3 == 0 ? 1.0001 : 0))
                        .toArray())
            .toList();
    refused(text("a", tube(1, 1)) + text("a", next), "crack all round");
  }

  @Test
  void aSurfaceThatCrossesItselfIsRefused() throws Exception {
    needsGmsh();
    refused(text("a", box(0, 0, 2)) + text("a", box(1.3, 0.4, 1)), "crosses itself");
    refused(text("a", box(0, 0, 2)) + text("a", box(-0.8, 0.4, 1)), "crosses itself");
  }

  @Test
  void aWarpedEndIsPressedFlatAndAHoleStaysAWall() throws Exception {
    needsGmsh();
    BiFunction<Integer, Integer, double[]> at =
        (row, i) -> {
          double angle = 2 * Math.PI * i / SIDES;
          return new double[] {
            0.02 * row + 0.04 * Math.cos(2 * angle), Math.cos(angle), Math.sin(angle)
          };
        };
    List<double[]> pipe =
        IntStream.range(0, 60 * SIDES)
            .filter(k -> k != 30 * SIDES)
            .boxed()
            .flatMap(
                k ->
                    quad(
                        at.apply(k / SIDES, k),
                        at.apply(k / SIDES, k + 1),
                        at.apply(k / SIDES + 1, k + 1),
                        at.apply(k / SIDES + 1, k)))
            .toList();
    Run init =
        Run.command(
            folder, "init", Files.write(folder.resolve("pipe.stl"), binary(pipe)).toString());
    assertEquals(0, init.status(), init.err());
    assertTrue(
        init.out().matches("(?s).*boundary.end2].*boundary.hole1][^\\n]*\\ntype = \"wall\".*"),
        init.out());
  }

  private void refused(String content, String cause) throws IOException {
    refused(content.getBytes(StandardCharsets.UTF_8), cause);
  }

  private void refused(byte[] content, String cause) throws IOException {
    Path file = Files.write(folder.resolve("bad.stl"), content);
    Run run = Run.command(folder, "mesh", file.toString());
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().startsWith(file.toString()) && run.err().contains(cause), run.err());
  }

  private JsonNode describe(String name, String content, String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve(name), content);
    Run run =
        Run.command(
            folder,
            Stream.concat(Stream.of("mesh", file.toString(), "--json"), Stream.of(flags))
                .toArray(String[]::new));
    assertEquals(0, run.status(), run.err());
    return new ObjectMapper().readTree(run.out());
  }

  private static List<String> names(JsonNode description) {
    return description.get("boundaries").properties().stream().map(Map.Entry::getKey).toList();
  }

  private void needsGmsh() throws IOException, InterruptedException {
    MeshFaultsTest.follow(folder, "gmsh", "gmsh -version");
  }

  private static List<double[]> tube(double radius, double length) {
    BiFunction<Integer, Double, double[]> at =
        (i, x) ->
            new double[] {
              x,
              radius * Math.cos(2 * Math.PI * i / SIDES),
              radius * Math.sin(2 * Math.PI * i / SIDES)
            };
    return IntStream.range(0, SIDES)
        .boxed()
        .flatMap(
            i ->
                quad(
                    at.apply(i, 0.0),
                    at.apply(i + 1, 0.0),
                    at.apply(i + 1, length),
                    at.apply(i, length)))
        .toList();
  }

  /** A cube from (x, y, y), with two triangles for each of the sides -x, +x, -y and so on. */
  private static List<double[]> box(double x, double y, double edge) {
    return IntStream.range(0, 6)
        .boxed()
        .flatMap(
            side -> {
              double[][] at = new double[4][];
              for (int i = 0; i < 4; i++) {
                at[i] = new double[] {x, y, y};
                at[i][side / 2] += edge * (side % 2);
                at[i][(side / 2 + 1) % 3] += i == 1 || i == 2 ? edge : 0;
                at[i][(side / 2 + 2) % 3] += i >= 2 ? edge : 0;
              }
              return quad(at[0], at[1], at[2], at[3]);
            })
        .toList();
  }

  private static Stream<double[]> quad(double[] a, double[] b, double[] c, double[] d) {
    return Stream.of(join(a, b, c), join(a, c, d));
  }

  private static double[] join(double[]... corners) {
    return Stream.of(corners).flatMapToDouble(Arrays::stream).toArray();
  }

  private static double[] corner(double[] triangle, int index) {
    return Arrays.copyOfRange(triangle, 3 * index, 3 * index + 3);
  }

  private static String text(String name, List<double[]> triangles) {
    StringBuilder text = new StringBuilder("solid " + name + "\n");
    for (double[] t : triangles) {
      text.append("facet normal nan nan nan\nouter loop\n");
      for (int i = 0; i < 9; i += 3) {
        text.append("vertex " + t[i] + " " + t[i + 1] + " " + t[i + 2] + "\n");
      }
      text.append("endloop\nendfacet\n");
    }
    return text + "endsolid " + name + "\n";
  }

  /** With the header that some programs give a binary file too. */
  private static byte[] binary(List<double[]> triangles) {
    ByteBuffer bytes =
        ByteBuffer.allocate(84 + 50 * triangles.size()).order(ByteOrder.LITTLE_ENDIAN);
    bytes
        .put("solid part".concat(" ".repeat(70)).getBytes(StandardCharsets.US_ASCII))
        .putInt(triangles.size());
    for (double[] t : triangles) {
      bytes.put(new byte[12]);
      Arrays.stream(t).forEach(x -> bytes.putFloat((float) x));
      bytes.putShort((short) 0);
    }
    return bytes.array();
  }
}
