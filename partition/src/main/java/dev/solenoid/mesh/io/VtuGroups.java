package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses the cell arrays of a .vtu file that hold the numbers of its groups. */
final class VtuGroups {
  private static final String FACES = "ModelFaceID";
  private static final String REGIONS = "ModelRegionID";
  private static final List<String> USUAL =
      List.of("gmsh:physical", "CellEntityIds", FACES, REGIONS, "medit:ref");

  private final List<String> names;
  private final Optional<String> chosen;
  private final boolean regionsApart;

  /** {@code wanted} is the array that the user named, if any. */
  VtuGroups(VtkDocument document, @Nullable String wanted) {
    names =
        document.pieces().stream()
            .flatMap(piece -> piece.arrays("CellData").stream())
            .map(VtkArray::name)
            .distinct()
            .toList();
    if (wanted != null && !names.contains(wanted)) {
      throw document.fault(
          ("there is no cell array \"" + Wording.printable(wanted) + "\" to take the groups from.")
              + Wording.suggestion(wanted, names.stream().map(Wording::printable).toList())
              + (names.isEmpty()
                  ? " The file has no cell arrays."
                  : " The file has " + listed() + "."));
    }
    chosen =
        Optional.ofNullable(wanted).or(() -> USUAL.stream().filter(names::contains).findFirst());
    regionsApart = wanted == null && chosen.equals(Optional.of(FACES)) && names.contains(REGIONS);
  }

  /** The array for lines, triangles and quadrilaterals. */
  Optional<String> ofSurfaces() {
    return chosen;
  }

  /** SimVascular numbers faces and regions in two arrays. */
  Optional<String> ofVolumes() {
    return regionsApart ? Optional.of(REGIONS) : chosen;
  }

  /** For a file with boundary elements, which are there only to be put in groups. */
  Optional<String> noteIfUnused() {
    return chosen.isPresent() || names.stream().allMatch(VtkGhosts::isMark)
        ? Optional.empty()
        : Optional.of(
            "The boundary elements are in no group, as no cell array has a usual name. The file has "
                + listed()
                + "; choose one with mesh_groups in a case, or with --mesh-groups.");
  }

  private String listed() {
    return names.stream()
        .map(name -> "\"" + Wording.printable(name) + "\"")
        .collect(Collectors.joining(", "));
  }
}
