package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeshTest {
  private static final double[] SQUARE = {0, 0, 1, 0, 0, 1, 1, 1};

  @Test
  void cuboidHasItsCountsAndSides() {
    Mesh box = BoxMesh.of(new int[] {2, 3, 4}, new double[] {1, 2, 5});
    assertEquals(6 * 24, box.cellCount());
    assertEquals(3 * 4 * 5, box.vertexCount());
    assertEquals(1, SampleMeshes.eulerCharacteristic(box));
    assertEquals(10, box.measure(), 1e-12);
    List<String> sides = List.of("xmin", "xmax", "ymin", "ymax", "zmin", "zmax");
    assertEquals(sides, box.boundaryNames());
    double[] areas = {10, 5, 2};
    double[] levels = {0, 1, 0, 2, 0, 5};
    for (int side = 0; side < 6; side++) {
      int[] facets = box.boundaryFacets(sides.get(side));
      assertEquals(areas[side / 2], SampleMeshes.facetMeasure(box, facets), 1e-12);
      for (int facet : facets) {
        assertEquals(levels[side], box.coordinate(box.facets().vertex(facet, 1), side / 2));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void boxCellsSurroundTheMainDiagonal(int dimension) {
    Mesh box = SampleMeshes.unitBox(dimension, 1);
    for (int cell = 0; cell < box.cellCount(); cell++) {
      for (int axis = 0; axis < dimension; axis++) {
        assertEquals(0, box.coordinate(box.cellVertex(cell, 0), axis));
        assertEquals(1, box.coordinate(box.cellVertex(cell, dimension), axis));
      }
    }
  }

  @Test
  void badBoxesAreRefused() {
    assertRefused("at least 1", () -> BoxMesh.of(new int[] {1, 0}, new double[] {1, 1}));
    assertRefused("positive", () -> BoxMesh.of(new int[] {1, 1}, new double[] {1, Double.NaN}));
    assertRefused("2 entries", () -> BoxMesh.of(new int[] {1, 1}, new double[] {1, 1, 1}));
    assertRefused("2 or 3", () -> BoxMesh.of(new int[] {1}, new double[] {1}));
    assertRefused("coarser", () -> SampleMeshes.unitBox(3, Integer.MAX_VALUE));
  }

  @Test
  void builderDropsUnusedVerticesAndRepeatedCells() {
    double[] withUnused = {0, 0, 1, 0, 9, 9, 0, 1, 1, 1};
    Mesh mesh =
        new MeshBuilder(2, withUnused, new int[] {3, 1, 0, 0, 3, 1, 1, 3, 4})
            .cellGroup("repeated", 4, new int[] {0, 1})
            .cellGroup("last", new int[] {2})
            .build();
    assertArrayEquals(SQUARE, mesh.coordinates());
    assertArrayEquals(new int[] {0, 1, 2, 1, 2, 3}, mesh.cells());
    assertArrayEquals(new int[] {0}, mesh.cellGroups().members("4"));
    assertArrayEquals(new int[] {1}, mesh.cellGroups().members("last"));
  }

  @Test
  void facetGroupsMergeOverlapAndKeepInteriorFacets() {
    Mesh mesh =
        new MeshBuilder(2, SQUARE, new int[] {0, 1, 2, 1, 2, 3})
            .facetGroup("wall", 1, new int[] {1, 0})
            .facetGroup("wall", 2, new int[] {3, 2})
            .facetGroup("1", 3, new int[] {0, 1, 1, 2})
            .facetGroup("diagonal", 4, new int[] {2, 1})
            .facetGroup("stray", 5, new int[] {0, 3})
            .build();
    assertEquals(List.of("wall", "1", "diagonal"), mesh.facetGroups().names());
    assertEquals(List.of("wall", "1"), mesh.boundaryNames());
    assertEquals(2, mesh.boundaryFacets("2").length);
    assertEquals(1, mesh.boundaryFacets("3").length);
    assertEquals(Optional.of("1"), mesh.facetGroups().resolve("1"));
    assertEquals(Optional.empty(), mesh.facetGroups().resolve("5"));
    assertTrue(mesh.notes().get(0).contains("\"stray\""));
  }

  @Test
  void cellsThatShareOnlyAVertexAreSeparateComponents() {
    double[] bowTie = {0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 1, 1};
    Mesh mesh = new MeshBuilder(2, bowTie, new int[] {0, 1, 2, 0, 3, 4, 1, 2, 5}).build();
    assertArrayEquals(new int[] {0, 1, 0}, mesh.components());
  }

  @Test
  void cellsThatDoNotTileAreRefused() {
    double[] points = {0, 0, 1, 0, 0, 1, 1, 1, 0, -1, 2, 0};
    assertRefused("degenerate", () -> new MeshBuilder(2, points, new int[] {0, 1, 5}).build());
    assertRefused("degenerate", () -> new MeshBuilder(2, points, new int[] {0, 1, 1}).build());
    assertRefused("folded", () -> new MeshBuilder(2, points, new int[] {0, 1, 2, 0, 1, 3}).build());
    int[] fan = {0, 1, 2, 0, 1, 3, 0, 1, 4};
    assertRefused("third cell", () -> new MeshBuilder(2, points, fan).build());
  }

  @Test
  void scalingKeepsGroupsAndRefusesNonsense() {
    Mesh box = SampleMeshes.unitBox(3, 2);
    Mesh small = box.scaled(1e-6);
    assertEquals(1e-18, small.measure(), 1e-30);
    assertEquals(1e-12, SampleMeshes.facetMeasure(small, small.boundaryFacets("ymax")), 1e-24);
    assertRefused("positive", () -> box.scaled(0));
    assertRefused("units", () -> box.scaled(1e200));
    assertRefused("units", () -> box.scaled(1e-200));
  }

  @Test
  void distortionIsOneForRegularCellsAndLargeForSlivers() {
    assertEquals(1, CellShape.distortion(2, new double[] {0, 0, 2, 0, 1, Math.sqrt(3)}), 1e-14);
    double[] regular = {1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1};
    assertEquals(1, CellShape.distortion(3, regular), 1e-14);
    // The 3-4-5 triangle has an inradius of 1.
    double[] right = {0, 0, 3, 0, 0, 4};
    assertEquals(5 / Math.sqrt(12), CellShape.distortion(2, right), 1e-14);
    assertEquals(5.0 / 2.4, CellShape.flatness(2, right, 0), 1e-14);
    assertEquals(5.0 / 4, CellShape.flatness(2, right, 2), 1e-14);
    assertEquals(Math.sqrt(1.5), CellShape.flatness(3, regular, 3), 1e-14);
    double[] sliver = regular.clone();
    Arrays.setAll(sliver, i -> i % 3 == 2 ? regular[i] / 20 : regular[i]);
    assertTrue(CellShape.distortion(3, sliver) > CellShape.BAD_DISTORTION);
  }

  private static void assertRefused(String cause, Executable action) {
    String message = String.valueOf(assertThrows(InputException.class, action).getMessage());
    assertTrue(message.contains(cause), message);
  }
}
