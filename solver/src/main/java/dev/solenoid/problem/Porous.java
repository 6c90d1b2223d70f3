package dev.solenoid.problem;

import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Resistivity;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cells of one rank that have Brinkman's drag.
 *
 * @param byCell null in free fluid; empty if no rank has any drag
 * @param regions this rank's porous cells under each name that a force is given for. All ranks have
 *     the same names.
 * @param permeability the field that each cell took its value from; a constant for a tensor
 * @param variation that of the resistivity within cells, whose own is then the mean
 */
public record Porous(
    @Nullable Resistivity[] byCell,
    Map<String, int[]> regions,
    IntFunction<ScalarField> permeability,
    CellSamples variation) {
  public static final ScalarField FREE = ScalarField.constant(Double.POSITIVE_INFINITY);
  public static final Porous NONE =
      new Porous(new Resistivity[0], Map.of(), cell -> FREE, CellSamples.of(new double[0]));

  /** Whether no rank has a porous cell. */
  public boolean isNone() {
    return regions.isEmpty();
  }

  public @Nullable Resistivity of(int cell) {
    return cell < byCell.length ? byCell[cell] : null;
  }

  /** About the greatest ratio between two principal values of one cell. Collective. */
  public double anisotropy(Communicator communicator) {
    return communicator.max(
        Arrays.stream(byCell)
            .filter(Objects::nonNull)
            .mapToDouble(own -> Arrays.stream(own.entries()).max().orElseThrow() / own.least())
            .max()
            .orElse(1));
  }
}
