package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.StokesProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Notes on a force or a boundary value that the mesh does not resolve. */
final class UnresolvedData {
  /** A pressure may balance nearly all of a load, and leave a small jump to drive the flow. */
  private static final double LEAST_JUMP_OF_LOAD = 1e-9;

  private static final double LEAST_JUMP_OF_VELOCITY = 1e-3;

  private UnresolvedData() {}

  /** Collective. */
  static List<String> notes(StokesProblem problem, Layout layout) {
    DistributedMesh mesh = problem.mesh();
    LineFit fit = new LineFit(layout, layout.dataDegree());
    List<String> notes = new ArrayList<>();
    int[] cells = IntStream.range(0, mesh.cellCount()).toArray();
    describe(
        new DataScan(mesh, Spokes.ofCells(mesh), fit)
            .search(
                cells,
                problem.force().stream().filter(field -> !field.followsScalars()).toList(),
                LEAST_JUMP_OF_LOAD),
        "The force",
        "cell",
        "That can drive a flow that is not real. The mesh should follow the interface, so that the jump lies between cells.",
        notes);
    DataScan onFacets = new DataScan(mesh, Spokes.ofFacets(mesh), fit);
    for (Boundary boundary : problem.boundaries()) {
      BoundaryCondition condition = boundary.condition();
      double leastJump =
          condition.type().fixesNormal() ? LEAST_JUMP_OF_VELOCITY : LEAST_JUMP_OF_LOAD;
      describe(
          onFacets.search(boundary.facets(), condition.value(), leastJump),
          "The value on boundary \"" + boundary.name() + "\"",
          "facet",
          "It is taken only roughly there. The mesh should follow the jump, so that it lies between facets.",
          notes);
    }
    return notes;
  }

  private static void describe(
      DataScan.Result found,
      String subject,
      String noun,
      String adviceOnJumps,
      List<String> notes) {
    found
        .jumps()
        .map(
            jumps ->
                "%s jumps inside %s, by up to %s near %s. %s"
                    .formatted(
                        subject,
                        Wording.count(jumps.count(), noun),
                        Phrases.rounded(jumps.size(), 3),
                        jumps.place(),
                        adviceOnJumps))
        .ifPresent(notes::add);
    found
        .ripples()
        .map(
            ripples ->
                "%s changes faster than the mesh resolves, within %s and most near %s. Use a finer mesh there."
                    .formatted(subject, Wording.count(ripples.count(), noun), ripples.place()))
        .ifPresent(notes::add);
    found.hidden().map(hidden -> Phrases.hidden(subject, noun, hidden)).ifPresent(notes::add);
  }
}
