package dev.solenoid.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class StreamlinesTest {
  private static final int SIZE = 240;

  /** Twice as long as high, in a square picture. */
  private static final View VIEW =
      new View(
          "",
          new View.Axis(0, 0, 2, SIZE),
          new View.Axis(1, 0, 1, SIZE),
          new View.Axis(2, 0, 0, 1));

  @Test
  void contoursFollowAUniformFlow() {
    Raster raster = Raster.blank(VIEW, Raster.FLOW + 1, false, List.of());
    for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
      double psi = 2 * VIEW.up().centre(pixel / SIZE) - VIEW.across().centre(pixel % SIZE);
      raster.set(pixel, new double[] {1, 0, 0, psi}, 0);
    }
    assertDiagonal(Streamlines.of(raster));
  }

  @Test
  void tracedLinesFollowAUniformFlow() {
    Raster raster = Raster.blank(VIEW, Raster.FLOW + 2, false, List.of());
    for (int pixel = 0; pixel < SIZE * SIZE; pixel++) {
      raster.set(pixel, new double[] {1, 0, 0, 2, 1}, 0);
    }
    assertDiagonal(Streamlines.of(raster));
  }

  private static void assertDiagonal(float[] ink) {
    int inked = 0;
    for (int y = 20; y < SIZE - 30; y++) {
      for (int x = 20; x < SIZE - 30; x++) {
        assertEquals(ink[y * SIZE + x], ink[(y + 10) * SIZE + x + 10], 0.3);
        inked += ink[y * SIZE + x] > 0.4 ? 1 : 0;
      }
    }
    assertTrue(inked > 500 && inked < 5000, "pixels on lines: " + inked);
  }
}
