package dev.solenoid.assembly;

import dev.solenoid.element.Layout;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;

/**
 * The saddle point system with the bubbles left in. A vector is one of the {@link CondensedSystem},
 * followed by the bubbles, in the basis that makes their own block the identity.
 *
 * <p>With {@code G = [X Y I]} the bubbles' rows, the matrix is the condensed one plus {@code G'G},
 * and it is stored in that form.
 */
public final class FullSystem implements LinearSystem {
  private final Layout layout;
  private final int bubbles;
  private final CondensedSystem condensed;
  private final Panels facetCoupling;
  private final Panels pressureCoupling;
  private final Halo halo;
  private final WorkVector bubbleRows;
  private final WorkVector facets;
  private final WorkVector pressures;

  /** Collective. */
  public FullSystem(Spaces spaces) {
    layout = spaces.layout();
    int cells = spaces.mesh().cellCount();
    bubbles = cells * layout.bubbles();
    condensed = new CondensedSystem(spaces);
    facetCoupling =
        new Panels(
            Precision.DOUBLE,
            layout.bubbles(),
            layout.blockSize(),
            condensed.divergence().pattern());
    BlockPattern diagonal = BlockPattern.diagonal(cells);
    pressureCoupling =
        new Panels(Precision.DOUBLE, layout.bubbles(), layout.pressureModes(), diagonal);
    halo = new Halo(spaces.mesh().facets(), layout.blockSize());
    bubbleRows = WorkVector.zeros(Precision.DOUBLE, bubbles);
    facets =
        WorkVector.zeros(
            Precision.DOUBLE, (long) spaces.mesh().facets().size() * layout.blockSize());
    pressures = WorkVector.zeros(Precision.DOUBLE, condensed.pressureUnknowns());
  }

  @Override
  public void assemble(Physics physics, CellObserver observer) {
    Dense panel = facetCoupling.newPanel();
    condensed.assemble(
        physics,
        (cell, geometry, matrices) -> {
          Dense rows = matrices.bubbleRows();
          condensed.storeByFacet(cell, 1, rows, panel, facetCoupling);
          pressureCoupling.write(
              cell,
              condensed.pressureScale(cell),
              rows.part(0, layout.facetUnknowns(), rows.rows(), layout.pressureModes()));
          observer.cell(cell, geometry, matrices);
        });
    condensed.scaleFacetColumns(facetCoupling);
  }

  @Override
  public void apply(WorkVector x, WorkVector y) {
    int velocities = condensed.velocityUnknowns();
    condensed.apply(x, y);
    facets.copyFrom(x, velocities);
    facets.updateGhosts(halo);
    pressures.copyFrom(1, x, velocities, 0, condensed.pressureUnknowns());
    bubbleRows.copyFrom(1, x, condensed.unknowns(), 0, bubbles);
    facetCoupling.addProduct(1, facets, bubbleRows);
    pressureCoupling.addProduct(1, pressures, bubbleRows);

    facets.clear();
    facetCoupling.addTransposedProduct(1, bubbleRows, facets);
    facets.addToOwners(halo);
    y.add(1, facets, velocities);
    pressures.copyFrom(1, y, velocities, 0, condensed.pressureUnknowns());
    pressureCoupling.addTransposedProduct(1, bubbleRows, pressures);
    y.copyFrom(1, pressures, 0, velocities, condensed.pressureUnknowns());
    y.copyFrom(1, bubbleRows, 0, condensed.unknowns(), bubbles);
  }

  @Override
  public int unknowns() {
    return condensed.unknowns() + bubbles;
  }

  @Override
  public CondensedSystem condensed() {
    return condensed;
  }

  public int bubbleUnknowns() {
    return bubbles;
  }

  /** {@code X}, with a row for each cell and a column for each local facet. */
  public Panels facetCoupling() {
    return facetCoupling;
  }

  /** {@code Y}, a block for each cell. */
  public Panels pressureCoupling() {
    return pressureCoupling;
  }
}
