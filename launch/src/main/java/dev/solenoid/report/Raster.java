package dev.solenoid.report;

import java.util.Arrays;
import java.util.List;

/**
 * Values at the pixels of a view, row by row from the bottom; NaN where there is no fluid.
 *
 * @param layers speed, pressure and the cell's share of the mesh error; then in 2D the stream
 *     function, or else the two components of the velocity; then the scalars
 * @param cells the number of each pixel's cell; empty unless the mesh is to be drawn
 */
record Raster(View view, double[][] layers, double[] cells, List<String> scalars) {
  static final int SPEED = 0;
  static final int PRESSURE = 1;
  static final int MESH_ERROR = 2;
  static final int FLOW = 3;

  static Raster blank(View view, int layerCount, boolean withCells, List<String> scalars) {
    double[][] layers = new double[layerCount][view.width() * view.height()];
    for (double[] layer : layers) {
      Arrays.fill(layer, Double.NaN);
    }
    double[] cells = new double[withCells ? view.width() * view.height() : 0];
    Arrays.fill(cells, Double.NaN);
    return new Raster(view, layers, cells, scalars);
  }

  /** Takes the value of each layer, and then perhaps the cell. */
  void set(int pixel, double[] values, int from) {
    if (cells.length > 0) {
      cells[pixel] = values[from + layers.length];
    }
    for (int layer = 0; layer < layers.length; layer++) {
      layers[layer][pixel] = values[from + layer];
    }
  }

  boolean hasStreamFunction() {
    return firstScalar() == FLOW + 1;
  }

  boolean hasVelocity() {
    return firstScalar() == FLOW + 2;
  }

  int firstScalar() {
    return layers.length - scalars.size();
  }
}
