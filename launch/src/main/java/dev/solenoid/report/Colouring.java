package dev.solenoid.report;

import dev.solenoid.scene.FlowScene;
import dev.solenoid.scene.Patchwork;
import dev.solenoid.scene.Scene;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One way to colour a scene's boundary.
 *
 * @param shades for each node a place along the colours, up to {@link #TOP}, or {@link #NONE}
 * @param limits the values at both ends; null where each colour stands for a boundary
 */
record Colouring(String name, byte[] shades, int[] colours, @Nullable Limits limits) {
  static final int TOP = 254;
  static final int NONE = 255;
  static final int GREY = 0xb8bec9;
  static final int BANDS = 32;

  /** Those that come first differ most. */
  private static final int[] DISTINCT = {
    0x3b75c4, 0xf08c1e, 0x3aa655, 0xd63a3a, 0x8e62c0, 0xe6d23c, 0x28c0d0, 0xe87bc4, 0x8c5a3c,
    0xa6d854, 0x1d3f78, 0xffc9a0, 0x1c6654, 0x8f1d4f, 0xc9b8ee, 0x808020, 0xa8dcf5, 0x4a4a4a
  };

  /** One for each field that has any value, or for a bare mesh the one by boundaries. */
  static List<Colouring> of(Scene scene) {
    if (scene.fields().isEmpty()) {
      return List.of(byBoundaries(scene.boundary()));
    }
    List<Colouring> all = new ArrayList<>();
    for (int field = 0; field < scene.fields().size(); field++) {
      int at = 3 + field;
      double[] values = scene.boundary().nodes().mapToDouble(node -> node[at]).toArray();
      if (Arrays.stream(values).anyMatch(Double::isFinite)) {
        all.add(
            byValues(
                scene.fields().get(field),
                values,
                Limits.of(values, FlowScene.isMagnitude(field))));
      }
    }
    return all;
  }

  static int ofBoundary(int boundary) {
    return DISTINCT[boundary % DISTINCT.length];
  }

  private static Colouring byBoundaries(Patchwork boundary) {
    int nodes = boundary.weights().size();
    byte[] shades = new byte[boundary.patches().size() * nodes];
    for (int i = 0; i < shades.length; i++) {
      shades[i] =
          (byte)
              ((boundary.patches().get(i / nodes).boundary() % DISTINCT.length + 0.5)
                  * NONE
                  / DISTINCT.length);
    }
    return new Colouring("boundaries", shades, DISTINCT, null);
  }

  private static Colouring byValues(String name, double[] values, Limits limits) {
    byte[] shades = new byte[values.length];
    double perValue = limits.isFlat() ? 0 : NONE / (limits.high() - limits.low());
    for (int i = 0; i < shades.length; i++) {
      shades[i] =
          (byte)
              (Double.isFinite(values[i])
                  ? Math.max(0, Math.min(TOP, (int) ((values[i] - limits.low()) * perValue)))
                  : NONE);
    }
    return new Colouring(
        name,
        shades,
        IntStream.range(0, BANDS).map(band -> Palette.COOL.colour((band + 0.5) / BANDS)).toArray(),
        limits);
  }

  /** The place of a shade's colour; that after the last for none. */
  int band(double shade) {
    return (int) ((shade + 0.5) * colours.length / NONE);
  }

  int colour(int band) {
    return band < colours.length ? colours[band] : GREY;
  }
}
