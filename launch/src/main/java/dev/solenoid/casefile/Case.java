package dev.solenoid.casefile;

import dev.solenoid.element.Method;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SourceMesh;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.SolverOptions;
import java.util.Arrays;
import java.util.Optional;

/** A case file, checked as far as that is possible without its mesh. */
public record Case(
    MeshSource mesh,
    int refinements,
    double scale,
    FlowTables flow,
    Method method,
    boolean curved,
    SolverOptions solver,
    Optional<Exact> exact,
    Output output) {

  /**
   * The whole mesh, scaled, opened along its baffles, curved and joined, but not yet refined.
   * Refuses at once a case that cannot fit in memory.
   *
   * @param share the part of the ranks that are in this JVM
   */
  public Mesh loadMesh(double share) {
    if (mesh instanceof MeshSource.Box box) {
      int dimension = box.counts().length;
      double boxes = Arrays.stream(box.counts()).asDoubleStream().reduce(1, (a, b) -> a * b);
      requireFit(
          boxes * (dimension == 2 ? 2 : 6), dimension, share, "mesh.box, refine or method.order");
    }
    SourceMesh loaded = mesh.load();
    requireFit(
        loaded.mesh().cellCount(), loaded.mesh().dimension(), share, "refine or method.order");
    return flow.shape(loaded.scaled(scale), method, curved);
  }

  private void requireFit(double coarseCells, int dimension, double share, String keys) {
    double cells = Math.scalb(coarseCells, dimension * refinements);
    MemoryEstimate all = MemoryEstimate.of(cells, dimension, method, solver, flow.terms());
    all.withBytes(share * all.bytes()).requireFit(share == 1, keys);
  }
}
