package dev.solenoid.casefile;

import dev.solenoid.cad.Drawing;
import dev.solenoid.fault.Origin;
import dev.solenoid.mesh.io.SurfaceFile;
import dev.solenoid.model.MeshSource;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the keys that say where the mesh comes from: a file, a geometry or a box. */
final class MeshKeys {
  private static final int MAX_COUNT = 1_000_000;

  private MeshKeys() {}

  /** Takes the case's constants, with NaN for each that is not a number. */
  static Optional<MeshSource> read(Section root, Path caseFile, Map<String, Double> constants) {
    Optional<Value> mesh = root.required("mesh", "\"pipe.msh\"");
    Optional<Value> groups = root.optional("mesh_groups");
    Optional<Value> size = root.optional("mesh_size");
    if (mesh.filter(Value::isTable).isPresent()) {
      groups.ifPresent(
          value -> value.refuse(" names a cell array of a .vtu file, but the mesh is a box."));
      size.ifPresent(value -> value.refuse(" is for a geometry, but the mesh is a box."));
      return mesh.flatMap(MeshKeys::box);
    }
    Optional<String> groupArray =
        groups.flatMap(value -> value.text("the name of a cell array, in quotes"));
    Optional<Path> file = mesh.flatMap(value -> file(value, caseFile));
    if (file.isEmpty()) {
      return Optional.empty();
    }
    Origin origin = mesh.orElseThrow().origin();
    if (Drawing.isNamed(file.get())) {
      if (!SurfaceFile.isVtp(file.get())) {
        groups.ifPresent(
            value ->
                value.refuse(
                    " names a cell array of a .vtu or .vtp file, but the mesh is a geometry without arrays."));
      }
      Drawing drawing =
          new Drawing(
              file.get(),
              size.flatMap(Value::positive).orElse(0.0),
              constants,
              groupArray.orElse(null));
      return Optional.of(new MeshSource.Drawn(drawing, null, origin));
    }
    // A mesh from the command line stands in for the case's geometry.
    if (!origin.source().equals("--mesh")) {
      size.ifPresent(
          value -> value.refuse(" is for a geometry, but this is a mesh already. Use refine."));
    }
    return Optional.of(new MeshSource.File(file.get(), groupArray.orElse(null), origin));
  }

  private static Optional<Path> file(Value value, Path caseFile) {
    try {
      return value.text("a file name or { box = [nx, ny, nz] }").map(caseFile::resolveSibling);
    } catch (InvalidPathException e) {
      return value.refuse(" is not a file name: " + e.getReason() + ".");
    }
  }

  private static Optional<MeshSource> box(Value value) {
    Section table = value.section().orElseThrow();
    Optional<List<Integer>> counts =
        table
            .required("box", "[8, 8, 8]")
            .flatMap(box -> box.perAxis(count -> count.integer(1, MAX_COUNT)));
    Optional<List<Double>> given =
        table.optional("size").flatMap(size -> size.perAxis(Value::positive));
    table.refuseOtherKeys();
    if (counts.isEmpty()) {
      return Optional.empty();
    }
    int dimension = counts.get().size();
    List<Double> size = given.orElse(Collections.nCopies(dimension, 1.0));
    if (size.size() != dimension) {
      return value.refuse(".size needs " + dimension + " entries, like mesh.box.");
    }
    return Optional.of(
        new MeshSource.Box(
            counts.get().stream().mapToInt(Integer::intValue).toArray(), CaseReader.toArray(size)));
  }
}
