package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A matrix between the facets' unknowns and unknowns of their cells, such as the pressures. */
final class FacetCoupling implements PressureCoupling {
  private final DistributedMesh mesh;
  private final DoublePanels exact;
  private final FloatPanels toFacets;
  private final Halo halo;
  private final float[] sum;

  /** Made on first use, since the triangular preconditioner never needs it. */
  private @Nullable FloatPanels toCells;

  /** Takes the matrix with a row for each local facet. */
  FacetCoupling(DistributedMesh mesh, DoublePanels exact) {
    this.mesh = mesh;
    this.exact = exact;
    toFacets = FloatPanels.of(exact);
    halo = new Halo(mesh.facets(), exact.height());
    sum = Storage.floats(Math.max(exact.height(), exact.blockWidth()));
  }

  @Override
  public int velocities() {
    return mesh.facets().ownedCount() * exact.height();
  }

  @Override
  public float[] newVelocity() {
    return Storage.floats((long) mesh.facets().size() * exact.height());
  }

  @Override
  public void addDivergence(float[] velocity, float[] defect) {
    if (toCells == null) {
      toCells = FloatPanels.transposeOf(exact, mesh.cellCount());
    }
    halo.update(velocity);
    toCells.multiply(1, velocity, 1, defect, sum);
  }

  @Override
  public void subtractGradient(float[] pressure, float[] velocity) {
    Arrays.fill(velocity, velocities(), velocity.length, 0);
    toFacets.multiply(-1, pressure, 1, velocity, sum);
    halo.addToOwners(velocity);
  }
}
