package dev.solenoid.scaling;

import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Setting;
import dev.solenoid.files.Digest;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Turns an experiment into its points. */
final class Plan {
  private static final int MAX_REFINEMENTS = 15;
  private static final int MAX_NAME_LENGTH = 40;
  private static final int DIGEST_DIGITS = 12;

  /** A mesh at one level of refinement. */
  private record Size(Path mesh, String digest, int refinements, long cells) {}

  private Plan() {}

  /** Checks the case under every variant first, so that no fault waits for its turn to run. */
  static List<Point> points(Experiment experiment, Path folder) {
    String caseText = CaseText.decode(CaseText.load(experiment.caseFile()));
    for (Experiment.Variant variant : experiment.variants()) {
      List<Setting> settings = new ArrayList<>();
      variant
          .assignments()
          .forEach(text -> settings.add(new Setting("variant \"" + variant.name() + "\"", text)));
      settings.add(new Setting("meshes", "mesh=" + experiment.meshes().get(0)));
      CaseReader.read(experiment.caseFile(), caseText, settings);
    }
    List<Size> sizes = experiment.meshes().stream().flatMap(mesh -> sizes(mesh).stream()).toList();
    String launch =
        experiment.batch().isPresent()
            ? "batch"
            : experiment.launcher() + " " + experiment.machines().map(Digest::ofFile).orElse("");
    List<Point> points = new ArrayList<>();
    for (Experiment.Variant variant : experiment.variants()) {
      for (int ranks : variant.ranks()) {
        Size size = nearest(sizes, variant.load().cellsOn(ranks));
        boolean oversubscribed = ranks > experiment.cores();
        int ranksPerTask = variant.ranksPerTaskOn(ranks);
        // Without the key nothing is added, so that stored points keep their folders.
        String tasks = variant.ranksPerTask().isPresent() ? " tasks of " + ranksPerTask : "";
        String inputs =
            String.join(
                "\0",
                caseText,
                size.digest(),
                size.refinements() + " " + oversubscribed,
                launch + tasks,
                variant.name(),
                String.join("\0", variant.assignments()));
        String name =
            fileName(variant.name())
                + "-"
                + ranks
                + "-"
                + Digest.of(inputs).substring(0, DIGEST_DIGITS);
        points.add(
            new Point(
                variant.name(),
                ranks,
                ranksPerTask,
                size.mesh(),
                size.refinements(),
                size.cells(),
                variant.load().fixed(),
                oversubscribed,
                settings(experiment, variant, size),
                folder.resolve("points").resolve(name)));
      }
    }
    return points;
  }

  private static List<Size> sizes(Path file) {
    Mesh mesh = MeshReader.read(file);
    String digest = Digest.ofFile(file);
    List<Size> sizes = new ArrayList<>();
    long cells = mesh.cellCount();
    for (int level = 0; level <= MAX_REFINEMENTS && cells <= Long.MAX_VALUE >> 3; level++) {
      sizes.add(new Size(file, digest, level, cells));
      cells <<= mesh.dimension();
    }
    return sizes;
  }

  /** Nearest by ratio: twice the load is as far off as half of it. */
  private static Size nearest(List<Size> sizes, double cells) {
    return sizes.stream()
        .min(Comparator.comparingDouble(size -> Math.abs(Math.log((double) size.cells() / cells))))
        .orElseThrow();
  }

  private static List<String> settings(
      Experiment experiment, Experiment.Variant variant, Size size) {
    List<String> flags =
        new ArrayList<>(
            List.of(
                experiment.caseFile().toString(),
                "--mesh",
                size.mesh().toString(),
                "--refine",
                Integer.toString(size.refinements()),
                "--set",
                "solver.linear=iterative"));
    Stream.concat(
            variant.assignments().stream(), Stream.of("output.fields=false", "output.report=false"))
        .forEach(assignment -> flags.addAll(List.of("--set", assignment)));
    return flags;
  }

  /** Safe as the name of a folder and of a batch job, which must begin with a letter. */
  private static String fileName(String variant) {
    String name = variant.replaceAll("[^A-Za-z0-9]+", "_").replaceFirst("^(?![A-Za-z])", "v");
    return name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
  }
}
