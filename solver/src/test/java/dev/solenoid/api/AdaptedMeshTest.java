package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AdaptedMeshTest {
  /** A square ring: the box of 3 by 3, less its middle. */
  private static Stokes squareInABox() {
    double[] coordinates =
        IntStream.range(0, 32).mapToDouble(k -> k % 2 == 0 ? k / 2 % 4 : k / 8).toArray();
    int[] cells =
        IntStream.of(0, 1, 2, 4, 6, 8, 9, 10)
            .flatMap(v -> IntStream.of(v, v + 1, v + 5, v, v + 5, v + 4))
            .toArray();
    return Stokes.on(Domain.of(2, coordinates, cells))
        .order(3)
        .boundary(
            "body", (x, y, z) -> Math.abs(x - 1.5) < 1 && Math.abs(y - 1.5) < 1, Condition.wall())
        .boundary("*", Condition.wall());
  }

  @Test
  void aMobilityKeepsTheSquaresSymmetryToItsTarget() {
    Mobility coarse = squareInABox().target(1e-2).solveMobility(3, "body");
    Mobility fine = squareInABox().target(1e-4).solveMobility(2, "body");
    assertTrue(
        coarse.adaptedMesh().orElseThrow().reached() && fine.adaptedMesh().orElseThrow().reached());
    double[][] resistance = fine.resistance();
    assertEquals(1, resistance[1][1] / resistance[0][0], 1e-4);
    for (int i = 0; i < 3; i++) {
      assertEquals(1, coarse.resistance()[i][i] / resistance[i][i], 1e-2);
      assertTrue(
          fine.uncertainty().get("mobility.resistance." + i + "." + i) < 1e-4 * resistance[i][i]);
    }
  }

  @Test
  void aPreparedSolverAdaptsForEachLoadAndWritesItsMesh(@TempDir Path folder) {
    Stokes driven = squareInABox().force((x, y, z) -> new double[] {y, 0});
    assertTrue(driven.solve(1).adaptedMesh().isEmpty());
    PreparedSolver solver = driven.target(1e-3, "boundaries.body.torque").prepare(2);
    Flow first = solver.solve();
    Flow doubled = solver.force((x, y, z) -> new double[] {2 * y, 0}).solve(first);
    assertEquals(2, doubled.torque("body")[2] / first.torque("body")[2], 4e-3);
    List<Map<String, Double>> history = first.adaptedMesh().orElseThrow().history();
    assertEquals(16, history.get(0).get("cells"));
    assertEquals(
        first.torque("body")[2], history.get(history.size() - 1).get("boundaries.body.torque.z"));
    assertTrue(first.uncertainty(new double[] {0.5, 0.5}).get("probes.0.velocity.x") < 1e-2);
    Path file = first.adaptedMesh().orElseThrow().write(folder.resolve("ring.msh"));
    Flow again =
        Stokes.on(Domain.read(file))
            .order(3)
            .force((x, y, z) -> new double[] {y, 0})
            .boundary("*", Condition.wall())
            .solve(1);
    assertEquals(1, again.dissipation() / first.dissipation(), 1e-6);
  }

  @Test
  void aMissedTargetIsANoteAndAWrongNameAFault() {
    Stokes driven = squareInABox().force((x, y, z) -> new double[] {y, 0});
    Flow flow = driven.target(1e-6).maxCells(50).solve(17);
    assertFalse(flow.adaptedMesh().orElseThrow().reached());
    assertTrue(flow.notes().toString().contains("max_cells"));
    assertThrows(SolenoidException.class, () -> driven.target(1e-3, "drag").solve(1));
    assertThrows(SolenoidException.class, () -> driven.target(0));
  }
}
