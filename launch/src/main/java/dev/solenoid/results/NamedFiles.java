package dev.solenoid.results;

import dev.solenoid.casefile.Case;
import dev.solenoid.output.PathFile;
import dev.solenoid.particles.Tracks;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A run's files for its lines and its particles. */
public record NamedFiles(List<Profile> lines, List<Tracks> particles) {
  public static final NamedFiles NONE = new NamedFiles(List.of(), List.of());

  static final String LINES = "lines";
  static final String PARTICLES = "particles";

  /** By their folder, the names of the files that a case will have. */
  public static Map<String, List<String>> namesOf(Case input) {
    return Map.of(
        LINES,
        input.output().gauges().lines().keySet().stream().map(name -> name + ".csv").toList(),
        PARTICLES,
        input.statement().cargo().particles().asMap().keySet().stream()
            .flatMap(name -> Stream.of(name + ".csv", name + ".vtp"))
            .toList());
  }

  Map<String, OwnFiles.Text> ofLines() {
    Map<String, OwnFiles.Text> files = new LinkedHashMap<>();
    lines.forEach(line -> files.put(line.name() + ".csv", line::writeCsv));
    return files;
  }

  Map<String, OwnFiles.Text> ofParticles() {
    Map<String, OwnFiles.Text> files = new LinkedHashMap<>();
    for (Tracks tracks : particles) {
      files.put(tracks.release().name() + ".csv", text -> writeEnds(tracks, text));
      files.put(tracks.release().name() + ".vtp", text -> PathFile.write(tracks.paths(), text));
    }
    return files;
  }

  private static void writeEnds(Tracks tracks, Writer text) throws IOException {
    text.append("start_x,start_y,start_z,end_x,end_y,end_z,time,boundary\n");
    List<String> names = tracks.boundaries().stream().map(Csv::cell).toList();
    for (Tracks.End end : tracks.ends()) {
      for (int k = 0; k < 6; k++) {
        text.append(Double.toString(k < 3 ? end.start()[k] : end.end()[k - 3])).append(',');
      }
      text.append(Double.toString(end.time()))
          .append(',')
          .append(end.boundary() < 0 ? "" : names.get(end.boundary()))
          .append('\n');
    }
    text.flush();
  }
}
