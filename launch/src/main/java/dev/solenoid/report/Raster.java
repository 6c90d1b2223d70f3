package dev.solenoid.report;

import java.util.Arrays;

/**
 * Values at the pixels of a view, row by row from the bottom; NaN where there is no fluid.
 *
 * @param layers speed, pressure and the cell's share of the mesh error; then in 2D the stream
 *     function, or else the two components of the velocity
 */
record Raster(View view, double[][] layers) {
  static final int SPEED = 0;
  static final int PRESSURE = 1;
  static final int MESH_ERROR = 2;
  static final int FLOW = 3;

  static Raster blank(View view, int layerCount) {
    double[][] layers = new double[layerCount][view.width() * view.height()];
    for (double[] layer : layers) {
      Arrays.fill(layer, Double.NaN);
    }
    return new Raster(view, layers);
  }

  void set(int pixel, double[] values, int from) {
    for (int layer = 0; layer < layers.length; layer++) {
      layers[layer][pixel] = values[from + layer];
    }
  }

  boolean hasStreamFunction() {
    return layers.length == FLOW + 1;
  }

  boolean hasVelocity() {
    return layers.length == FLOW + 2;
  }
}
