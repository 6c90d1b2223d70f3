package dev.solenoid.cli;

import dev.solenoid.casefile.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A case file and the flags that change it. */
final class CaseOptions {
  @Parameters(paramLabel = "CASE", description = "The case file (TOML).")
  Path file;

  @Option(names = "--mesh", paramLabel = "FILE", description = "Use this mesh instead.")
  @Nullable Path mesh;

  @Option(names = "--order", paramLabel = "K", description = "Set method.order.")
  @Nullable String order;

  @Option(names = "--refine", paramLabel = "N", description = "Refine the mesh N times.")
  @Nullable String refine;

  @Option(names = "--estimate", description = "Give each figure an error bar, by a second solve.")
  boolean estimate;

  @Option(
      names = "--target",
      paramLabel = "ERROR",
      description = "Refine until the relative error bars are below this, such as 1e-3.")
  @Nullable String target;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Set any key of the case file, such as solver.preset=paper. Repeatable.")
  List<String> assignments = new ArrayList<>();

  /** With absolute paths, because a launcher may start the ranks in another directory. */
  RunRequest request(@Nullable Path out, boolean quiet) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    Path folder = out != null ? out : Path.of("results", dot > 0 ? name.substring(0, dot) : name);
    return new RunRequest(file.toAbsolutePath(), folder.toAbsolutePath(), quiet, settings());
  }

  private List<Setting> settings() {
    List<Setting> settings = new ArrayList<>();
    for (String assignment : assignments) {
      settings.add(new Setting("--set", assignment));
    }
    if (mesh != null) {
      settings.add(new Setting("--mesh", "mesh=" + mesh.toAbsolutePath()));
    }
    if (order != null) {
      settings.add(new Setting("--order", "method.order=" + order));
    }
    if (refine != null) {
      settings.add(new Setting("--refine", "refine=" + refine));
    }
    if (estimate) {
      settings.add(new Setting("--estimate", "accuracy.estimate=true"));
    }
    if (target != null) {
      settings.add(new Setting("--target", "accuracy.target=" + target));
    }
    return settings;
  }
}
