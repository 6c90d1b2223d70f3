package dev.solenoid.mesh.io;

import java.util.Locale;

/** Says what a file in none of our formats is, and how to make a mesh of it. */
final class ForeignFile {
  /** So much of a file's start tells its format. */
  static final int HEAD_BYTES = 512;

  private static final String LOST_GROUPS =
      "\nThat keeps no groups. Pick the boundaries with \"where\", or convert in Python and copy"
          + " the array of tags to cell_data[\"gmsh:physical\"] first.";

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
    return "this is not a Gmsh mesh (.msh) or a Netgen mesh (.vol). "
        + (zipped ? "Unpack it first. " : "")
        + new ForeignFile(unpacked, head).remedy();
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
    if (starts("(#[^\\n]*\\s+)*MeshVersionFormatted") || endsIn("meshb")) {
      return "It is in Medit's format. Convert it, with its references as groups:\n  python3 -c"
          + " \"import sys, meshio; m = meshio.read(sys.argv[1], 'medit');"
          + " m.cell_data['gmsh:physical'] = m.cell_data['medit:ref'];"
          + " m.write('new.msh', 'gmsh22')\" "
          + argument;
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
    if (starts(".*<VTKFile[^>]*\"UnstructuredGrid\"")) {
      return "It is in VTK's XML format. Convert it:" + meshio("vtu") + LOST_GROUPS;
    }
    if (starts("# vtk DataFile")) {
      return "It is in VTK's legacy format. Convert it:" + meshio("vtk") + LOST_GROUPS;
    }
    return "Export it in one of those formats. Or, if \"meshio convert --help\" lists its format,"
        + (" convert it:" + meshio("") + LOST_GROUPS);
  }

  private String ansys() {
    // meshio reads none of the cells that Fluent itself lists by their faces.
    return head.contains("meshio")
        ? "It is in ANSYS format, which is meshio's default for .msh. Write it again with"
            + " file_format=\"gmsh22\", or convert this file, which has lost its groups:"
            + meshio("ansys")
        : "It is in ANSYS Fluent's format. Mesh the geometry with Gmsh or Netgen, or export the"
            + " mesh as a Nastran file, FILE.bdf, and run: gmsh FILE.bdf -save -o new.msh";
  }

  private String meshio(String format) {
    return "\n  meshio convert "
        + argument
        + " new.msh"
        + (format.isEmpty() ? "" : " --input-format " + format)
        + " --output-format gmsh22";
  }

  private boolean starts(String pattern) {
    return head.matches("(?s)" + pattern + ".*");
  }

  private boolean endsIn(String extensions) {
    return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + extensions + ")");
  }
}
