package dev.solenoid.problem;

/** Bounds a function of position on a whole box, where samples could miss a narrow feature. */
@FunctionalInterface
public interface Enclosure {
  /** Holds all values on a box, which has three sides; in 2D the last is zero. */
  Interval over(Interval[] box);
}
