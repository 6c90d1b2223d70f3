package dev.solenoid.distributed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.mesh.SampleMeshes;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DistributorTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void channelIsTheSameOnAnyRanks(int ranks) {
    assertMatchesWholeMesh(SampleMeshes.read("channel-1k"), ranks, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1, 5, 0",
    "2, 1, 11, 1",
    "3, 1, 9, 0",
    "3, 4, 3, 2",
    "2, 20, 5, 3",
    "3, 1, 7, 4",
    "2, 10, 98, 3"
  })
  void boxIsTheSameOnAnyRanks(int dimension, int count, int ranks, int refinements) {
    assertMatchesWholeMesh(SampleMeshes.unitBox(dimension, count), ranks, refinements);
  }

  @Property(tries = 25, seed = "31")
  void irregularMeshIsTheSameOnAnyRanks(
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll @IntRange(min = 1, max = 4) int size,
      @ForAll @IntRange(min = 1, max = 6) int ranks,
      @ForAll @IntRange(min = 0, max = 2) int refinements,
      @ForAll long seed) {
    int count = dimension == 2 ? size * size : size;
    assertMatchesWholeMesh(SampleMeshes.irregular(dimension, count, seed), ranks, refinements);
  }

  @Test
  void tinyMeshIsRefinedBeforeItIsCut() {
    for (DistributedMesh part : distribute(SampleMeshes.unitBox(3, 1), 4, 3)) {
      assertEquals(6 * 512 / 4, part.cellCount());
    }
  }

  @Test
  void everyRankKnowsGroupsByNameAndNumber() {
    Mesh square =
        new MeshBuilder(2, new double[] {0, 0, 1, 0, 0, 1, 1, 1}, new int[] {0, 1, 2, 1, 2, 3})
            .facetGroup("floor", 4, new int[] {0, 1})
            .facetGroup("diagonal", 5, new int[] {1, 2})
            .cellGroup("lower", 4, new int[] {0})
            .build();
    for (DistributedMesh part : distribute(square, 3, 0)) {
      assertEquals(List.of("floor"), part.boundaryNames());
      assertEquals(List.of("diagonal"), part.interiorGroupNames());
      assertEquals(Optional.of("floor"), part.facetGroupName("4"));
      assertEquals(Optional.of("lower"), part.cellGroupName("4"));
      assertEquals(0, part.boundaryFacets("5").length);
    }
  }

  @Test
  void ownershipIsSpreadOverLowAndHighRanks() {
    List<DistributedMesh> parts = distribute(SampleMeshes.unitBox(3, 8), 64, 0);
    long ghostsOwnedByLowerRanks = 0;
    long ghosts = 0;
    for (DistributedMesh part : parts) {
      IndexMap facets = part.facets();
      for (int ghost = facets.ownedCount(); ghost < facets.size(); ghost++) {
        ghosts++;
        ghostsOwnedByLowerRanks += facets.global(ghost) < facets.firstGlobal() ? 1 : 0;
      }
    }
    assertEquals(0.5, (double) ghostsOwnedByLowerRanks / ghosts, 0.15);
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 10, Integer.MAX_VALUE})
  void impossibleRefinementsAreRefused(int refinements) {
    Mesh box = SampleMeshes.unitBox(3, 1);
    InputException fault =
        assertThrows(InputException.class, () -> distribute(box, 3, refinements));
    assertTrue(String.valueOf(fault.getMessage()).startsWith("refine"));
  }

  private static List<DistributedMesh> distribute(Mesh mesh, int ranks, int refinements) {
    return ThreadRanks.run(
        ranks, c -> Distributor.distribute(c, c.rank() == 0 ? mesh : null, refinements));
  }

  /** Compares everything with the mesh refined on one rank, whose cell numbers are the keys. */
  private static void assertMatchesWholeMesh(Mesh coarse, int ranks, int refinements) {
    Mesh whole = coarse;
    for (int level = 0; level < refinements; level++) {
      whole = new Refinement(whole).mesh();
    }
    List<DistributedMesh> parts = distribute(coarse, ranks, refinements);
    assertCells(whole, parts);
    int corners = whole.dimension() + 1;
    assertEntities(
        parts, DistributedMesh::vertices, part -> part::cellVertex, whole::cellVertex, corners);
    assertEntities(
        parts, DistributedMesh::facets, part -> part::cellFacet, whole.facets()::ofCell, corners);
    if (whole.dimension() == 3) {
      assertEntities(parts, DistributedMesh::edges, part -> part::cellEdge, edges(whole), 6);
    }
    for (DistributedMesh part : parts) {
      assertFacets(whole, part);
      assertGroups(whole, part);
      if (whole.dimension() == 2) {
        assertEdgesAreFacets(part);
      }
    }
  }

  private static void assertEdgesAreFacets(DistributedMesh part) {
    assertSame(part.facets(), part.edges());
    int[][] pairs = {{0, 1}, {0, 2}, {1, 2}};
    for (int cell = 0; cell < part.cellCount(); cell++) {
      for (int edge = 0; edge < pairs.length; edge++) {
        for (int end = 0; end < 2; end++) {
          assertEquals(
              part.cellVertex(cell, pairs[edge][end]),
              part.facetVertex(part.cellEdge(cell, edge), end));
        }
      }
    }
  }

  private static IntBinaryOperator edges(Mesh mesh) {
    int[][] pairs = {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}};
    return (cell, edge) ->
        mesh.edges()
            .find(mesh.cellVertex(cell, pairs[edge][0]), mesh.cellVertex(cell, pairs[edge][1]));
  }

  private static void assertCells(Mesh whole, List<DistributedMesh> parts) {
    int[] components = whole.components();
    int componentCount = Arrays.stream(components).max().orElseThrow() + 1;
    int[] copies = new int[whole.cellCount()];
    for (DistributedMesh part : parts) {
      assertEquals(whole.cellCount(), part.globalCellCount());
      assertEquals(componentCount, part.componentCount());
      for (int cell = 0; cell < part.cellCount(); cell++) {
        int key = (int) part.cellKey(cell);
        copies[key]++;
        double[] expected = SampleMeshes.corners(whole, key);
        assertArrayEquals(expected, part.cellCorners(cell, new double[expected.length]));
        assertEquals(components[key], part.component(cell));
      }
    }
    assertTrue(Arrays.stream(copies).allMatch(count -> count == 1));
  }

  /**
   * The global numbers are a renumbering of the whole mesh's, in the order of first touch. Facets
   * that no other rank needs for a sweep come first.
   */
  private static void assertEntities(
      List<DistributedMesh> parts,
      Function<DistributedMesh, IndexMap> kind,
      Function<DistributedMesh, IntBinaryOperator> ofCell,
      IntBinaryOperator ofWholeCell,
      int perCell) {
    int[] inWhole = new int[(int) kind.apply(parts.get(0)).globalCount()];
    Arrays.fill(inWhole, -1);
    for (DistributedMesh part : parts) {
      IndexMap map = kind.apply(part);
      int late =
          map == part.facets()
              ? map.ownedCount() - ownedNearBorder(part).cardinality()
              : map.ownedCount();
      int touched = 0;
      int touchedLate = late;
      for (int i = 0; i < part.cellCount() * perCell; i++) {
        int local = ofCell.apply(part).applyAsInt(i / perCell, i % perCell);
        int expected = ofWholeCell.applyAsInt((int) part.cellKey(i / perCell), i % perCell);
        int global = (int) map.global(local);
        assertTrue(inWhole[global] < 0 || inWhole[global] == expected);
        inWhole[global] = expected;
        if (local < late && local >= touched) {
          assertEquals(touched++, local);
        } else if (local < map.ownedCount() && local >= touchedLate) {
          assertEquals(touchedLate++, local);
        }
      }
      assertEquals(late, touched);
      assertEquals(map.ownedCount(), touchedLate);
      assertTrue(
          map != part.facets() || ownedNearBorder(part).stream().allMatch(facet -> facet >= late));
    }
    Arrays.sort(inWhole);
    assertArrayEquals(IntStream.range(0, inWhole.length).toArray(), inWhole);
  }

  private static BitSet ownedNearBorder(DistributedMesh part) {
    BitSet near = new BitSet();
    int corners = part.dimension() + 1;
    for (int k = 0; k < part.cellCount() * corners; k++) {
      int cell = k / corners;
      if (part.neighbour(cell, k % corners) < 0
          && !part.isExterior(part.cellFacet(cell, k % corners))) {
        IntStream.range(0, corners).forEach(corner -> near.set(part.cellFacet(cell, corner)));
      }
    }
    return near.get(0, part.facets().ownedCount());
  }

  private static void assertFacets(Mesh whole, DistributedMesh part) {
    int dimension = part.dimension();
    for (int cell = 0; cell < part.cellCount(); cell++) {
      for (int opposite = 0; opposite <= dimension; opposite++) {
        int facet = part.cellFacet(cell, opposite);
        for (int corner = 0; corner < dimension; corner++) {
          int vertex = part.cellVertex(cell, corner < opposite ? corner : corner + 1);
          assertEquals(vertex, part.facetVertex(facet, corner));
        }
        assertTrue(part.facetCell(facet, 0) == cell || part.facetCell(facet, 1) == cell);
        boolean exterior = whole.neighbour((int) part.cellKey(cell), opposite) < 0;
        assertEquals(exterior, part.isExterior(facet));
        assertTrue(!exterior || facet < part.facets().ownedCount());
      }
    }
  }

  private static void assertGroups(Mesh whole, DistributedMesh part) {
    assertEquals(whole.boundaryNames(), part.boundaryNames());
    assertEquals(whole.cellGroups().names(), part.cellGroupNames());
    for (String name : whole.cellGroups().names()) {
      int[] members = whole.cellGroups().members(name);
      assertArrayEquals(
          IntStream.range(0, part.cellCount())
              .filter(cell -> Arrays.binarySearch(members, (int) part.cellKey(cell)) >= 0)
              .toArray(),
          part.groupCells(name));
    }
    int[] inWhole = new int[part.facets().size()];
    for (int cell = 0; cell < part.cellCount(); cell++) {
      for (int f = 0; f <= part.dimension(); f++) {
        inWhole[part.cellFacet(cell, f)] = whole.facets().ofCell((int) part.cellKey(cell), f);
      }
    }
    for (String name : whole.facetGroups().names()) {
      assertArrayEquals(among(inWhole, whole.boundaryFacets(name)), part.boundaryFacets(name));
      assertArrayEquals(among(inWhole, whole.facetGroups().members(name)), part.groupFacets(name));
    }
  }

  private static int[] among(int[] inWhole, int[] members) {
    return IntStream.range(0, inWhole.length)
        .filter(local -> Arrays.binarySearch(members, inWhole[local]) >= 0)
        .toArray();
  }
}
