package dev.solenoid.report;

import static dev.solenoid.mesh.Triples.dot;

import dev.solenoid.locate.CellHull;
import dev.solenoid.mesh.Triples;
import dev.solenoid.time.Ledger;
import java.util.Arrays;
import java.util.List;

/**
 * A grid of pixels on a plane. Columns run along {@code across}, and rows along {@code up}.
 *
 * @param name the case's for it, or empty
 * @param normal the third axis, whose middle the plane is at. It has no extent in 2D.
 */
record View(String name, Axis across, Axis up, Axis normal) {
  /** Stands in for one that is yet to be read. */
  static final View NONE =
      new View("", new Axis(0, 0, 0, 1), new Axis(1, 0, 0, 1), new Axis(2, 0, 0, 1));

  private static final int WIDE_PIXELS = 948;
  private static final int COMPACT_PIXELS = 418;
  private static final double WIDE_ASPECT = 2.2;
  private static final double MOST_ASPECT = 10;

  /** Keeps planes and pixel centres off the facets, where two cells would give two values. */
  private static final double[] NUDGE = {1.1e-7, 1.73e-7, 2.91e-7};

  /** After the coordinates come the axes of an oblique plane. */
  private static final List<String> NAMES = List.of("x", "y", "z", "a", "b", "c");

  /**
   * A range along a direction, cut into pixels.
   *
   * @param index the place of its name
   * @param zero how far along the direction its own numbers start
   */
  record Axis(int index, double low, double high, int pixels, double[] direction, double zero) {
    /** A coordinate's range. */
    Axis(int index, double low, double high, int pixels) {
      this(index, low, high, pixels, Triples.axis(index), 0);
    }

    Axis keep(Ledger ledger) {
      double[] stored =
          isOblique()
              ? ledger.numbers(
                  index, low, high, pixels, direction[0], direction[1], direction[2], zero)
              : ledger.numbers(index, low, high, pixels);
      return stored.length == 4
          ? new Axis((int) stored[0], stored[1], stored[2], (int) stored[3])
          : new Axis(
              (int) stored[0],
              stored[1],
              stored[2],
              (int) stored[3],
              Arrays.copyOfRange(stored, 4, 7),
              stored[7]);
    }

    boolean isOblique() {
      return index >= 3;
    }

    String name() {
      return NAMES.get(index);
    }

    Axis between(double newLow, double newHigh) {
      return new Axis(index, newLow, newHigh, pixels, direction, zero);
    }

    Axis withPixels(long count) {
      return new Axis(index, low, high, (int) count, direction, zero);
    }

    /** A point's number on this axis. */
    double of(double[] point) {
      return dot(direction, point) - zero;
    }

    /** The least number in a hull's box, or the greatest. */
    double bound(CellHull hull, boolean greatest) {
      double sum = -zero;
      for (int x = 0; x < 3; x++) {
        sum += direction[x] * (direction[x] > 0 == greatest ? hull.high(x) : hull.low(x));
      }
      return sum;
    }

    double step() {
      return (high - low) / pixels;
    }

    double centre(int pixel) {
      return low + (pixel + 0.5 + pixels * NUDGE[index % 3]) * step();
    }

    /** The pixel that holds a number, or the nearest one. */
    int pixel(double coordinate) {
      return Math.max(0, Math.min(pixels - 1, (int) ((coordinate - low) / step())));
    }
  }

  /** Gives two ranges as many pixels as suit the page. */
  static View fit(String name, Axis across, Axis up, Axis normal) {
    double aspect = (across.high - across.low) / (up.high - up.low);
    aspect = Math.max(1 / MOST_ASPECT, Math.min(MOST_ASPECT, aspect));
    double width = aspect > WIDE_ASPECT ? WIDE_PIXELS : COMPACT_PIXELS * Math.min(1, aspect);
    return new View(
        name,
        across.withPixels(Math.round(width)),
        up.withPixels(Math.round(width / aspect)),
        normal);
  }

  /** Returns this, or what was stored. Its name is not. Collective. */
  View keep(Ledger ledger) {
    return new View("", across.keep(ledger), up.keep(ledger), normal.keep(ledger));
  }

  View nameless() {
    return new View("", across, up, normal);
  }

  /** The same with half the pixels each way. */
  View halved() {
    return new View(
        name, across.withPixels((width() + 1) / 2), up.withPixels((height() + 1) / 2), normal);
  }

  /** The place with two numbers on the plane. */
  double[] place(double onAcross, double onUp) {
    double[] place = new double[3];
    for (int x = 0; x < 3; x++) {
      place[x] =
          (onAcross + across.zero) * across.direction[x]
              + (onUp + up.zero) * up.direction[x]
              + (normal.centre(0) + normal.zero) * normal.direction[x];
    }
    return place;
  }

  int width() {
    return across.pixels();
  }

  int height() {
    return up.pixels();
  }

  /** Whether the picture takes the page's whole width. */
  boolean isWide() {
    return width() == WIDE_PIXELS;
  }

  /** By how much lengths upward are drawn longer than lengths across. */
  double stretch() {
    return across.step() / up.step();
  }
}
