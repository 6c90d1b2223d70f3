package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SlitTest {
  private static double facetMeasure(Mesh mesh, int[] facets) {
    int d = mesh.dimension();
    double sum = 0;
    for (int facet : facets) {
      double[] corners = new double[d * d];
      Arrays.setAll(corners, k -> mesh.coordinate(mesh.facets().vertex(facet, k / d), k % d));
      sum += CellShape.facetMeasure(d, corners);
    }
    return sum;
  }

  private static int[] exterior(Mesh mesh) {
    return IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).toArray();
  }

  @Property(tries = 60, seed = "1")
  void exactlyTheChosenFacetsOpen(
      @ForAll @IntRange(min = 2, max = 3) int d,
      @ForAll @IntRange(min = 1, max = 99) int percent,
      @ForAll long seed) {
    Mesh box = SampleMeshes.unitBox(d, 3);
    Random random = new Random(seed);
    int[] chosen =
        IntStream.range(0, box.facetCount())
            .filter(facet -> !box.isExterior(facet) && random.nextInt(100) < percent)
            .toArray();
    BitSet facets = new BitSet();
    Arrays.stream(chosen).forEach(facets::set);
    Groups cells = Groups.NONE.with("all", IntStream.range(0, box.cellCount()).toArray());
    Mesh open = Slit.open(box.withGroups(box.facetGroups().with("plate", chosen), cells), facets);
    double sides = 2 * facetMeasure(box, chosen);
    assertEquals(1, open.measure(), 1e-12);
    assertEquals(sides, facetMeasure(open, open.boundaryFacets("plate")), 1e-11);
    assertEquals(2 * d + sides, facetMeasure(open, exterior(open)), 1e-11);
    assertEquals(1, facetMeasure(open, open.boundaryFacets("xmin")), 1e-12);
    assertEquals(open.cellCount(), open.cellGroups().members("all").length);
    assertEquals(open.vertexCount(), Arrays.stream(open.cells()).distinct().count());
  }
}
