package dev.solenoid.casefile;

import dev.solenoid.element.Method;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.stokes.SolverOptions;
import java.util.Optional;

/** A case file, checked as far as that is possible without its mesh. */
public record Case(
    MeshSource mesh,
    int refinements,
    double scale,
    Flow flow,
    Method method,
    SolverOptions solver,
    Optional<Exact> exact,
    Output output) {

  /** The whole mesh, scaled but not yet refined. */
  public Mesh loadMesh() {
    Mesh loaded = mesh.load();
    return scale == 1 ? loaded : loaded.scaled(scale);
  }
}
