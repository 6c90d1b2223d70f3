package dev.solenoid.results;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.locate.Locations;
import dev.solenoid.locate.Segment;
import dev.solenoid.measure.Probe;
import dev.solenoid.measure.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where the points of a case's lines lie in the mesh.
 *
 * @param locations of all their points, line after line
 */
public record LocatedLines(Map<String, Segment> lines, Locations locations) {
  /** Finds all points in one search. Collective. */
  public static LocatedLines of(DistributedMesh mesh, Map<String, Segment> lines) {
    List<double[]> points =
        lines.values().stream().flatMap(line -> line.points().stream()).toList();
    return new LocatedLines(lines, Locations.inCells(mesh, points));
  }

  /** A sentence for each line that misses the fluid. Not collective. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    int first = 0;
    for (Map.Entry<String, Segment> line : lines.entrySet()) {
      int end = first + line.getValue().count();
      if (IntStream.range(first, end).noneMatch(locations::isFound)) {
        notes.add(
            "No point of the line \""
                + Wording.printable(line.getKey())
                + "\" lies in the fluid, so it has no values. Its ends are in the mesh's"
                + " coordinates, after any scale.");
      }
      first = end;
    }
    return notes;
  }

  /** Collective. */
  public List<Profile> measure(Solution solution) {
    List<Probe> probes = solution.probe(locations);
    List<Profile> profiles = new ArrayList<>();
    int at = 0;
    for (Map.Entry<String, Segment> line : lines.entrySet()) {
      double[][] columns =
          new double[Profile.PRESSURE + 1 + solution.scalars().count()][line.getValue().count()];
      for (int i = 0; i < line.getValue().count(); i++, at++) {
        double[] row = Arrays.copyOf(probes.get(at).velocity(), columns.length);
        row[Profile.PRESSURE] = probes.get(at).pressure();
        System.arraycopy(
            probes.get(at).scalars(), 0, row, Profile.PRESSURE + 1, solution.scalars().count());
        for (int column = 0; column < columns.length; column++) {
          columns[column][i] = locations.isFound(at) ? row[column] : Double.NaN;
        }
      }
      profiles.add(
          new Profile(line.getKey(), line.getValue(), columns, solution.scalars().names()));
    }
    return profiles;
  }
}
