package dev.solenoid.results;

import dev.solenoid.locate.Segment;
import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The flow along a named line.
 *
 * @param columns at each point, the three components of the velocity, the pressure and the scalars;
 *     NaN where the point is outside the fluid
 */
public record Profile(String name, Segment line, double[][] columns, List<String> scalars) {
  public static final int PRESSURE = 3;

  /** Writes the line's file. It has numbers only, with every digit. */
  void writeCsv(Writer text) throws IOException {
    text.append("s,x,y,z,u,v,w,p")
        .append(scalars.stream().map(name -> "," + name).collect(Collectors.joining()))
        .append('\n');
    for (int i = 0; i < line.count(); i++) {
      text.append(Double.toString(line.distance(i)));
      for (double coordinate : Arrays.copyOf(line.point(i), 3)) {
        text.append(',').append(Double.toString(coordinate));
      }
      for (double[] column : columns) {
        text.append(',').append(Double.isNaN(column[i]) ? "" : Double.toString(column[i]));
      }
      text.append('\n');
    }
    text.flush();
  }
}
