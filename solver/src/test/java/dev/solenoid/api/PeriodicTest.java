package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.study.Flows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Periodic boundaries, against exact flows and the symmetries of a cell. */
class PeriodicTest {
  private static final String[] AXES = {"x", "y", "z"};

  @TempDir Path folder;

  /** Periodic along the first axes of a box. */
  private static Stokes box(int[] counts, double[] size, int periodic) {
    Stokes problem = Stokes.on(Domain.box(counts, size)).tolerance(1e-11);
    for (int x = 0; x < periodic; x++) {
      problem.boundary(AXES[x] + "max", Condition.periodic(AXES[x] + "min"));
    }
    return problem.boundary("*", Condition.wall());
  }

  /** The same on the unit box of a mesh without names, which starts at {@code origin}. */
  private static Stokes picked(Domain domain, double origin, int periodic) {
    Stokes problem = Stokes.on(domain).tolerance(1e-10);
    for (int x = 0; x < periodic; x++) {
      int axis = x;
      problem.boundary(
          AXES[x] + "max",
          (a, b, c) -> new double[] {a, b, c}[axis] > origin + 0.999,
          Condition.periodic(AXES[x] + "min"));
      problem.boundary(
          AXES[x] + "min",
          (a, b, c) -> new double[] {a, b, c}[axis] < origin + 0.001,
          Condition.periodic(AXES[x] + "max"));
    }
    return problem.boundary("*", Condition.wall());
  }

  private static double wave(double x) {
    return Math.sin(2 * Math.PI * x);
  }

  private static Stokes stirred(Stokes problem, int d) {
    return problem.force((x, y, z) -> Shapes.vector(d, 1 + wave(y), wave(x + 0.1), wave(x + y)));
  }

  @ParameterizedTest
  @CsvSource({"2,1,0,1", "2,1,1,3", "2,3,0,8", "3,1,0,2", "3,1,0,20", "3,2,1,3"})
  void aSlotOfAnyWidthHasPoiseuillesFlow(int d, int wide, int refinements, int ranks) {
    int[] counts = d == 2 ? new int[] {wide, 2} : new int[] {wide, 1, 2};
    Stokes slot = box(counts, Shapes.vector(d, 2, 1, 1), d - 1).refine(refinements).viscosity(0.5);
    Flow flow = slot.force((x, y, z) -> Shapes.vector(d, 3, 0, 0)).solve(ranks);
    assertEquals(0.5, flow.flux("xmax"), 1e-9);
    assertEquals(-0.5, flow.flux("xmin"), 1e-9);
    assertEquals(3, flow.force(AXES[d - 1] + "min")[0], 1e-8);
    assertEquals(0.75, flow.velocity(Shapes.vector(d, 2, 0.5, 0.5))[0], 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"2,mcs,3", "3,mcs,1", "3,hdg,1", "3,mcs-gradient,2"})
  void aPressureDropIsTheEqualForce(int d, String scheme, int order) {
    int[] counts = d == 2 ? new int[] {4, 4} : new int[] {3, 2, 2};
    Stokes cell = box(counts, Shapes.vector(d, 2, 1, 1), d - 1).order(order).scheme(scheme);
    cell.viscosity((x, y, z) -> 2 + wave(x / 2 + y));
    Flow forced = cell.force((x, y, z) -> Shapes.vector(d, 3, 0, 0)).solve(2);
    cell.force((x, y, z) -> new double[d]).boundary("xmax", Condition.periodic("xmin", 6));
    Flow pushed = cell.solve(3);
    double[] point = Shapes.vector(d, 0.7, 0.4, 0.3);
    assertArrayEquals(forced.velocity(point), pushed.velocity(point), 1e-9);
    assertEquals(forced.force("xmin")[0] - 3, pushed.force("xmin")[0], 1e-7);
    assertEquals(forced.force("xmax")[0] - 3, pushed.force("xmax")[0], 1e-7);
  }

  @Test
  void gravityAcrossThePeriodsDrivesNothing() {
    Stokes water =
        box(new int[] {4, 4}, new double[] {1e-3, 1e-4}, 1).viscosity(1e-3).tolerance(1e-8);
    PreparedSolver solver = water.force((x, y, z) -> new double[] {0, -9810}).prepare(2);
    assertEquals(0, solver.solve().flux("xmax"));
    Flow flow = solver.boundary("xmax", Condition.periodic("xmin", 1e-6)).solve();
    assertEquals(1, flow.flux("xmax") / (1e-3 * 1e-12 / 12e-3), 1e-7);
    assertEquals(0.981, flow.meanPressure("ymin") - flow.meanPressure("ymax"), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void ranksAndNumberingChangeNothing(int d) {
    double[] point = Shapes.vector(d, 0.93, 0.41, 0.27);
    double[] expected = stirred(picked(shuffled(d, 0, 0, 0), 0, d - 1), d).solve(1).velocity(point);
    for (int ranks : new int[] {2, 3, 8}) {
      Flow flow = stirred(picked(shuffled(d, ranks, 0, 0), 0, d - 1), d).solve(ranks);
      assertArrayEquals(expected, flow.velocity(point), 1e-9);
    }
  }

  @Test
  void roundedCoordinatesFarAwayStillMatch() {
    Stokes slot =
        picked(shuffled(3, 5, 1000, 1e-5), 1000, 2)
            .refine(1)
            .force((x, y, z) -> new double[] {12, 0, 0});
    Flow flow = slot.solve(3);
    assertEquals(1, flow.flux("xmax"), 1e-4);
    assertEquals(0, flow.flux("xmax") + flow.flux("xmin"), 1e-13);
    assertTrue(flow.divergence() < 1e-8 && flow.errorEstimate() < 1e-8);
  }

  /** The unit box, with its vertices numbered at random and perhaps disturbed. */
  private static Domain shuffled(int d, int seed, double origin, double noise) {
    Mesh box = Flows.box(d, 3);
    Random random = new Random(seed);
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, box.vertexCount()).boxed().toList());
    Collections.shuffle(numbers, random);
    double[] coordinates = new double[d * numbers.size()];
    for (int k = 0; k < coordinates.length; k++) {
      coordinates[numbers.get(k / d) * d + k % d] =
          origin + box.coordinate(k / d, k % d) + noise * random.nextDouble();
    }
    return Domain.of(d, coordinates, Arrays.stream(box.cells()).map(numbers::get).toArray());
  }

  @ParameterizedTest
  @CsvSource({"1,1", "4,2", "4,3"})
  void hexahedraAreCutWithTheirPairsKnown(int n, int seed) throws IOException {
    Domain cube = Domain.read(hexahedra(n, seed)).scaled(0.5);
    Stokes cell =
        picked(cube, 0, 3).permeability("*", 1).order(3).refine(n == 1 ? 2 : 0).tolerance(1e-7);
    Flow flow = cell.force((x, y, z) -> new double[] {1 + wave(y + z), 0, 0}).solve(seed);
    assertEquals(1, flow.flux("xmax"), 1e-6);
    assertEquals(
        1 + wave(0.3) / (1 + 8 * Math.PI * Math.PI), flow.velocity(0.4, 0.1, 0.2)[0], 1e-4);
  }

  /** A cube of side 2, in Gmsh's format, with its nodes in a random order. */
  private Path hexahedra(int n, int seed) throws IOException {
    int m = n + 1;
    List<String> nodes = new ArrayList<>();
    for (int v = 0; v < m * m * m; v++) {
      nodes.add(
          (v + 1)
              + " "
              + 2.0 * (v % m) / n
              + " "
              + 2.0 * (v / m % m) / n
              + " "
              + 2.0 * (v / (m * m)) / n);
    }
    Collections.shuffle(nodes, new Random(seed));
    StringBuilder text =
        new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + nodes.size() + "\n");
    text.append(String.join("\n", nodes))
        .append("\n$EndNodes\n$Elements\n")
        .append(n * n * n)
        .append('\n');
    for (int c = 0; c < n * n * n; c++) {
      int first = 1 + c % n + m * (c / n % n) + m * m * (c / (n * n));
      text.append(c + 1).append(" 5 2 1 1");
      for (int k = 0; k < 8; k++) {
        text.append(' ').append(first + new int[] {0, 1, m + 1, m}[k % 4] + k / 4 * m * m);
      }
      text.append('\n');
    }
    return Files.writeString(folder.resolve("cube.msh"), text + "$EndElements\n");
  }

  @Test
  void shiftingOrDoublingTheCellChangesOnlyTheMeshsError() {
    ScalarFunction drag = (x, y, z) -> 0.01 * (2 + wave(x) * wave(y + 0.3) + 0.5 * wave(x + y));
    double[][] plain =
        box(new int[] {16, 16}, new double[] {1, 1}, 2)
            .permeability("*", drag)
            .solvePermeability(1)
            .tensor();
    double[][] doubled =
        box(new int[] {32, 16}, new double[] {2, 1}, 2)
            .permeability("*", drag)
            .solvePermeability(3)
            .tensor();
    double[][] shifted =
        box(new int[] {16, 16}, new double[] {1, 1}, 2)
            .permeability("*", (x, y, z) -> drag.at(x + 0.37, y + 0.11, z))
            .solvePermeability(2)
            .tensor();
    assertTrue(Math.abs(plain[0][1]) > 1e-2 * plain[0][0]);
    assertEquals(plain[0][1], plain[1][0], 1e-11);
    for (int row = 0; row < 2; row++) {
      assertArrayEquals(plain[row], doubled[row], 1e-11);
      assertArrayEquals(plain[row], shifted[row], 1e-4 * plain[0][0]);
    }
  }

  @ParameterizedTest
  @CsvSource({"2,0", "2,0.6", "3,0.6"})
  void theTensorTurnsWithASlot(int d, double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    Domain slot =
        Shapes.mapped(
            d,
            2,
            p -> Shapes.vector(d, cos * p[0] - sin * p[1] / 2, sin * p[0] + cos * p[1] / 2, p[2]));
    Stokes cell = Stokes.on(slot).viscosity(7).tolerance(1e-11);
    cell.boundary("front", (x, y, z) -> cos * x + sin * y > 0.999, Condition.periodic("back", 5));
    cell.boundary("back", (x, y, z) -> cos * x + sin * y < 0.001, Condition.periodic("front"));
    if (d == 3) {
      cell.boundary("top", (x, y, z) -> z > 0.999, Condition.periodic("bottom"));
      cell.boundary("bottom", (x, y, z) -> z < 0.001, Condition.periodic("top"));
    }
    Permeability measured = cell.boundary("*", Condition.wall()).solvePermeability(2);
    double exact = 0.25 / 12;
    assertArrayEquals(
        Shapes.vector(d, exact * cos * cos, exact * cos * sin, 0), measured.tensor()[0], 1e-10);
    assertArrayEquals(
        d == 2 ? new double[] {exact, 0} : new double[] {exact, exact, 0},
        measured.principalValues(),
        1e-10);
    assertArrayEquals(
        Shapes.vector(d, -sin + 0.0, cos, 0), measured.principalDirections()[d - 1], 1e-8);
    assertEquals(1, measured.porosity(), 1e-12);
    assertTrue(
        measured.notes().get(0).contains("ignores pressure_drop"), measured.notes()::toString);
  }

  /** Its third translation is the difference of the other two, and so is the third drop. */
  @Test
  void aHexagonHasThreePairs() {
    double[] corners = new double[14];
    int[] cells = new int[18];
    for (int i = 0; i < 6; i++) {
      corners[2 * i] = Math.rint(1e6 * Math.cos(i * Math.PI / 3 + 0.2)) / 1e6;
      corners[2 * i + 1] = Math.rint(1e6 * Math.sin(i * Math.PI / 3 + 0.2)) / 1e6;
      System.arraycopy(new int[] {6, i, (i + 1) % 6}, 0, cells, 3 * i, 3);
    }
    Stokes cell = Stokes.on(Domain.of(2, corners, cells)).refine(1).permeability("*", 0.5);
    for (int i = 0; i < 6; i++) {
      double angle = (i + 0.5) * Math.PI / 3 + 0.2;
      cell.boundary(
          "" + i,
          (x, y, z) -> x * Math.cos(angle) + y * Math.sin(angle) > 0.8,
          Condition.periodic("" + (i + 3) % 6));
    }
    Permeability measured = cell.solvePermeability(3);
    assertArrayEquals(new double[] {0.5, 0.5}, measured.principalValues(), 1e-7);
    assertEquals(1, measured.porosity(), 1e-12);
    cell.boundary(
        "0",
        (x, y, z) -> x * Math.cos(0.72) + y * Math.sin(0.72) > 0.8,
        Condition.periodic("3", 1));
    assertRefused(cell, "the other periodic boundaries of the same fluid");
  }

  @Test
  void anInflowIsPeriodicAcrossItsInlet() {
    Stokes slot = box(new int[] {1, 2, 2}, new double[] {1, 2, 1}, 1);
    Flow flow =
        slot.boundary("ymin", Condition.inflow(2)).boundary("ymax", Condition.pressure(0)).solve(2);
    assertArrayEquals(new double[] {0, 3, 0}, flow.velocity(0, 0.1, 0.5), 1e-7);
  }

  @Test
  void aBaffleMayCrossThePair() {
    Stokes slot =
        box(new int[] {2, 4}, new double[] {1, 2}, 1).force((x, y, z) -> new double[] {12, 0});
    Flow flow =
        slot.boundary("plate", (x, y, z) -> Math.abs(y - 1) < 1e-9, Condition.baffle()).solve(3);
    assertEquals(2, flow.flux("xmax"), 1e-9);
    assertEquals(12, flow.force("plate")[0], 1e-8);
  }

  @Test
  void flatCellsAreClusteredAcrossThePair() {
    Stokes gap = box(new int[] {3, 6, 6}, new double[] {0.01, 1, 1}, 2).tolerance(1e-8);
    Flow flow = gap.force((x, y, z) -> new double[] {0, 12, 0}).solve(4);
    assertEquals(0.01, flow.flux("ymax"), 1e-8);
    assertTrue(flow.iterations() <= 40, flow.iterations() + " iterations");
  }

  @Test
  void whatCannotBePeriodicIsRefused() {
    double[] unit = {1, 1};
    int[] counts = {2, 3};
    assertRefused(box(counts, unit, 2), "needs a \"wall\", or fluid.permeability");
    assertRefused(box(counts, unit, 1).boundary("*", Condition.slip()), "translate along (1, 0)");
    assertRefused(
        box(counts, unit, 0).boundary("xmax", Condition.periodic("ymin")),
        "rotation of 90 degrees");
    assertRefused(
        box(counts, unit, 0).boundary("xmax", Condition.periodic("xmni")), "Did you mean \"xmin\"");
    assertRefused(
        box(counts, unit, 0).boundary("xmax", Condition.periodic("xmax")), "its own partner");
    assertRefused(box(counts, unit, 1).boundary("xmin", Condition.wall()), "A partner needs none");
    assertRefused(
        box(counts, unit, 1).boundary("ymax", Condition.periodic("xmin")), "only one partner");
    assertRefused(
        box(counts, unit, 1).boundary("*", Condition.periodic("ymin")), "cannot be periodic");
    assertRefused(box(counts, unit, 1).scheme("stream-function"), "no periodic boundaries");
    assertRefused(
        box(counts, unit, 0)
            .boundary("xmax", Condition.periodic("xmin", 1))
            .boundary("xmin", Condition.periodic("xmax", 1)),
        "contradict");
    Domain wedge = Shapes.mapped(2, 2, p -> new double[] {p[0], p[1] * (1 + 0.01 * p[0])});
    assertRefused(picked(wedge, 0, 1), "do not match");
  }

  private static void assertRefused(Stokes problem, String part) {
    String message = assertThrows(SolenoidException.class, () -> problem.solve(2)).getMessage();
    assertTrue(message.contains(part), message);
  }
}
