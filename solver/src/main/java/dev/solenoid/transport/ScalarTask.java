package dev.solenoid.transport;

import dev.solenoid.element.CellField;
import java.util.List;

/**
 * The equations of all scalars at one time, in which {@code dc/dt = weight (c - base)}.
 *
 * @param data one for each scalar
 * @param velocity that of the straight cells
 * @param weight zero for a steady state
 * @param base the cells' values
 * @param isPseudo whether the time only leads to a steady state. A source's growth is then
 *     explicit, so that no long step settles on an unstable one.
 */
public record ScalarTask(
    List<ScalarData> data, CellField velocity, double weight, CellField base, boolean isPseudo) {
  ScalarProblem problem(int scalar) {
    return data.get(scalar).problem();
  }
}
