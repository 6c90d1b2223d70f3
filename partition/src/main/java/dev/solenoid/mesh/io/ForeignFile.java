package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import java.util.Locale;

/** Says what a file in none of our formats is, and how to make a mesh of it. */
final class ForeignFile {
  /** So much of a file's start tells its format. */
  static final int HEAD_BYTES = 512;

  private static final String KEPT_GROUPS =
      "\nThat keeps its cell arrays. Name the one with the groups as mesh_groups, or pick the"
          + " boundaries with \"where\".";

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
    return "this is not a Gmsh mesh (.msh), nor one of Netgen (.vol), Medit (.mesh) or VTK (.vtu). "
        + (zipped ? "Unpack it first. " : "")
        + new ForeignFile(unpacked, head).remedy();
  }

  /** The cause and the remedy, for VTK XML whose {@code type} is not an unstructured grid. */
  static String otherVtk(String type) {
    return switch (type) {
      case "" -> "this XML is not VTK's: it does not start with a VTKFile that has a type.";
      case "PolyData" ->
          "this is VTK's PolyData, a surface without a volume. Give the .vtu file of the volume"
              + " mesh. For a 2D mesh, apply ParaView's filter Append Datasets, and save as .vtu.";
      default ->
          ("this is VTK's " + Wording.printable(type) + ", not an UnstructuredGrid in one file.")
              + " Apply ParaView's filter Merge Blocks, or Clean to Grid, and save as .vtu.";
    };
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
    if (endsIn("geo|step|stp|iges|igs|brep")) {
      return "It is a geometry. Mesh it:\n  gmsh -3 " + argument + " -o new.msh";
    }
    if (endsIn("stl")) {
      return "It is a surface. To fill it, write this into new.geo, and run gmsh -3 new.geo:\n"
          + ("  Merge \"" + name + "\"; Surface Loop(1) = Surface{:}; Volume(1) = {1};");
    }
    if (endsIn("toml")) {
      return "It may be a case file; its key \"mesh\" names the mesh.";
    }
    if (endsIn("unv")) {
      return "It is in I-deas' format. Convert it:\n  gmsh " + argument + " -save -o new.msh";
    }
    if (endsIn("bdf|nas")) {
      return "It is in Nastran's format. Convert it, and pick the boundaries with \"where\":\n"
          + ("  gmsh " + argument + " -save -o new.msh");
    }
    if (starts("# vtk DataFile")) {
      return "It is in VTK's legacy format. Convert it:" + toVtu("vtk");
    }
    return "Export it in one of those formats. Or, if \"meshio convert --help\" lists its format,"
        + (" convert it:" + toVtu(""));
  }

  private String ansys() {
    // meshio reads none of the cells that Fluent itself lists by their faces.
    return head.contains("meshio")
        ? "It is in ANSYS format, which is meshio's default for .msh. Write it again with"
            + " file_format=\"gmsh22\", or convert this file, which has lost its groups:"
            + meshio("ansys", "new.msh")
            + " --output-format gmsh22"
        : "It is in ANSYS Fluent's format. Mesh the geometry with Gmsh or Netgen, or export the"
            + " mesh as a Nastran file, FILE.bdf, and run: gmsh FILE.bdf -save -o new.msh";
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
