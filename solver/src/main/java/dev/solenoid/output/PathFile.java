package dev.solenoid.output;

import dev.solenoid.particles.Tracks;
import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;

/**
 * The paths of some particles as VTK's polylines, in its XML format {@code .vtp}. Not collective.
 */
public final class PathFile {
  private PathFile() {}

  /** Each point has its {@code time}, and each path the number of its {@code particle}. */
  public static void write(List<Tracks.Path> paths, Writer text) throws IOException {
    int count = paths.stream().mapToInt(path -> path.points().length / 4).sum();
    ByteBuffer places = VtkFormat.buffer(3 * Double.BYTES * count);
    ByteBuffer times = VtkFormat.buffer(Double.BYTES * count);
    ByteBuffer connectivity = VtkFormat.buffer(Integer.BYTES * count);
    ByteBuffer offsets = VtkFormat.buffer(Integer.BYTES * paths.size());
    ByteBuffer numbers = VtkFormat.buffer(Integer.BYTES * paths.size());
    int next = 0;
    for (Tracks.Path path : paths) {
      for (int k = 0; k < path.points().length; k += 4) {
        places
            .putDouble(path.points()[k])
            .putDouble(path.points()[k + 1])
            .putDouble(path.points()[k + 2]);
        times.putDouble(path.points()[k + 3]);
        connectivity.putInt(next++);
      }
      offsets.putInt(next);
      numbers.putInt(path.particle());
    }
    text.append(
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt32\">\n<PolyData>\n")
        .append(
            "<Piece NumberOfPoints=\"%s\" NumberOfLines=\"%s\">\n<PointData Scalars=\"time\">\n"
                .formatted(count, paths.size()));
    array("Float64", "time", 1, times, text);
    array("Int32", "particle", 1, numbers, text.append("</PointData>\n<CellData>\n"));
    array("Float64", "Points", 3, places, text.append("</CellData>\n<Points>\n"));
    array("Int32", "connectivity", 1, connectivity, text.append("</Points>\n<Lines>\n"));
    array("Int32", "offsets", 1, offsets, text);
    text.append("</Lines>\n</Piece>\n</PolyData>\n</VTKFile>\n").flush();
  }

  private static void array(
      String type, String name, int components, ByteBuffer values, Writer text) throws IOException {
    byte[] counted =
        VtkFormat.buffer(Integer.BYTES + values.capacity())
            .putInt(values.capacity())
            .put(values.flip())
            .array();
    text.append(
            "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%s\" format=\"binary\">"
                .formatted(type, name, components))
        .append(Base64.getEncoder().encodeToString(counted))
        .append("</DataArray>\n");
  }
}
