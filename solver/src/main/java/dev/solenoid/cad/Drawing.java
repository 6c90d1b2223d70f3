package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Digest;
import dev.solenoid.files.Draft;
import dev.solenoid.mesh.Extent;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshFile;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A geometry that Gmsh meshes with curved cells: a .geo script, or a shape from CAD in STEP or
 * BREP. Nothing here is collective.
 *
 * @param size the greatest size of a cell in the file's units, or 0 for the default
 * @param constants the numbers that a script may take
 */
public record Drawing(Path path, double size, Map<String, Double> constants) {
  private static final String ENDINGS = "(?is).*\\.(geo|geo_unrolled|step|stp|brep)";

  /** By dimension: the default's cells across the hydraulic diameter. */
  private static final int[] ACROSS = {0, 0, 10, 3};

  /** The default size gives about so many cells at the most, beside those of small features. */
  private static final int MOST_CELLS = 20_000;

  /** By dimension: the cells that Gmsh puts in a square or cube of their size. */
  private static final double[] PACKED = {0, 0, 2.3, 5};

  /** The cells along the diagonal of a shape that has no coarse mesh. */
  private static final int FALLBACK_CELLS = 40;

  /** The heap's bytes for each cell of the largest mesh that is tried. */
  private static final int BYTES_PER_CELL = 1000;

  /** Whether a file's name is that of a geometry. */
  public static boolean isNamed(Path file) {
    return file.toString().matches(ENDINGS);
  }

  /** Reads a mesh file, or meshes a geometry with the defaults. */
  public static MeshFile meshOrRead(Path file, @Nullable String groupArray) {
    return isNamed(file) && groupArray == null
        ? new Drawing(file, 0, Map.of()).mesh(null)
        : MeshReader.read(file, groupArray);
  }

  /**
   * Changes with the content of all files that are read, but not with the size or the constants.
   */
  public String digestOfFiles() {
    try {
      return digest(Recipe.of(this).files());
    } catch (IOException | InputException leftToTheMeshing) {
      return "";
    }
  }

  /** Meshes the geometry, unless a folder has that mesh from an earlier call. It then keeps it. */
  public MeshFile mesh(@Nullable Path store) {
    try {
      if (!Files.isRegularFile(path)) {
        return MeshReader.read(path, null);
      }
      // A mesh is recognised by its content, whatever its name.
      Optional<MeshFile> misnamed = asMesh(path);
      if (misnamed.isPresent()) {
        return misnamed.get();
      }
      Recipe recipe = Recipe.of(this);
      String inputs = Digest.of(digest(recipe.files()) + recipe.flags() + recipe.script() + size);
      Path kept = store == null ? null : store.resolve(inputs.substring(0, 16) + ".msh");
      Optional<MeshFile> earlier = Optional.ofNullable(kept).flatMap(Drawing::asMesh);
      return earlier.isPresent() ? earlier.get() : make(recipe, kept);
    } catch (IOException e) {
      throw new InputException(
          path + ": cannot mesh the geometry: " + e.getMessage() + " (" + Draft.reason(e) + ").",
          e);
    }
  }

  private static Optional<MeshFile> asMesh(Path file) {
    try {
      return Optional.of(MeshReader.read(file, null));
    } catch (InputException noMesh) {
      return Optional.empty();
    }
  }

  boolean isScript() {
    return path.toString().matches("(?is).*\\.geo(_unrolled)?");
  }

  private static String digest(Set<Path> files) {
    return Digest.of(files.stream().map(Digest::ofFile).collect(Collectors.joining()));
  }

  private MeshFile make(Recipe recipe, @Nullable Path kept) throws IOException {
    try (Gmsh gmsh = new Gmsh(path)) {
      // A copy has no options beside it, which Gmsh would run.
      Path input =
          isScript()
              ? path
              : Files.copy(
                  path,
                  gmsh.file(
                      path.toString().matches("(?is).*\\.brep") ? "shape.brep" : "shape.step"));
      Path made =
          gmsh.mesh(input, recipe.script() + sizeLimit(gmsh, input, recipe), recipe.flags());
      MeshFile mesh = read(made);
      if (kept != null) {
        Draft.makeFolder(kept.resolveSibling(""), kept);
        try (Draft draft = new Draft(kept)) {
          draft.fill(channel -> Files.copy(made, Channels.newOutputStream(channel)));
          draft.publish();
        }
      }
      return mesh;
    }
  }

  /** The script's lines that bound the cells' size. A first, coarse mesh tells what that means. */
  private String sizeLimit(Gmsh gmsh, Path input, Recipe recipe) throws IOException {
    if (isScript() && size == 0) {
      return "";
    }
    String coarsely = "Mesh.ElementOrder = 1;\nMesh.MeshSizeMax = 1e22;\n";
    Mesh coarse;
    try {
      coarse = read(gmsh.mesh(input, recipe.script() + coarsely, recipe.flags())).mesh();
    } catch (InputException maybeTooCoarse) {
      // Any other fault comes again with the true size.
      return size > 0
          ? limit(size)
          : "Mesh.MeshSizeMax = General.BoundingBoxSize / " + FALLBACK_CELLS + ";\n";
    }
    if (size == 0) {
      return limit(defaultSize(coarse));
    }
    int d = coarse.dimension();
    long most = Runtime.getRuntime().maxMemory() / BYTES_PER_CELL;
    double least = Math.pow(PACKED[d] * coarse.measure() / (double) most, 1.0 / d);
    if (size < least) {
      throw new InputException(
          path
              + ": a mesh_size of "
              + Wording.number(size)
              + " gives more than the "
              + Wording.count(most, "cell")
              + " that fit in the heap. It is in the geometry's units, before scale, and must be at least "
              + Wording.number(1.01 * least)
              + ". For more cells, use refine.");
    }
    return limit(size);
  }

  private static String limit(double chosen) {
    return "Mesh.MeshSizeMax = "
        + chosen
        + " / Mesh.MeshSizeFactor;\nMesh.MeshSizeMin = Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax);\n";
  }

  /** The user knows of the geometry, and not of the temporary file. */
  private MeshFile read(Path made) {
    try {
      return MeshReader.read(made, null);
    } catch (InputException e) {
      throw new InputException(
          String.valueOf(e.getMessage())
              .replaceAll(
                  Pattern.quote(made.toString()) + "(:\\d+|, byte \\d+)?",
                  Matcher.quoteReplacement(path + ", as Gmsh meshed it")),
          e);
    }
  }

  /** A share of the hydraulic diameter {@code 4 V / A}. */
  private static double defaultSize(Mesh coarse) {
    int d = coarse.dimension();
    double area =
        Extent.of(
                coarse,
                IntStream.range(0, coarse.facetCount()).filter(coarse::isExterior).toArray())
            .area();
    return Math.max(
        4 * coarse.measure() / area / ACROSS[d],
        Math.pow(PACKED[d] * coarse.measure() / MOST_CELLS, 1.0 / d));
  }
}
