package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Mesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The note for parts of a mesh that touch without sharing facets. */
final class UnjoinedParts {
  private static final int NAMES_SHOWN = 3;
  private static final String REMEDY =
      " If that is not meant, join the parts. In Gmsh, use SetFactory(\"OpenCASCADE\"), and put"
          + " \"Coherence;\" after the parts. It renumbers their sides, so define the physical"
          + " groups after it, by the new numbers.";

  private UnjoinedParts() {}

  /** The mesh, with a note if it has such parts. */
  static Mesh noted(Mesh mesh) {
    int[] components = mesh.components();
    boolean several = Arrays.stream(components).anyMatch(component -> component > 0);
    List<Contact> unmerged = CoincidentNodes.find(mesh);
    Optional<Contact> joinable =
        CoveredFacets.find(mesh, several).or(() -> unmerged.stream().findFirst());
    Optional<Contact> found =
        joinable.or(() -> several ? commonVertex(mesh, components) : Optional.empty());
    if (found.isEmpty()) {
      return mesh;
    }
    Contact contact = found.get();
    List<String> notes = new ArrayList<>(mesh.notes());
    notes.add(
        "Two parts of the mesh touch without sharing facets, or overlap, for example near "
            + Wording.point(mesh.dimension(), contact.point())
            + (unmerged.isEmpty()
                ? ""
                : "; it has " + Wording.count(unmerged.size(), "coincident but unmerged node"))
            + ". No fluid passes between the cells there"
            + cutOff(mesh, components, contact)
            + "."
            + (joinable.isPresent() ? REMEDY : " They share only corners or edges.")
            + (unmerged.isEmpty()
                ? ""
                : " In a .vtu file, ParaView's Clean to Grid merges nodes."));
    return mesh.withNotes(notes);
  }

  /** Two components that hang together by a vertex or an edge only. */
  private static Optional<Contact> commonVertex(Mesh mesh, int[] components) {
    int[] lastCell = new int[mesh.vertexCount()];
    Arrays.fill(lastCell, -1);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        int vertex = mesh.cellVertex(cell, corner);
        int other = lastCell[vertex];
        if (other >= 0 && components[other] != components[cell]) {
          return Optional.of(Contact.at(mesh.coordinates(), vertex, mesh.dimension(), other, cell));
        }
        lastCell[vertex] = cell;
      }
    }
    return Optional.empty();
  }

  /** Names the boundaries that only the one side, and only the other, can reach. */
  private static String cutOff(Mesh mesh, int[] components, Contact contact) {
    int one = components[contact.cell()];
    int other = components[contact.otherCell()];
    List<String> first = boundaries(mesh, components, Math.min(one, other));
    List<String> second = boundaries(mesh, components, Math.max(one, other));
    String from = listed(first, second);
    String to = listed(second, first);
    return from.isEmpty() || to.isEmpty()
        ? ""
        : ", so nothing can flow from the part with " + from + " to the part with " + to;
  }

  private static List<String> boundaries(Mesh mesh, int[] components, int component) {
    return mesh.boundaryNames().stream()
        .filter(
            name ->
                Arrays.stream(mesh.boundaryFacets(name))
                    .anyMatch(facet -> components[mesh.facetCell(facet, 0)] == component))
        .toList();
  }

  private static String listed(List<String> names, List<String> except) {
    Set<String> excepted = Set.copyOf(except);
    return names.stream()
        .filter(name -> !excepted.contains(name))
        .limit(NAMES_SHOWN)
        .map(name -> "\"" + Wording.printable(name) + "\"")
        .collect(Collectors.joining(" and "));
  }
}
