package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scalars and particles against known values, on meshes that are too large for the tests. */
class ScalarValidation {
  @TempDir Path folder;

  private JsonNode example(String name, int ranks, String... settings) throws IOException {
    String[] flags =
        Stream.concat(Stream.of("output={fields=false,report=false}"), Stream.of(settings))
            .map(each -> "--set=" + each)
            .toArray(String[]::new);
    return Run.of(Run.MESHES.resolve(name + ".toml"), folder.resolve("out"), ranks, flags).solved();
  }

  private static void compare(String name, double found, double known, double share) {
    System.out.printf(Locale.ROOT, "%s: %.7g against %.7g%n", name, found, known);
    assertEquals(1, found / known, share, name);
  }

  private void mesh(String geometry) throws IOException, InterruptedException {
    Files.writeString(folder.resolve("own.geo"), geometry);
    Shell meshing = Shell.run(folder, "gmsh -3 own.geo");
    assertEquals(0, meshing.status(), meshing.output());
  }

  /** Hortmann, Peric and Scheuerer (1990). The example has the Rayleigh number 1e6. */
  @ParameterizedTest
  @CsvSource({
    "0.01,2.24475,1",
    "0.1,4.52164,1",
    "1,8.82513,1",
    "0.01,2.24475,3",
    "0.1,4.52164,3",
    "1,8.82513,3"
  })
  void aCavityIsHeatedFromTheSide(double share, double nusselt, int ranks) throws IOException {
    double difference = 9.8449 * share;
    double flux =
        example("heated-cavity", ranks, "constants.dT=" + difference)
            .requiredAt("/scalars/T/boundaries/xmax/flux")
            .asDouble();
    compare("cavity", flux / (1.82e-5 * 1005 / 0.71 * difference), nusselt, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aMantleConvects(int ranks) throws IOException {
    JsonNode summary = example("mantle", ranks);
    compare(
        "mantle",
        summary.requiredAt("/scalars/T/boundaries/ymax/flux").asDouble() / 5000,
        4.884409,
        1e-3);
    compare("its speed", summary.requiredAt("/rms_speed").asDouble() * 1e12, 42.864947, 1e-3);
  }

  /**
   * Once the second mode has died away, the temperature decays at the Nusselt number times {@code
   * pi D} over the flow rate.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aPipeHasGraetzsNusseltNumber(int ranks) throws IOException, InterruptedException {
    mesh(
        """
        SetFactory("OpenCASCADE");
        Disk(1) = {0, 0, 0, 0.5};
        made[] = Extrude {0, 0, 400} {Surface{1}; Layers{16};};
        Physical Surface("xmin") = {1};
        Physical Surface("xmax") = {made[0]};
        Physical Surface("wall") = {made[2]};
        Physical Volume("fluid") = {made[1]};
        Mesh.MeshSizeMax = 0.25;
        Mesh.ElementOrder = 3;
        """);
    JsonNode probes =
        ScalarCaseTest.run(
                folder,
                ScalarCaseTest.SLOT,
                ranks,
                "mesh=own.msh",
                "method.order=4",
                "constants.Pe=1000",
                "scalars.c.boundary={xmin.value=1,wall.value=0}",
                "output.probes=[[0,0,260],[0,0,310]]")
            .solved()
            .required("probes");
    compare(
        "pipe",
        Math.log(probes.requiredAt("/0/c").asDouble() / probes.requiredAt("/1/c").asDouble())
            / 50e-3
            / Math.PI,
        3.656793,
        1e-3);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void twoStreamsMixOnTetrahedra(int ranks) throws IOException, InterruptedException {
    mesh(
        """
        SetFactory("OpenCASCADE");
        Box(1) = {0, 0, 0, 4, 1, 1};
        Physical Surface("xmin") = {1};
        Physical Surface("xmax") = {2};
        Physical Volume("fluid") = {1};
        Mesh.MeshSizeMax = 0.35;
        """);
    JsonNode summary =
        ScalarCaseTest.run(
                folder,
                ScalarCaseTest.SLOT,
                ranks,
                "mesh=own.msh",
                "constants.Pe=1e4",
                "boundary.'*'.type='slip'",
                "boundary.xmin={type='velocity',value=[1,0,0]}",
                "accuracy={target=5e-3,figures=['scalars.c.boundaries.xmax.mixed_deviation']}")
            .solved();
    double variance =
        IntStream.range(0, 1000)
            .mapToDouble(i -> Math.pow((2 * i + 1) * Math.PI, 2))
            .map(square -> 2 / square * Math.exp(-8e-4 * square))
            .sum();
    compare(
        "two streams on " + summary.requiredAt("/mesh/cells") + " cells",
        summary.requiredAt("/scalars/c/boundaries/xmax/mixed_deviation").asDouble(),
        Math.sqrt(variance),
        5e-3);
  }

  @ParameterizedTest
  @CsvSource({"1,0,1", "3,0,1", "8,1,1.5"})
  void theIterationsStayFew(int ranks, int refinements, double allowance) throws IOException {
    for (String name : List.of("slot", "duct", "cylinder", "cavity")) {
      List<Integer> counts = new ArrayList<>();
      for (String peclet : List.of("1", "1e2", "1e3", "1e4", "1e6")) {
        String[] shared = {
          "refine=" + refinements, "solver={linear='iterative'}", "constants.Pe=" + peclet, ""
        };
        shared[3] =
            switch (name) {
              case "slot" -> "mesh.box=[16,16]";
              case "duct" -> "mesh={box=[6,6,6],size=[4,1,1]}";
              default -> "method.order=2";
            };
        JsonNode summary =
            name.equals("cylinder")
                ? example(
                    "channel",
                    ranks,
                    shared[0],
                    shared[1],
                    "mesh=channel-1k.msh.gz",
                    "scalars.c={diffusivity='0.2 * 0.41 / "
                        + peclet
                        + "',boundary={inlet.value=0,cylinder.value=1}}")
                : ScalarCaseTest.run(
                        folder,
                        name.equals("cavity") ? ScalarCaseTest.CAVITY : ScalarCaseTest.SLOT,
                        ranks,
                        shared)
                    .solved();
        counts.add(summary.requiredAt("/solver/scalars/iterations").asInt());
      }
      System.out.println(name + " on " + ranks + ": " + counts);
      assertTrue(Collections.max(counts) <= allowance * (name.equals("cavity") ? 90 : 60));
    }
  }

  @ParameterizedTest
  @CsvSource({"channel-curved,1", "channel-curved,3", "pillars,1", "pillars,3"})
  void tracersLeaveByTheOutlet(String name, int ranks) throws IOException {
    JsonNode tracers =
        example(name, ranks, "particles.p={from='inlet',count=10000}").requiredAt("/particles/p");
    System.out.println(name + ": " + tracers);
    int left = tracers.requiredAt("/ends/outlet").asInt();
    assertTrue(left >= 9990);
    assertEquals(10_000, left + tracers.required("remaining").asInt());
  }
}
