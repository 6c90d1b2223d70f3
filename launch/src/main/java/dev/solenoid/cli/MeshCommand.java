package dev.solenoid.cli;

import dev.solenoid.cad.Drawing;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Draft;
import dev.solenoid.graph.MeshPartition;
import dev.solenoid.mesh.Curving;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.mesh.io.MeshFile;
import dev.solenoid.report.MeshReport;
import dev.solenoid.results.MeshDescription;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code solenoid mesh}. */
@Command(
    name = "mesh",
    description = "Describes a mesh: its sizes, groups and quality, and how it would be split.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  solenoid mesh meshes/channel-8k.msh.gz --report channel.html",
      "  solenoid mesh meshes/channel-8k.msh.gz --refine 1 --parts 8 --json"
    })
final class MeshCommand implements Callable<Integer> {
  private static final int MOST_PARTS = 1 << 24;

  // The peak heap for each cell of the refined mesh, rounded up.
  private static final int BYTES_PER_CELL = 200;
  private static final int BYTES_PER_PARTITIONED_CELL = 400;

  @Parameters(paramLabel = "FILE", description = "A mesh file, gzipped or not, or a geometry.")
  Path file = Path.of("");

  @Option(
      names = "--mesh-groups",
      paramLabel = "ARRAY",
      description = "The cell array of a .vtu file that holds the groups.")
  @Nullable String groupArray;

  @Option(names = "--refine", paramLabel = "N", description = "Refine uniformly N times first.")
  int refine;

  @Option(names = "--parts", paramLabel = "N", description = "Partition for N ranks.")
  @Nullable Integer parts;

  @Option(names = "--json", description = "Print JSON.")
  boolean json;

  @Option(
      names = "--report",
      paramLabel = "FILE",
      description = "Draw the boundaries in colour, in an HTML file.")
  @Nullable Path report;

  @Override
  public Integer call() {
    if (report != null) {
      requireReplaceable(report);
    }
    if (refine < 0) {
      throw new InputException("--refine is " + refine + ", but must be 0 or more.");
    }
    if (parts != null && (parts < 1 || parts > MOST_PARTS)) {
      throw new InputException(
          "--parts is " + parts + ", but must be from 1 to " + MOST_PARTS + ".");
    }
    MeshFile read = Drawing.meshOrRead(file, groupArray);
    checkSize(read.mesh());
    Mesh mesh = Curving.of(read.mesh(), new BitSet(), refine);
    for (String note : mesh.notes()) {
      System.err.println("note: " + note);
    }
    for (int level = 0; level < refine; level++) {
      mesh = new Refinement(mesh).mesh();
    }
    MeshDescription description =
        new MeshDescription(mesh, read.cut(), parts == null ? null : MeshPartition.of(mesh, parts));
    if (json) {
      System.out.writeBytes(description.json());
    } else {
      System.out.print(description.text());
    }
    System.out.flush();
    if (report != null) {
      Draft.makeFolder(report.toAbsolutePath().resolveSibling(""), report);
      Draft.replace(report, MeshReport.html(String.valueOf(file.getFileName()), mesh, description));
    }
    return ExitStatus.SOLVED;
  }

  /** Swapped arguments must not cost the user a mesh. */
  private static void requireReplaceable(Path report) {
    if (Files.exists(report)
        && !(Files.isRegularFile(report)
            && (report.toString().matches("(?is).*\\.html?") || report.toFile().length() == 0))) {
      throw new InputException(
          "--report would replace " + report + ", which is not an .html file. Give another name.");
    }
  }

  private void checkSize(Mesh mesh) {
    long heap = Runtime.getRuntime().maxMemory();
    int bytes = parts == null || parts == 1 ? BYTES_PER_CELL : BYTES_PER_PARTITIONED_CELL;
    if (!mesh.curvature().isNone()) {
      long curved = IntStream.range(0, mesh.cellCount()).filter(mesh.curvature()::isCurved).count();
      int shifts = Double.BYTES * mesh.dimension() * mesh.curvature().shape().size();
      bytes += (int) (2 * curved * shifts / mesh.cellCount());
    }
    long mostCells = Math.min(Mesh.MAX_CELLS, heap / bytes);
    int children = 1 << mesh.dimension();
    int mostLevels = 0;
    for (long cells = (long) mesh.cellCount() * children; cells <= mostCells; cells *= children) {
      mostLevels++;
    }
    if (refine > mostLevels) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "--refine %d does not fit in memory: %s has %s, each refinement multiplies them by %d,"
                  + " and one process with a heap of %,d MB holds about %,d. Use --refine %d or less.",
              refine,
              file,
              Wording.count(mesh.cellCount(), "cell"),
              children,
              heap >> 20,
              mostCells,
              mostLevels));
    }
  }
}
