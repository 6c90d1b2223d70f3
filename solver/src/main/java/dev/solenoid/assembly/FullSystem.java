package dev.solenoid.assembly;

import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The saddle point system with the bubbles left in. A vector is one of the {@link CondensedSystem},
 * followed by the bubbles, in the basis that makes their own block the identity.
 *
 * <p>With {@code G = [X Y I]} the bubbles' rows, the matrix is the condensed one plus {@code G'G},
 * and it is stored in that form.
 */
public final class FullSystem implements LinearSystem {
  private final Discretisation discretisation;
  private final int perCell;
  private final int bubbles;
  private final CondensedSystem condensed;
  private final DoublePanels facetCoupling;
  private final DoublePanels pressureCoupling;
  private final Halo halo;
  private final double[] rightSide;
  private final double[] bubbleRows;
  private final double[] facets;
  private final double[] pressures;
  private final double[] zeros;
  private final double[] discarded;

  /** Assembles the system. Collective. */
  public FullSystem(Discretisation discretisation, CellObserver observer) {
    this.discretisation = discretisation;
    Layout layout = discretisation.layout();
    int cells = discretisation.mesh().cellCount();
    perCell = layout.bubbles();
    bubbles = cells * perCell;
    facetCoupling =
        DoublePanels.zeros(layout.blockSize(), perCell, discretisation.cellsOfFreeFacets());
    BlockPattern diagonal = BlockPattern.ofTable(IntStream.range(0, cells).toArray(), 1);
    pressureCoupling = DoublePanels.zeros(layout.pressureModes(), perCell, diagonal);
    bubbleRows = Storage.doubles(bubbles);
    condensed =
        new CondensedSystem(
            discretisation,
            (cell, geometry, matrices) -> {
              store(cell, matrices);
              observer.cell(cell, geometry, matrices);
            });
    condensed.velocityScaling().scaleRows(facetCoupling, cell -> 1);
    for (int k = 0; k < bubbles * layout.pressureModes(); k++) {
      pressureCoupling.values()[k] *=
          condensed.pressureScale(k / (perCell * layout.pressureModes()));
    }
    halo = new Halo(discretisation.mesh().facets(), layout.blockSize());
    facets = Storage.doubles((long) discretisation.mesh().facets().size() * layout.blockSize());
    pressures = Storage.doubles(condensed.pressureUnknowns());
    zeros = Storage.doubles(Math.max(facets.length, bubbles));
    discarded = zeros.clone();
    rightSide = Arrays.copyOf(condensed.rightSide(), unknowns() + Storage.PADDING);
    addTransposed(rightSide);
  }

  private void store(int cell, CondensedCell matrices) {
    Layout layout = discretisation.layout();
    Dense rows = matrices.bubbleRows();
    discretisation.storeByFacet(cell, rows, facetCoupling);
    Dense toPressures = rows.part(0, layout.facetUnknowns(), perCell, layout.pressureModes());
    pressureCoupling.block(cell).transposed().copyFrom(toPressures);
    Dense load = rows.part(0, rows.columns() - 1, perCell, 1);
    Dense.packed(bubbleRows, cell * perCell, perCell, 1).copyFrom(load);
  }

  @Override
  public void apply(double[] x, double[] y) {
    condensed.apply(x, y);
    System.arraycopy(x, 0, facets, 0, condensed.velocityUnknowns());
    halo.update(facets);
    System.arraycopy(x, condensed.velocityUnknowns(), pressures, 0, condensed.pressureUnknowns());
    System.arraycopy(x, condensed.unknowns(), bubbleRows, 0, bubbles);
    facetCoupling.addBothProducts(zeros, discarded, facets, bubbleRows);
    pressureCoupling.addBothProducts(zeros, discarded, pressures, bubbleRows);
    addTransposed(y);
  }

  /**
   * Adds {@code G'} times the bubbles' rows to the condensed part of a vector, and appends them.
   */
  private void addTransposed(double[] y) {
    Arrays.fill(facets, 0);
    Arrays.fill(pressures, 0);
    facetCoupling.addBothProducts(bubbleRows, facets, zeros, discarded);
    pressureCoupling.addBothProducts(bubbleRows, pressures, zeros, discarded);
    halo.addToOwners(facets);
    int velocities = condensed.velocityUnknowns();
    for (int i = 0; i < condensed.unknowns(); i++) {
      y[i] += i < velocities ? facets[i] : pressures[i - velocities];
    }
    System.arraycopy(bubbleRows, 0, y, condensed.unknowns(), bubbles);
  }

  @Override
  public int unknowns() {
    return condensed.unknowns() + bubbles;
  }

  @Override
  public double[] rightSide() {
    return rightSide;
  }

  /** Leaves out the bubbles: recovery finds them again, with exactly zero divergence. */
  @Override
  public Unknowns unscale(double[] x) {
    return condensed.unscale(x);
  }

  public CondensedSystem condensed() {
    return condensed;
  }

  public int bubbleUnknowns() {
    return bubbles;
  }

  /** {@code X'}, with a row for each local facet. */
  public DoublePanels facetCoupling() {
    return facetCoupling;
  }

  /** {@code Y'}, a block for each cell. */
  public DoublePanels pressureCoupling() {
    return pressureCoupling;
  }
}
