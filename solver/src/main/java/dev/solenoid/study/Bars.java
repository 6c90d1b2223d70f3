package dev.solenoid.study;

import dev.solenoid.measure.Comparison;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;

/**
 * What a second solve has found, from which the figures of the first get their error bars.
 *
 * @param flow the second one
 * @param figures its own, and its study's
 */
public record Bars(Solution flow, Figures figures, Comparison comparison) {
  /** Not collective. */
  public void addTo(Figures first) {
    first.bound(figures, comparison);
  }
}
