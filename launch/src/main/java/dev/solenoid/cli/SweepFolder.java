package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.Setting;
import dev.solenoid.files.Digest;
import dev.solenoid.files.Draft;
import dev.solenoid.model.MeshSource;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.SweepPoint;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The folder of a sweep. Each finished point has the fingerprint of its input, so that a later
 * sweep can tell which to keep. For rank 0 only.
 */
final class SweepFolder {
  private final Path points;
  private final String caseText;
  private final Map<MeshSource, String> meshes = new HashMap<>();

  SweepFolder(Path folder, String caseText) {
    points = folder.resolve("points");
    this.caseText = caseText;
  }

  OutputFolder of(int point) {
    return new OutputFolder(points.resolve(Integer.toString(point)));
  }

  /**
   * Changes with the case's text, the settings, the mesh file, the tables and the program's
   * version.
   */
  String fingerprint(RunRequest point, Case input) {
    MeshSource source = input.statement().meshing().source();
    String mesh = meshes.computeIfAbsent(source, key -> key.digest().orElse(""));
    return Digest.of(
        Stream.concat(
                Stream.of(
                    caseText,
                    String.valueOf(Main.class.getPackage().getImplementationVersion()),
                    mesh,
                    input.tables().toString()),
                point.settings().stream().map(Setting::assignment))
            .collect(Collectors.joining("\0")));
  }

  /** Removes an earlier sweep's results from some points' folders. Other files stay. */
  void removeEarlier(IntPredicate numbers) {
    for (Path folder : Draft.entries(points, "0|[1-9][0-9]{0,8}")) {
      OutputFolder point = new OutputFolder(folder);
      if (numbers.test(Integer.parseInt(String.valueOf(folder.getFileName())))
          && SweepPoint.forget(point)) {
        point.clear();
      }
    }
  }
}
