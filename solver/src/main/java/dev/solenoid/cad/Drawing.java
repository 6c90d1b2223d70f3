package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.files.Digest;
import dev.solenoid.files.Draft;
import dev.solenoid.mesh.io.MeshFile;
import dev.solenoid.mesh.io.MeshReader;
import dev.solenoid.mesh.io.SurfaceFile;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A geometry that is meshed with curved cells: a .geo script, a shape from CAD in STEP or BREP, or
 * a surface in STL or VTP. Nothing here is collective.
 *
 * @param size the greatest size of a cell in the file's units, or 0 for the default
 * @param constants the numbers that a script may take
 * @param groupArray the cell array with a .vtp file's groups, or null for a usual one
 */
public record Drawing(
    Path path, double size, Map<String, Double> constants, @Nullable String groupArray) {
  private static final String SCRIPTS = "(?is).*\\.geo(_unrolled)?";
  private static final String SHAPES = "(?is).*\\.(step|stp|brep)";
  private static final String SURFACES = "(?is).*\\.(stl|vtp)(\\.gz)?";

  /** Drops constants that it cannot use, so that a sweep over them keeps its mesh. */
  public Drawing {
    constants = path.toString().matches(SCRIPTS) ? constants : Map.of();
  }

  /** Whether a file's name is that of a geometry. */
  public static boolean isNamed(Path file) {
    return Stream.of(SCRIPTS, SHAPES, SURFACES).anyMatch(file.toString()::matches);
  }

  /** Reads a mesh file, or meshes a geometry with the defaults. */
  public static MeshFile meshOrRead(Path file, @Nullable String groupArray) {
    if (groupArray != null && file.toString().matches(SURFACES) && !SurfaceFile.isVtp(file)) {
      throw new InputException(
          file + ": an STL file has no cell arrays to take the groups from. Leave out their name.");
    }
    return isNamed(file) && (groupArray == null || SurfaceFile.isVtp(file))
        ? new Drawing(file, 0, Map.of(), groupArray).mesh(null)
        : MeshReader.read(file, groupArray);
  }

  /**
   * Changes with the content of all files that are read, but not with the size or the constants.
   */
  public String digestOfFiles() {
    try {
      return digest(mesher().files());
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
      Optional<MeshFile> misnamed = asMesh(path, groupArray);
      if (misnamed.isPresent()) {
        return misnamed.get();
      }
      Mesher mesher = mesher();
      String inputs = Digest.of(digest(mesher.files()) + mesher.settings() + size);
      Path kept = store == null ? null : store.resolve(inputs.substring(0, 16) + ".msh");
      Optional<MeshFile> earlier = Optional.ofNullable(kept).flatMap(file -> asMesh(file, null));
      return earlier.isPresent() ? earlier.get() : make(mesher, kept);
    } catch (IOException e) {
      throw new InputException(
          path + ": cannot mesh the geometry: " + e.getMessage() + " (" + Draft.reason(e) + ").",
          e);
    }
  }

  private static Optional<MeshFile> asMesh(Path file, @Nullable String groupArray) {
    try {
      return Optional.of(MeshReader.read(file, groupArray));
    } catch (InputException noMesh) {
      return Optional.empty();
    }
  }

  boolean isScript() {
    return path.toString().matches(SCRIPTS);
  }

  private static String digest(Set<Path> files) {
    return Digest.of(files.stream().map(Digest::ofFile).collect(Collectors.joining()));
  }

  private Mesher mesher() throws IOException {
    return path.toString().matches(SURFACES) ? new SurfaceMesher(this) : Recipe.of(this);
  }

  private MeshFile make(Mesher mesher, @Nullable Path kept) throws IOException {
    try (Gmsh gmsh = new Gmsh(path)) {
      Path made = mesher.run(gmsh);
      MeshFile mesh = gmsh.read(made);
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
}
