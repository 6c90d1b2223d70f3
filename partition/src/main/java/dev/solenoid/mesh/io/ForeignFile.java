package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import java.util.Locale;

/** Says what a file in none of our formats is, and how to make a mesh of it. */
final class ForeignFile {
  /** So much of a file's start tells its format. */
  static final int HEAD_BYTES = 512;

  /** Merge Blocks would leave the pieces unjoined. */
  static final String JOIN_PIECES =
      "Open the .pvtu file in ParaView, apply Clean to Grid, and save as .vtu.";

  /** The remedy for whatever Gmsh loses in another format. */
  static final String SAVE_AS_MSH = " In Gmsh, save the mesh as .msh.";

  private static final String KEPT_GROUPS =
      "\nIf a cell array then holds the groups, name it as mesh_groups. Otherwise pick the"
          + " boundaries with \"where\".";

  /** A grid of VTK's fills its whole box, so merely converting it makes fluid of the solid. */
  private static final String ONLY_FLUID =
      " If an array marks which part is fluid, keep only that part, or the solid will be fluid too:"
          + " in ParaView, apply Threshold to a cell array or Iso Volume to a point array, and save"
          + " as .vtu.";

  private static final String GRID =
      ONLY_FLUID + " If all of it is fluid, apply Clean to Grid instead.";

  private static final String SURFACE =
      "PolyData, a surface without a volume. To have what it encloses meshed, save it as one .vtp file. For a 2D mesh,"
          + " apply ParaView's filter Clean to Grid, and save as .vtu.";

  private final String head;
  private final String name;
  private final String argument;

  private ForeignFile(String name, String head) {
    this.head = head;
    this.name = name;
    argument = shellWord(name);
  }

  /** The cause and the remedy, for a file that starts with {@code head}. */
  static String advice(String file, String head, boolean zipped) {
    String unpacked = zipped ? file.replaceFirst("\\.gz$", "") : file;
    return "this is not a Gmsh mesh (.msh), nor one of Netgen (.vol), Medit (.mesh), I-deas (.unv), Fluent (.msh), SU2 (.su2), COMSOL (.mphtxt) or VTK (.vtu). "
        + (zipped ? "Unpack it first. " : "")
        + new ForeignFile(unpacked, head).remedy();
  }

  /** The cause and the remedy, for VTK XML whose {@code type} is not an unstructured grid. */
  static String otherVtk(String type) {
    return switch (type) {
      case "" -> "this XML is not VTK's: it does not start with a VTKFile that has a type.";
      case "PolyData", "PPolyData" -> "this is VTK's " + SURFACE;
      case "PUnstructuredGrid" -> notOneGrid(type) + " " + JOIN_PIECES;
      case "vtkMultiBlockDataSet", "vtkPartitionedDataSet", "vtkPartitionedDataSetCollection" ->
          notOneGrid(type)
              + " In ParaView, apply Merge Blocks to the fluid's blocks, and save as .vtu."
              + ONLY_FLUID;
      default ->
          notOneGrid(type)
              + (type.matches("P?(ImageData|(Rectilinear|Structured)Grid)") ? GRID : "");
    };
  }

  private static String notOneGrid(String type) {
    return "this is VTK's " + Wording.printable(type) + ", not an UnstructuredGrid in one file.";
  }

  /** A path as the shell must get it. */
  static String shellWord(String path) {
    String word = path.startsWith("-") ? "./" + path : path;
    return word.matches("[\\w./+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private String remedy() {
    if (starts("\\(\\d+[\\s(\"]")) {
      return ansys();
    }
    if (endsIn("geo|step|stp|brep")) {
      return "It is a geometry. Mesh it:\n  gmsh -3 " + argument + " -o new.msh";
    }
    if (starts("(?i)\\s*solid.*facet")) {
      return "It is a surface in STL. To have it meshed, let its name end in .stl.";
    }
    if (endsIn("mphbin|mph")) {
      return "It is one of COMSOL's binary files. In COMSOL, export the mesh as text (.mphtxt).";
    }
    if (endsIn("(msh|cas)\\.h5")) {
      return "It is in Fluent's HDF5 format. In Fluent, write the mesh as a legacy file (.msh).";
    }
    if (endsIn("toml")) {
      return "It may be a case file; its key \"mesh\" names the mesh.";
    }
    if (endsIn("bdf|nas")) {
      return "It is in Nastran's format. Convert it, and pick the boundaries with \"where\":\n"
          + ("  gmsh " + argument + " -save -o new.msh");
    }
    if (starts("# vtk DataFile")) {
      return legacyVtk();
    }
    return "Export it in one of those formats. Or, if \"meshio convert --help\" lists its format,"
        + (" convert it:" + toVtu(""));
  }

  private String legacyVtk() {
    if (starts("(?i).*\\sDATASET\\s+POLYDATA")) {
      return "It is VTK's legacy " + SURFACE;
    }
    if (starts("(?i).*\\sDATASET\\s+(STRUCTURED|RECTILINEAR)_")) {
      return "It is a structured grid in VTK's legacy format." + GRID;
    }
    return "It is in VTK's legacy format. Convert it:"
        + toVtu("vtk")
        + " meshio reads no voxels; for those, apply ParaView's Clean to Grid, and save as .vtu.";
  }

  private String ansys() {
    return "It is in meshio's own form of the ANSYS format, which is meshio's default for .msh. Write it again with"
        + " file_format=\"gmsh22\", or convert this file, which has lost its groups:"
        + meshio("ansys", "new.msh")
        + " --output-format gmsh22";
  }

  private String toVtu(String format) {
    return meshio(format, "new.vtu") + KEPT_GROUPS;
  }

  private String meshio(String format, String target) {
    return "\n  meshio convert "
        + argument
        + " "
        + target
        + (format.isEmpty() ? "" : " --input-format " + format);
  }

  private boolean starts(String pattern) {
    return head.matches("(?s)" + pattern + ".*");
  }

  private boolean endsIn(String extensions) {
    return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + extensions + ")");
  }
}
