package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Mesh;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Meshes a script or a shape from CAD.
 *
 * @param script what Gmsh runs after the files, apart from the cells' size
 */
record Recipe(Drawing drawing, Set<Path> files, List<String> flags, String script)
    implements Mesher {
  /** The cells along the diagonal of a shape that has no coarse mesh. */
  private static final int FALLBACK_CELLS = 40;

  /** The distortion of a cell that slows the solver. At a few thousand, it stops it. */
  private static final double SLIVER = 100;

  /** Solids that touch must share their faces. */
  private static final String SHAPE =
      """
      SetFactory("OpenCASCADE");
      volumes_() = Volume{:};
      surfaces_() = Surface{:};
      If (#volumes_() > 1 || (#volumes_() == 0 && #surfaces_() > 1))
        Coherence;
      EndIf
      BoundingBox;
      If (#volumes_() == 0 && General.MaxZ - General.MinZ > 1e-4 * General.BoundingBoxSize)
        Error("the file has faces but no solid. Export the fluid as a solid, or for 2D as faces in the xy plane");
        Abort;
      EndIf
      Mesh.MeshSizeFromPoints = 0;
      Mesh.MeshSizeFromCurvature = 12;
      """;

  /** Where there are no groups, each side and each part becomes one, with Gmsh's number for it. */
  private static final String GROUPS =
      """
      Mesh.MshFileVersion = 4.1;
      Volumes_() = Volume{:};
      Surfaces_() = Surface{:};
      Curves_() = Curve{:};
      If (#Surfaces_() == 0)
        Error("the geometry has no surface and no volume");
      EndIf
      """
          + numbered("Volume", "1")
          + numbered("Surface", "1")
          + numbered("Curve", "#Volumes_() == 0");

  static Recipe of(Drawing drawing) throws IOException {
    List<String> flags = new ArrayList<>(List.of("-order", "2"));
    if (!drawing.isScript()) {
      return new Recipe(drawing, Set.of(drawing.path()), flags, SHAPE + GROUPS);
    }
    GeoScript script = new GeoScript(drawing.path());
    script
        .take(drawing.constants())
        .forEach((name, value) -> flags.addAll(List.of("-setnumber", name, value.toString())));
    boolean isSized = drawing.size() > 0;
    if (isSized && script.refines()) {
      throw new InputException(
          drawing.path()
              + ": the script refines its own mesh with RefineMesh. Leave out that, or mesh_size.");
    }
    return new Recipe(
        drawing,
        script.files(),
        flags,
        (isSized && script.meshes() ? "Delete Meshes;\n" : "") + GROUPS);
  }

  @Override
  public String settings() {
    return flags + script;
  }

  @Override
  public Path run(Gmsh gmsh) throws IOException {
    Path path = drawing.path();
    // A copy has no options beside it, which Gmsh would run.
    Path input =
        drawing.isScript()
            ? path
            : Files.copy(
                path,
                gmsh.file(path.toString().matches("(?is).*\\.brep") ? "shape.brep" : "shape.step"));
    String whole = script + sizeLimit(gmsh, input);
    Path made = gmsh.mesh(input, whole, flags);
    // On CAD, the other mesher gives another mesh each time, so it is only the remedy.
    return !drawing.isScript() && hasSliver(gmsh.read(made).mesh())
        ? gmsh.meshWithoutSlivers(input, whole, flags)
        : made;
  }

  private static boolean hasSliver(Mesh mesh) {
    double[] corners = new double[12];
    return mesh.dimension() == 3
        && IntStream.range(0, mesh.cellCount())
            .anyMatch(cell -> CellShape.distortion(3, mesh.cellCorners(cell, corners)) > SLIVER);
  }

  /** The script's lines that bound the cells' size. A first, coarse mesh tells what that means. */
  private String sizeLimit(Gmsh gmsh, Path input) throws IOException {
    if (drawing.isScript() && drawing.size() == 0) {
      return "";
    }
    String coarsely = "Mesh.ElementOrder = 1;\nMesh.MeshSizeMax = 1e22;\n";
    Mesh coarse;
    try {
      coarse = gmsh.read(gmsh.mesh(input, script + coarsely, flags)).mesh();
    } catch (InputException maybeTooCoarse) {
      // Any other fault comes again with the true size.
      return drawing.size() > 0
          ? limit(drawing.size())
          : "Mesh.MeshSizeMax = General.BoundingBoxSize / " + FALLBACK_CELLS + ";\n";
    }
    return limit(CellSize.of(coarse).chosenFor(drawing));
  }

  private static String limit(double size) {
    return "Mesh.MeshSizeMax = "
        + size
        + " / Mesh.MeshSizeFactor;\nMesh.MeshSizeMin = Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax);\n";
  }

  private static String numbered(String kind, String condition) {
    return """
        groups_() = Physical KIND{:};
        If (#groups_() == 0 && WHEN)
          For i_ In {0 : #KINDs_() - 1 : 1}
            Physical KIND(KINDs_(i_)) = {KINDs_(i_)};
          EndFor
        EndIf
        """
        .replace("KIND", kind)
        .replace("WHEN", condition);
  }
}
