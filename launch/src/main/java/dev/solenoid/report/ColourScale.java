package dev.solenoid.report;

import java.util.function.DoubleFunction;

/** The bar that tells which colour stands for which value. */
final class ColourScale {
  static final double LENGTH = 330;

  private ColourScale() {}

  /** Draws it in SVG, from the origin to the right. */
  static void write(
      Markup page, String name, Limits limits, int[] colours, DoubleFunction<String> value) {
    byte[] shades = new byte[limits.isFlat() ? 1 : colours.length];
    for (int i = 0; i < shades.length; i++) {
      shades[i] = (byte) i;
    }
    page.image(LENGTH, 12, Png.dataUrl(shades.length, 1, shades, colours));
    double offset = limits.isFlat() ? 0 : Scale.offset(limits.low(), limits.high());
    page.label(-10, 10, "end", Scale.title(name, offset));
    if (limits.isFlat()) {
      page.label(LENGTH / 2, 29, "middle", Markup.number(limits.high(), 6));
      return;
    }
    for (double fraction : new double[] {0, 0.25, 0.5, 0.75, 1}) {
      String label = value.apply(limits.low() - offset + fraction * (limits.high() - limits.low()));
      boolean below = fraction == 0 && limits.clipsLow();
      boolean above = fraction == 1 && limits.clipsHigh();
      double x = fraction * LENGTH;
      page.line("axis", x, 12, x, 16);
      page.label(x, 29, "middle", (below ? "≤ " : above ? "≥ " : "") + label);
    }
  }

  /** A sentence, after a space, on the items beyond its ends; empty if there are none. */
  static String clipping(Limits limits, String items, DoubleFunction<String> value) {
    return limits.clipsLow() || limits.clipsHigh()
        ? " The scale is clipped: the "
            + items
            + " range from "
            + value.apply(limits.least())
            + " to "
            + value.apply(limits.greatest())
            + "."
        : "";
  }
}
