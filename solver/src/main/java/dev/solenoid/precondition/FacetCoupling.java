package dev.solenoid.precondition;

import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;

/** A matrix between the facets' unknowns and unknowns of their cells, such as the pressures. */
final class FacetCoupling implements PressureCoupling {
  private final IndexMap facets;
  private final Panels matrix;
  private final Precision precision;
  private final Halo halo;

  /** Takes the matrix with a row for each cell. */
  FacetCoupling(IndexMap facets, Panels matrix, Precision precision) {
    this.facets = facets;
    this.matrix = matrix;
    this.precision = precision;
    halo = new Halo(facets, matrix.blockWidth());
  }

  @Override
  public int velocities() {
    return facets.ownedCount() * matrix.blockWidth();
  }

  @Override
  public WorkVector newVelocity() {
    return WorkVector.zeros(precision, (long) facets.size() * matrix.blockWidth());
  }

  @Override
  public void addDivergence(WorkVector velocity, WorkVector defect) {
    velocity.updateGhosts(halo);
    matrix.addProduct(1, velocity, defect);
  }

  @Override
  public void subtractGradient(WorkVector pressure, WorkVector velocity) {
    velocity.clearFrom(velocities());
    matrix.addTransposedProduct(-1, pressure, velocity);
    velocity.addToOwners(halo);
  }
}
