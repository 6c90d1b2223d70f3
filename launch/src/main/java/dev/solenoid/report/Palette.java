package dev.solenoid.report;

/** Colour scales from dark to light. Neither reaches white, which stands for no fluid. */
enum Palette {
  COOL(0x1b1f5e, 0x22559c, 0x1b8fa8, 0x4fc08d, 0xf0e550),
  WARM(0x2a1458, 0x7c2382, 0xcb4668, 0xf58a47, 0xfbdc7f);

  @SuppressWarnings("ImmutableEnumChecker") // Never written to, and never handed out.
  private final int[] stops;

  Palette(int... stops) {
    this.stops = stops;
  }

  /** The colour at a fraction of the scale, as 0xRRGGBB. */
  int colour(double fraction) {
    double place = fraction * (stops.length - 1);
    int stop = Math.min((int) place, stops.length - 2);
    return mix(stops[stop], stops[stop + 1], place - stop);
  }

  static int mix(int from, int to, double fraction) {
    int mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int start = (from >> shift) & 255;
      mixed |= (int) Math.round(start + fraction * (((to >> shift) & 255) - start)) << shift;
    }
    return mixed;
  }
}
