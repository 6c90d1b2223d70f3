package dev.solenoid.scene;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Triples;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PatchCollectorTest {
  /** A plate of 2 by 1 by 0.001, with 400,000 facets. */
  @Test
  void tooManyFacetsBecomeFewerThatStillCloseTheBody() {
    Mesh plate = BoxMesh.of(new int[] {400, 250, 1}, new double[] {2, 1, 1e-3});
    Patchwork drawn = Scene.of(plate, Map.of()).boundary();
    assertTrue(
        drawn.isThinned() && drawn.patches().size() < 300_000 && drawn.patches().size() > 100_000);
    double[] sum = new double[3];
    double volume = 0;
    for (WallPatch patch : drawn.patches()) {
      int[] corners = drawn.triangles().get(0);
      double[] area =
          Triples.area(
              patch.nodes()[corners[0]], patch.nodes()[corners[1]], patch.nodes()[corners[2]]);
      sum = Triples.plus(sum, 1, area);
      volume += Triples.dot(area, patch.nodes()[0]) / 3;
    }
    assertEquals(0, Triples.length(sum), 1e-10);
    assertEquals(2e-3, volume, 2e-5);
  }
}
