package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RefinementTest {
  @Property(tries = 30, seed = "11")
  void keepsTopologyAndMeasures(
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll @IntRange(min = 1, max = 3) int count,
      @ForAll long seed) {
    Mesh coarse = SampleMeshes.irregular(dimension, count, seed);
    Mesh fine = refine(coarse, 2);
    MeshCheck.run(fine, cell -> "refined");
    assertEquals(coarse.cellCount() << (2 * dimension), fine.cellCount());
    assertEquals(2, SampleMeshes.eulerCharacteristic(fine));
    assertEquals(coarse.measure(), fine.measure(), 1e-11);
    assertEquals(groupMeasure(coarse), groupMeasure(fine), 1e-11);
    for (String name : coarse.facetGroups().names()) {
      assertEquals(
          SampleMeshes.facetMeasure(coarse, coarse.facetGroups().members(name)),
          SampleMeshes.facetMeasure(fine, fine.facetGroups().members(name)),
          1e-10);
      assertEquals(
          SampleMeshes.facetMeasure(coarse, coarse.boundaryFacets(name)),
          SampleMeshes.facetMeasure(fine, fine.boundaryFacets(name)),
          1e-10);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void refinedBoxIsTheFinerBox(int dimension) {
    assertEquals(
        centres(SampleMeshes.unitBox(dimension, 8)),
        centres(refine(SampleMeshes.unitBox(dimension, 1), 3)));
  }

  @Test
  void shapesDoNotDecayOverLevels() {
    Mesh once = refine(SampleMeshes.irregular(3, 1, 5), 1);
    assertTrue(worstDistortion(refine(once, 3)) <= 1.001 * worstDistortion(once));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 0.7, 1e6})
  void roundOffDoesNotDecideTies(double scale) {
    double[] regular = {1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1};
    Mesh tetrahedron = new MeshBuilder(3, regular, new int[] {0, 1, 2, 3}).build();
    for (Mesh mesh : new Mesh[] {tetrahedron, SampleMeshes.unitBox(3, 3)}) {
      double[] moved = Arrays.stream(mesh.coordinates()).map(x -> (x + 1e6 / 3) * scale).toArray();
      assertArrayEquals(refine(mesh, 2).cells(), refine(mesh.withCoordinates(moved), 2).cells());
    }
  }

  private static Mesh refine(Mesh mesh, int levels) {
    return levels == 0 ? mesh : refine(new Refinement(mesh).mesh(), levels - 1);
  }

  private static double groupMeasure(Mesh mesh) {
    return Arrays.stream(mesh.cellGroups().members("c"))
        .mapToDouble(cell -> CellShape.measure(mesh.dimension(), SampleMeshes.corners(mesh, cell)))
        .sum();
  }

  private static double worstDistortion(Mesh mesh) {
    return IntStream.range(0, mesh.cellCount())
        .mapToDouble(cell -> CellShape.distortion(3, SampleMeshes.corners(mesh, cell)))
        .max()
        .orElseThrow();
  }

  private static Set<String> centres(Mesh mesh) {
    double[] all = mesh.cellCentres();
    int width = mesh.dimension();
    return IntStream.range(0, mesh.cellCount())
        .mapToObj(
            cell -> Arrays.toString(Arrays.copyOfRange(all, cell * width, (cell + 1) * width)))
        .collect(Collectors.toSet());
  }
}
