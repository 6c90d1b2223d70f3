package dev.solenoid.report;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The ends of a colour scale, and the least and greatest value of the pixels that it colours. */
record Limits(double low, double high, double least, double greatest) {
  /** The share of the pixels that may lie beyond each end. */
  private static final double TAIL = 0.01;

  /** A tail is cut off only if it is longer than this part of the range of the other pixels. */
  private static final double LONG_TAIL = 0.5;

  /** Quantiles are taken from every so many pixels. A prime, so as not to follow a column. */
  private static final int STRIDE = 37;

  /** Of so few, all are taken. */
  private static final int FEW = 10_000;

  private static final double ROUNDING = 1e-11;

  /** A slice whose range is less than this part of another's is as good as constant. */
  private static final double NEGLIGIBLE = 0.01;

  /** Each slice's own limits, but one that is as good as constant does not magnify its noise. */
  static List<Limits> each(List<Raster> rasters, int layer) {
    List<Limits> all = new ArrayList<>();
    double widest = 0;
    for (Raster raster : rasters) {
      Limits own = of(raster, layer);
      all.add(own);
      widest = Math.max(widest, own.high - own.low);
    }
    for (int i = 0; i < all.size(); i++) {
      Limits own = all.get(i);
      if (own.high - own.low < NEGLIGIBLE * widest) {
        double low = layer == Raster.SPEED ? 0 : (own.low + own.high - widest) / 2;
        all.set(i, new Limits(low, low + widest, own.least, own.greatest));
      }
    }
    return all;
  }

  /** Limits that a singularity in a corner does not dominate. */
  static Limits of(Raster raster, int layer) {
    return of(raster.layers()[layer], layer == Raster.SPEED);
  }

  /** The same for any values, of which those that are not finite do not count. */
  static Limits of(double[] values, boolean fromZero) {
    double least = Double.POSITIVE_INFINITY;
    double greatest = Double.NEGATIVE_INFINITY;
    DoubleArrayList sample = new DoubleArrayList();
    int count = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        least = value < least ? value : least;
        greatest = value > greatest ? value : greatest;
        if (count++ % (values.length > FEW ? STRIDE : 1) == 0) {
          sample.add(value);
        }
      }
    }
    if (count == 0) {
      return new Limits(0, 0, 0, 0);
    }
    double[] sorted = sample.toDoubleArray();
    Arrays.sort(sorted);
    int tail = (int) (TAIL * sorted.length);
    double low = fromZero ? 0 : sorted[tail];
    double high = sorted[sorted.length - 1 - tail];
    double reach = isFlat(low, high) ? Double.POSITIVE_INFINITY : LONG_TAIL * (high - low);
    return new Limits(
        low - least > reach ? low : Math.min(low, least),
        greatest - high > reach ? high : greatest,
        least,
        greatest);
  }

  private static boolean isFlat(double low, double high) {
    return high - low <= ROUNDING * Math.abs(high);
  }

  boolean isFlat() {
    return isFlat(low, high);
  }

  boolean clipsLow() {
    return least < low;
  }

  boolean clipsHigh() {
    return greatest > high;
  }
}
