package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Walks through the sections of a Gmsh file of any version. Counts in the file only bound loops and
 * never size an array, so a wrong one cannot exhaust the memory.
 */
final class GmshParser {
  /** The sections whose layout depends on the version. */
  interface Sections {
    /** Reads a section's content, or returns false if the section is not needed. */
    boolean read(String section) throws IOException;
  }

  private final Tokenizer tokens;
  private final GmshFields fields;
  private final RawMesh mesh;
  private final Set<String> seen = new HashSet<>();
  private Sections sections;

  GmshParser(Tokenizer tokens, RawMesh mesh) {
    this.tokens = tokens;
    this.mesh = mesh;
    fields = new GmshFields(tokens);
    sections = new Gmsh4Sections(tokens, fields, mesh, false);
  }

  void parse() throws IOException {
    while (!tokens.atEnd()) {
      String section = tokens.word("a section");
      if (!section.matches("\\$[!-~]+") || section.startsWith("$End")) {
        throw tokens.unexpected("the start of a section, such as $Nodes");
      }
      seen.add(section.equals("$ParametricNodes") ? "$Nodes" : section);
      String end = "$End" + section.substring(1);
      if (readKnown(section)) {
        tokens.expect(end);
      } else {
        tokens.skipPast(end);
      }
    }
    for (String needed : List.of("$MeshFormat", "$Nodes", "$Elements")) {
      if (!seen.contains(needed)) {
        throw tokens.fault(
            "the file has no " + needed + " section: it is truncated, or not a mesh");
      }
    }
  }

  private boolean readKnown(String section) throws IOException {
    switch (section) {
      case "$MeshFormat" -> readFormat();
      case "$PhysicalNames" -> readNames();
      case "$" + Remark.SECTION -> readRemarks();
      case "$NOD" -> throw unreadable(1, false);
      default -> {
        return sections.read(section);
      }
    }
    return true;
  }

  private void readFormat() throws IOException {
    double version = tokens.real("the format's version");
    boolean binary = tokens.integer("0 for ASCII or 1 for binary", 0, 1) == 1;
    int dataSize = tokens.integer("the data size", 0, Integer.MAX_VALUE);
    boolean second = version >= 2 && version <= 2.2;
    if (!second && version != 4.1 && (version != 4 || binary)) {
      throw unreadable(version, binary);
    }
    sections =
        second
            ? new Gmsh2Sections(tokens, fields, mesh)
            : new Gmsh4Sections(tokens, fields, mesh, version == 4);
    if (binary) {
      // The data size is that of a real number in version 2, and that of a count in version 4.
      if (dataSize != Long.BYTES && (second || dataSize != Integer.BYTES)) {
        throw tokens.unexpected(second ? "a data size of 8" : "a data size of 4 or 8");
      }
      fields.startBinary(second ? Integer.BYTES : dataSize);
    }
  }

  private InputException unreadable(double version, boolean binary) {
    String file = ForeignFile.shellWord(tokens.file().replaceFirst("\\.gz$", ""));
    // Gmsh has stopped reading 4.0 in binary, and would drop the cells that are in no group.
    String command =
        version == 4
            ? "meshio convert " + file + " new.msh --input-format gmsh --output-format gmsh22"
            : "gmsh " + file + " -save -save_all -format msh41 -o new.msh";
    return tokens.fault(
        "this file has Gmsh's format "
            + version
            + (binary ? " in binary" : " in ASCII")
            + ". Solenoid reads 2.2 and 4.1, and 4.0 in ASCII. "
            + (tokens.file().endsWith(".gz") ? "Unpack it, and convert it" : "Convert it")
            + ":\n  "
            + command);
  }

  /** Those of a later release are skipped. */
  private void readRemarks() throws IOException {
    for (int left = tokens.count("the number of remarks"); left > 0; left--) {
      String word = tokens.word("a remark");
      Arrays.stream(Remark.values()).filter(each -> each.name().equals(word)).forEach(mesh::remark);
    }
  }

  /** Names are text even in a binary file. Version 2.0 gives them no dimension. */
  private void readNames() throws IOException {
    for (int left = tokens.count("the number of names"); left > 0; left--) {
      int dimension = RawMesh.ANY_DIMENSION;
      int group = number();
      if (!tokens.atEnd() && tokens.peek() != '"') {
        dimension = group;
        group = number();
      }
      if (dimension < RawMesh.ANY_DIMENSION || dimension > 3) {
        throw tokens.fault("expected a dimension from 0 to 3, but found " + dimension);
      }
      mesh.nameGroup(dimension, Math.abs(group), tokens.quoted("a name in quotes"));
      tokens.skipLine("$EndPhysicalNames");
    }
  }

  private int number() throws IOException {
    return tokens.integer("a group's number", -Integer.MAX_VALUE, Integer.MAX_VALUE);
  }
}
