package dev.solenoid.precondition;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.GeneralAssembler;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.multigrid.ConvectionLevels;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.GeneralSmoother;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The velocity cycle for a matrix with convection. It keeps the bases, transfers and clusters of
 * the viscous one. The continuous spaces have no upwinding, so their viscosity is {@code 1 + 0.15
 * Pe} times the true one, for the cell's Peclet number.
 */
final class ConvectedCycle {
  private static final double ADDED_VISCOSITY = 0.15;
  private static final int SWEEPS = 1;

  private final AuxiliarySpace auxiliary;
  private final @Nullable LinearLevel linear;
  private final Precision precision;
  private final Galerkin fromFacets;
  private final Dense blended;
  private final GeneralAssembler onFacets;
  private final @Nullable GeneralAssembler onQuadratic;
  private final GeneralAssembler onLinear;
  private final GeneralAssembler windViscosity;

  /** Lays out the memory. Collective. */
  ConvectedCycle(Spaces spaces, AuxiliarySpace auxiliary, Precision precision) {
    this.auxiliary = auxiliary;
    this.precision = precision;
    linear = auxiliary.linear();
    Layout layout = spaces.layout();
    int d = layout.dimension();
    fromFacets = new Galerkin(layout.facetUnknowns(), auxiliary.space().perCell() * d);
    blended = Dense.zeros(layout.facetUnknowns(), layout.facetUnknowns());
    onFacets =
        new GeneralAssembler(
            precision,
            spaces.mesh().facets(),
            layout.blockSize(),
            spaces.freeFacets(),
            layout.facets());
    onQuadratic = linear == null ? null : auxiliary.space().newGeneralAssembler(precision, d);
    NodalSpace lowest = linear == null ? auxiliary.space() : linear.space();
    onLinear = lowest.newGeneralAssembler(Precision.DOUBLE, d);
    windViscosity = lowest.newGeneralAssembler(Precision.DOUBLE, d);
  }

  void clear() {
    Stream.of(onFacets, onQuadratic, onLinear, windViscosity)
        .filter(Objects::nonNull)
        .forEach(GeneralAssembler::clear);
  }

  /** Takes a cell's condensed matrices, with convection and without. */
  void add(
      int cell,
      CellGeometry geometry,
      Dense convected,
      Dense viscous,
      double peclet,
      ViscousParts parts) {
    AuxiliarySpace.Correction correction = parts.correction();
    onFacets.add(cell, convected, parts.facetScaling());
    auxiliary.embedding().writeCell(geometry, fromFacets.interpolation());
    blended.clear();
    blended.add(peclet, viscous);
    windViscosity.add(cell, toLinear(fromFacets.project(blended)), correction.linearScaling());
    blended.copyFrom(convected);
    blended.add(ADDED_VISCOSITY * peclet, viscous);
    Dense projected = fromFacets.projectGeneral(blended);
    if (onQuadratic != null) {
      onQuadratic.add(cell, projected, correction.scaling());
    }
    onLinear.add(cell, toLinear(projected), correction.linearScaling());
  }

  private Dense toLinear(Dense matrix) {
    return linear == null ? matrix : linear.project(matrix);
  }

  /** The cycle, once every cell has been added. Collective. */
  Operator finish(ViscousParts parts, int smoothingSteps) {
    Operator continuous =
        ConvectionLevels.of(
            parts.correction().multigrid(), onLinear.finish(), windViscosity.finish(), precision);
    if (onQuadratic != null && linear != null) {
      continuous =
          new Cycle(
              new GeneralSmoother(onQuadratic.finish(), List.of(), precision, SWEEPS),
              linear.interpolation(),
              continuous);
    }
    return new Cycle(
        new GeneralSmoother(onFacets.finish(), parts.patches(), precision, smoothingSteps),
        parts.correction().embedding(),
        continuous);
  }
}
