package dev.solenoid.mesh;

import static dev.solenoid.mesh.CurvedSamples.assertConforms;
import static dev.solenoid.mesh.CurvedSamples.ring;
import static dev.solenoid.mesh.CurvedSamples.sheared;
import static dev.solenoid.mesh.CurvedSamples.smoothed;
import static dev.solenoid.mesh.Jacobians.curvedMeasure;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CurvatureTest {
  @Property(tries = 6, seed = "14")
  void shapeSurvivesRefiningMovingAndOpening(
      @ForAll @IntRange(min = 2, max = 3) int d, @ForAll long seed) {
    Mesh straight = SampleMeshes.irregular(d, 2, seed);
    double volume = straight.measure();
    Mesh mesh = sheared(straight);
    BitSet open = new BitSet();
    new Random(seed).ints(6, 0, mesh.facetCount()).forEach(open::set);
    for (Mesh same : List.of(mesh, new Refinement(mesh).mesh(), Slit.open(mesh, open))) {
      assertEquals(volume, curvedMeasure(same), 1e-11);
      assertConforms(same);
    }
    assertEquals(volume * Math.pow(3, d), curvedMeasure(mesh.scaled(3)), 1e-10);
    double[] stretched = mesh.coordinates();
    Arrays.setAll(stretched, i -> stretched[i] * (i % d == 0 ? -2 : 1));
    assertEquals(2 * volume, curvedMeasure(mesh.withCoordinates(stretched)), 1e-11);
    assertSame(mesh, Curving.of(mesh, new BitSet(), 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void smoothRingConvergesAtFourthOrder(int d) {
    double[] errors = new double[2];
    for (int level = 0; level < 2; level++) {
      Mesh mesh = smoothed(ring(d, 6 << level, 2, t -> t), 0, "xmin", "xmax");
      errors[level] = Math.abs(curvedMeasure(mesh) - 0.75 * Math.PI);
      assertConforms(mesh);
    }
    assertTrue(errors[0] < 1e-3 && errors[1] < errors[0] / 12, Arrays.toString(errors));
  }

  @Test
  void refinementFollowsASmoothSphereAndKeepsItsPlanesFlat() {
    Mesh mesh = smoothed(SampleMeshes.read("sphere-coarse"), 1, "sphere", "shell");
    assertEquals(7 * Math.PI / 3, curvedMeasure(mesh), 1e-3);
    Skin skin = new Skin(new Refinement(mesh).mesh());
    int[] sphere = skin.mesh.boundaryFacets("sphere");
    int[] planes = skin.mesh.boundaryFacets("symmetry");
    for (Skin.Tile tile : skin.tiles) {
      double[] x = new double[3];
      Arrays.setAll(x, axis -> skin.mesh.coordinate(tile.vertices().get(2), axis));
      if (Arrays.binarySearch(sphere, tile.facet()) >= 0) {
        assertEquals(1, Triples.length(x), 3e-4);
      } else if (Arrays.binarySearch(planes, tile.facet()) >= 0) {
        assertEquals(
            0, Math.abs(Triples.dot(x, tile.normal())) + skin.largestShift(tile, true), 1e-12);
      }
    }
    assertEquals(curvedMeasure(mesh), curvedMeasure(smoothed(mesh, 0, "sphere", "shell")), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void sharpEdgesStay(int d) {
    for (int count = 1; count <= 2; count++) {
      Mesh box = SampleMeshes.unitBox(d, count);
      assertTrue(smoothed(box, 0, box.boundaryNames().toArray(String[]::new)).curvature().isNone());
    }
    assertTrue(smoothed(ring(d, 2, 1, t -> t), 0, "xmin", "xmax").curvature().isNone());
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void thinLayersAndGapsFollowTheWall(int d) {
    for (double width : new double[] {1, 0.004}) {
      Mesh straight = ring(d, 6, 6, t -> width * (Math.pow(3, 6 * t) - 1) / 728);
      Mesh mesh = smoothed(straight, 1, "xmin", "xmax");
      assertEquals(List.of(), mesh.notes());
      double exact = Math.PI / 4 * width * (2 + width);
      assertEquals(exact, curvedMeasure(new Refinement(mesh).mesh()), 1e-3 * exact);
      assertConforms(mesh);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void wallThatWouldCrossAnotherIsStraightened(int d) {
    Mesh mesh = smoothed(ring(d, 6, 2, t -> 0.004 * t), 1, "xmin");
    assertTrue(mesh.notes().get(0).contains("inside out"));
    assertTrue(new Refinement(mesh).leastGrowth() > 0);
    assertConforms(mesh);
    Jacobians jacobians = new Jacobians(mesh, mesh.curvature().shape());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[] shifts = mesh.curvature().shifts(cell);
      assertTrue(shifts == null || Arrays.stream(jacobians.of(cell, shifts)).allMatch(j -> j > 0));
    }
  }

  @Test
  void ballWithLayersNeedsNoStraightening() {
    Mesh mesh = smoothed(SampleMeshes.read("ball-layers"), 0, "sphere", "shell");
    assertEquals(List.of(), mesh.notes());
    assertEquals(28 * Math.PI / 3, curvedMeasure(mesh), 1e-3);
  }
}
