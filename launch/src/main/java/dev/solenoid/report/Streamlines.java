package dev.solenoid.report;

/** Draws the streamlines of a 2D raster, as the share of each pixel that they cover. */
final class Streamlines {
  private static final int MOST_CONTOURS = 16;
  private static final int LEAST_PIXELS_PER_CONTOUR = 12;

  /** The side of the squares of pixels through which only one traced line may pass. */
  private static final int SPACING = 9;

  private static final double STEP = 0.7;

  private final Raster raster;
  private final int width;
  private final int height;
  private final float[] ink;

  private Streamlines(Raster raster) {
    this.raster = raster;
    width = raster.view().width();
    height = raster.view().height();
    ink = new float[width * height];
  }

  /** Empty for a slice in 3D, which the flow need not follow. */
  static float[] of(Raster raster) {
    if (!raster.hasStreamFunction() && !raster.hasVelocity()) {
      return new float[0];
    }
    Streamlines lines = new Streamlines(raster);
    if (raster.hasStreamFunction()) {
      lines.contour();
    } else {
      lines.trace();
    }
    return lines.ink;
  }

  private void contour() {
    Limits range = Limits.of(raster, Raster.FLOW);
    if (range.isFlat()) {
      return;
    }
    int count = Math.min(MOST_CONTOURS, Math.min(width, height) / LEAST_PIXELS_PER_CONTOUR);
    double gap = (range.greatest() - range.least()) / count;
    for (int row = 1; row < height - 1; row++) {
      contourRow(row, range.least(), gap);
    }
  }

  /** A pixel's distance from a contour is the difference in value over the slope. */
  private void contourRow(int row, double least, double gap) {
    double[] psi = raster.layers()[Raster.FLOW];
    for (int at = row * width + 1; at < (row + 1) * width - 1; at++) {
      double x = psi[at + 1] - psi[at - 1];
      double y = psi[at + width] - psi[at - width];
      double level = (psi[at] - least) / gap;
      double distance = Math.abs(level - (int) level - 0.5) * 2 * gap / Math.sqrt(x * x + y * y);
      if (distance < 1) {
        ink[at] = (float) (1 - distance);
      }
    }
  }

  private void trace() {
    int columns = width / SPACING + 1;
    int[] owners = new int[columns * (height / SPACING + 1)];
    int line = 0;
    for (int y = SPACING + SPACING / 2; y < height; y += 3 * SPACING) {
      for (int x = SPACING + SPACING / 2; x < width; x += 3 * SPACING) {
        if (owners[y / SPACING * columns + x / SPACING] == 0) {
          line++;
          follow(x, y, STEP, line, owners, columns);
          follow(x, y, -STEP, line, owners, columns);
        }
      }
    }
  }

  /** Midpoint steps, until the line leaves the fluid, meets another, closes or stalls. */
  private void follow(int seedX, int seedY, double step, int line, int[] owners, int columns) {
    double x = seedX;
    double y = seedY;
    double[] heading = new double[2];
    for (int n = 0; n < 4 * (width + height) && head(x, y, heading); n++) {
      int square = (int) y / SPACING * columns + (int) x / SPACING;
      boolean closed = n > SPACING && Math.abs(x - seedX) + Math.abs(y - seedY) < 1.5;
      if (closed || (owners[square] != 0 && owners[square] != line)) {
        return;
      }
      owners[square] = line;
      for (int corner = 0; corner < 4; corner++) {
        ink[pixel(x, y, corner)] += (float) (STEP * weight(x, y, corner));
      }
      if (!head(x + step / 2 * heading[0], y + step / 2 * heading[1], heading)) {
        return;
      }
      x += step * heading[0];
      y += step * heading[1];
    }
  }

  /** Sets the flow's direction in the picture, and tells whether there is one. */
  private boolean head(double x, double y, double[] heading) {
    if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) {
      return false;
    }
    double u = 0;
    double v = 0;
    for (int corner = 0; corner < 4; corner++) {
      u += weight(x, y, corner) * raster.layers()[Raster.FLOW][pixel(x, y, corner)];
      v += weight(x, y, corner) * raster.layers()[Raster.FLOW + 1][pixel(x, y, corner)];
    }
    v *= raster.view().stretch();
    double length = Math.sqrt(u * u + v * v);
    heading[0] = u / length;
    heading[1] = v / length;
    return length > 0;
  }

  private int pixel(double x, double y, int corner) {
    return ((int) y + corner / 2) * width + (int) x + corner % 2;
  }

  private static double weight(double x, double y, int corner) {
    double right = x - (int) x;
    double above = y - (int) y;
    return (corner % 2 == 1 ? right : 1 - right) * (corner / 2 == 1 ? above : 1 - above);
  }
}
