package dev.solenoid.surface;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.Triples;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RemesherTest {
  /**
   * A bent, bulging tube at any scale, with rings of uneven lengths, and triangles up to 50 times
   * as long as wide.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void anyTubeGetsEvenTrianglesThatFaceOneWay(int seed) {
    Random random = new Random(seed);
    int sides = 16 + random.nextInt(60);
    int rings = 3 + random.nextInt(30);
    double unit = Math.pow(10, random.nextInt(9) - 6);
    double bend = random.nextDouble();
    double bulge = 0.6 * random.nextDouble();
    Shell shell = new Shell();
    for (int ring = 0; ring <= rings; ring++) {
      double x = 6 * (ring + 0.8 * random.nextDouble()) / rings;
      double radius = 1 + bulge * Math.sin(x);
      for (int i = 0; i < sides; i++) {
        double angle = 2 * Math.PI * i / sides;
        shell.addPoint(
            Triples.times(
                unit,
                new double[] {
                  x, radius * Math.cos(angle) + bend * Math.cos(x / 2), radius * Math.sin(angle)
                }));
      }
    }
    for (int v = 0; v < rings * sides; v++) {
      int next = v / sides * sides + (v + 1) % sides;
      shell.add(v, next, next + sides, 0);
      shell.add(v, next + sides, v + sides, 0);
    }
    assertEquals(List.of(false, false), new Ends(shell).cap(1));
    double volume = new Nesting(shell).volume();
    double size = 0.7 * unit;
    Creases creases = new Creases(shell, size);
    BitSet corners = creases.corners(size);
    Original original = new Original(shell, creases, corners, size);
    new Remesher(shell, original, corners).run();

    assertEquals(
        2,
        shell.vertices().length - shell.edges().length + shell.triangles().length,
        "Euler's number");
    assertEquals(volume, new Nesting(shell).volume(), 0.05 * volume);
    for (int t : shell.triangles()) {
      double[][] at = shell.corners(t);
      assertTrue(original.facing(t, at[0], at[1], at[2]) > 0.7);
      assertTrue(shell.longestSide(t) < 1.5 * size);
      assertTrue(Math.pow(shell.longestSide(t), 2) < 12 * Triples.length(shell.area(t)));
    }
  }
}
