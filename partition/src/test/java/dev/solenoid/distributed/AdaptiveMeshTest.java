package dev.solenoid.distributed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.Origin;
import dev.solenoid.graph.MeshPartition;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Clusters;
import dev.solenoid.mesh.FacetMatch;
import dev.solenoid.mesh.Jacobians;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.PeriodicMesh;
import dev.solenoid.mesh.SampleMeshes;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveMeshTest {
  private static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax");

  @Property(tries = 25, seed = "41")
  void randomMarksKeepTheMeshAndItsGroupsOnAnyRanks(
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll @IntRange(min = 1, max = 2) int size,
      @ForAll @IntRange(min = 2, max = 7) int ranks,
      @ForAll long seed) {
    Mesh coarse = SampleMeshes.irregular(dimension, dimension == 2 ? 2 * size : size, seed);
    Mesh fine = adapted(coarse, ranks, 3, seed);
    assertTiles(coarse, fine);
    assertIdentical(adapted(coarse, 1, 3, seed), fine);
    assertTrue(fine.cellCount() > coarse.cellCount() || coarse.cellCount() < 20);
  }

  @Property(tries = 12, seed = "42")
  void periodicPartnersAreCutAlike(
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll @IntRange(min = 1, max = 3) int size,
      @ForAll @IntRange(min = 1, max = 5) int ranks,
      @ForAll long seed) {
    Mesh box = SampleMeshes.unitBox(dimension, size);
    box =
        box.withCoordinates(Arrays.stream(box.coordinates()).map(x -> 0.3 * x + 1e3 / 7).toArray());
    Origin origin = new Origin("the test", 0);
    Mesh coarse =
        PeriodicMesh.of(
            box,
            List.of(
                new FacetMatch(box, "xmin", "xmax", origin),
                new FacetMatch(box, "ymin", "ymax", origin)),
            0);
    Mesh fine = adapted(coarse, ranks, 4, seed);
    assertTiles(coarse, fine);
    int[] sides =
        SIDES.stream().flatMapToInt(name -> Arrays.stream(fine.boundaryFacets(name))).toArray();
    assertEquals(sides.length, 2 * fine.seams().pairCount());
    for (int facet : sides) {
      int partner = fine.seams().partner(facet);
      double[] steps = new double[dimension * dimension];
      Arrays.setAll(
          steps,
          k ->
              fine.coordinate(fine.facets().vertex(partner, k / dimension), k % dimension)
                  - fine.coordinate(fine.facets().vertex(facet, k / dimension), k % dimension));
      assertEquals(0.3, Math.abs(steps[0] + steps[1]), 1e-11);
      for (int k = 0; k < steps.length; k++) {
        assertEquals(steps[k % dimension], steps[k], 1e-11);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"schaefer-turek-2d", "sphere-8-quadratic"})
  void childrenHaveTheShapeOfCurvedCells(String name) {
    Mesh coarse = SampleMeshes.read(name);
    Mesh fine = adapted(coarse, 3, 6 - coarse.dimension(), 5);
    assertEquals(1, Jacobians.curvedMeasure(fine) / Jacobians.curvedMeasure(coarse), 1e-12);
    assertTrue(Math.abs(fine.measure() / coarse.measure() - 1) > 1e-7);
    assertEquals(SampleMeshes.eulerCharacteristic(coarse), SampleMeshes.eulerCharacteristic(fine));
  }

  /** Each thin cell starts with an edge across the layers, and has no angle near 180 degrees. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void layersSplitInWholeColumnsThatStayOnOneRank(int d) {
    Mesh coarse =
        d == 2
            ? BoxMesh.of(new int[] {12, 4}, new double[] {1, 1e-3})
            : BoxMesh.of(new int[] {4, 4, 3}, new double[] {1, 1, 1e-3});
    List<AdaptiveMesh> parts = ThreadRanks.run(3, c -> refine(c, coarse, 2, 7));
    Mesh fine = adapted(coarse, 3, 2, 7);
    assertTiles(coarse, fine);
    for (int cell = 0; cell < fine.cellCount(); cell++) {
      assertTrue(shortestEdge(fine, cell) < 1e-3);
    }
    int[] rankOfCell = ranksOfCells(parts);
    for (int[] cluster : Clusters.inseparable(fine)) {
      assertEquals(1, Arrays.stream(cluster).map(cell -> rankOfCell[cell]).distinct().count());
    }
  }

  @Test
  void cellsStayWellShapedTowardsAPoint() {
    Mesh coarse = SampleMeshes.irregular(3, 2, 3);
    Mesh fine =
        ThreadRanks.run(
                2,
                c -> {
                  AdaptiveMesh mesh = Distributor.distributeAdaptive(c, coarse, 0);
                  for (int round = 0; round < 12; round++) {
                    DistributedMesh now = mesh.mesh();
                    int[] marks =
                        IntStream.range(0, now.cellCount())
                            .map(
                                cell ->
                                    now.cellCorners(cell, new double[12])[0]
                                            == coarse.coordinate(0, 0)
                                        ? 3
                                        : 0)
                            .toArray();
                    mesh = mesh.balance(mesh.bisect(marks)).mesh();
                  }
                  return mesh.gather();
                })
            .get(0);
    assertTrue(
        IntStream.range(0, fine.cellCount()).anyMatch(cell -> shortestEdge(fine, cell) < 1e-3));
    assertTrue(
        IntStream.range(0, fine.cellCount())
            .allMatch(cell -> CellShape.distortion(3, SampleMeshes.corners(fine, cell)) < 12));
  }

  /** More ranks than one leader serves, so that both partitions take two stages. */
  @Test
  void manyRanksArePartitionedInStages() {
    int ranks = 101;
    Mesh coarse = SampleMeshes.unitBox(2, 40);
    List<AdaptiveMesh> parts =
        ThreadRanks.run(
            ranks,
            c -> {
              AdaptiveMesh mesh = Distributor.distributeAdaptive(c, coarse, 1);
              assertTrue(mesh.mesh().cellCount() <= 1.04 * mesh.mesh().globalCellCount() / ranks);
              return withData(mesh, 3);
            });
    long cut = parts.stream().mapToLong(part -> part.mesh().facets().ghostCount()).sum();
    for (AdaptiveMesh part : parts) {
      assertTrue(part.mesh().cellCount() <= 1.04 * part.mesh().globalCellCount() / ranks);
    }
    Mesh fine =
        ThreadRanks.run(1, c -> withData(Distributor.distributeAdaptive(c, coarse, 1), 3).gather())
            .get(0);
    assertEquals(fine.facetCount(), parts.get(0).mesh().facets().globalCount());
    assertTrue(cut < 1.15 * MeshPartition.of(fine, ranks).cutFacets(), "cut " + cut);
  }

  private static int[] ranksOfCells(List<AdaptiveMesh> parts) {
    int[] ranks = new int[(int) parts.get(0).mesh().globalCellCount()];
    for (int rank = 0; rank < parts.size(); rank++) {
      DistributedMesh mesh = parts.get(rank).mesh();
      for (int cell = 0; cell < mesh.cellCount(); cell++) {
        ranks[(int) mesh.cellKey(cell)] = rank;
      }
    }
    return ranks;
  }

  private static double shortestEdge(Mesh mesh, int cell) {
    double shortest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < mesh.edges().perCell(); i++) {
      int edge = mesh.edges().ofCell(cell, i);
      shortest =
          Math.min(
              shortest,
              IntStream.range(0, mesh.dimension())
                  .mapToDouble(
                      x ->
                          mesh.coordinate(mesh.edges().vertex(edge, 0), x)
                              - mesh.coordinate(mesh.edges().vertex(edge, 1), x))
                  .reduce(0, Math::hypot));
    }
    return shortest;
  }

  private static Mesh adapted(Mesh coarse, int ranks, int rounds, long seed) {
    return ThreadRanks.run(
            ranks,
            c -> {
              AdaptiveMesh mesh = refine(c, coarse, rounds, seed);
              Mesh whole = mesh.gather();
              if (c.rank() == 0) {
                assertEquals(
                    whole.facetCount() - whole.seams().pairCount(),
                    mesh.mesh().facets().globalCount());
                assertEquals(whole.vertexCount(), mesh.mesh().vertices().globalCount());
                assertTrue(
                    whole.seams().pairCount() > 0
                        || whole.edges().count() == mesh.mesh().edges().globalCount());
              }
              return whole;
            })
        .get(0);
  }

  private static AdaptiveMesh refine(
      Communicator communicator, Mesh coarse, int rounds, long seed) {
    AdaptiveMesh mesh = Distributor.distributeAdaptive(communicator, coarse, 0);
    for (int round = 0; round < rounds; round++) {
      mesh = withData(mesh, seed + round);
    }
    return mesh;
  }

  /** One round with random marks. Each child takes along its centre, as its ancestor knows that. */
  private static AdaptiveMesh withData(AdaptiveMesh old, long seed) {
    DistributedMesh mesh = old.mesh();
    int d = mesh.dimension();
    int[] marks = new int[mesh.cellCount()];
    Arrays.setAll(marks, cell -> new SplittableRandom(seed + 31 * mesh.cellKey(cell)).nextInt(24));
    Arrays.setAll(marks, cell -> marks[cell] < d ? 1 + marks[cell] : 0);
    Offspring children = old.bisect(marks);
    double[] centres = new double[children.count() * d];
    int[] counts = new int[marks.length];
    for (int child = 0; child < children.count(); child++) {
      counts[children.ancestor(child)]++;
      double[] corners = mesh.cellCorners(children.ancestor(child), new double[d * (d + 1)]);
      for (int k = 0; k < (d + 1) * corners.length; k++) {
        centres[child * d + k % d] +=
            children.corner(child, k / corners.length)[k % corners.length / d]
                * corners[k % corners.length]
                / (d + 1);
      }
    }
    assertTrue(IntStream.range(0, marks.length).allMatch(cell -> counts[cell] >= 1 << marks[cell]));
    AdaptiveMesh.Moved moved = old.balance(children);
    DistributedMesh fine = moved.mesh().mesh();
    double[] arrived = moved.carry(centres, d);
    for (int k = 0; k < fine.cellCount() * d && fine.curvature().isNone(); k++) {
      int entry = k;
      double centre =
          IntStream.rangeClosed(0, d)
              .mapToDouble(corner -> fine.coordinate(fine.cellVertex(entry / d, corner), entry % d))
              .average()
              .orElseThrow();
      assertEquals(centre, arrived[k], 1e-11);
    }
    return moved.mesh();
  }

  /** A hanging vertex would leave facets with one cell inside, and so add to the surface. */
  private static void assertTiles(Mesh coarse, Mesh fine) {
    assertEquals(1, fine.measure() / coarse.measure(), 1e-10);
    assertEquals(1, surface(fine) / surface(coarse), 1e-10);
    assertEquals(SampleMeshes.eulerCharacteristic(coarse), SampleMeshes.eulerCharacteristic(fine));
    for (String name : coarse.facetGroups().names()) {
      assertEquals(
          SampleMeshes.facetMeasure(coarse, coarse.facetGroups().members(name)),
          SampleMeshes.facetMeasure(fine, fine.facetGroups().members(name)),
          1e-10);
    }
    for (String name : coarse.cellGroups().names()) {
      assertEquals(volume(coarse, name), volume(fine, name), 1e-10);
    }
  }

  private static double surface(Mesh mesh) {
    return SampleMeshes.facetMeasure(
        mesh, IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).toArray());
  }

  private static double volume(Mesh mesh, String group) {
    return Arrays.stream(mesh.cellGroups().members(group))
        .mapToDouble(cell -> CellShape.measure(mesh.dimension(), SampleMeshes.corners(mesh, cell)))
        .sum();
  }

  private static void assertIdentical(Mesh expected, Mesh actual) {
    assertArrayEquals(expected.cells(), actual.cells());
    assertArrayEquals(expected.coordinates(), actual.coordinates());
  }
}
