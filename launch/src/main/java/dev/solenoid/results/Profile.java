package dev.solenoid.results;

import dev.solenoid.stokes.Segment;
import java.util.Arrays;

/**
 * The flow along a named line.
 *
 * @param columns at each point, the three components of the velocity, and then the pressure; NaN
 *     where the point is outside the fluid
 */
public record Profile(String name, Segment line, double[][] columns) {
  public static final int PRESSURE = 3;

  /** The text of the line's file. It has numbers only, with every digit. */
  String csv() {
    StringBuilder text = new StringBuilder("s,x,y,z,u,v,w,p\n");
    for (int i = 0; i < line.count(); i++) {
      text.append(line.distance(i));
      for (double coordinate : Arrays.copyOf(line.point(i), 3)) {
        text.append(',').append(coordinate);
      }
      for (double[] column : columns) {
        text.append(',').append(Double.isNaN(column[i]) ? "" : Double.toString(column[i]));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
