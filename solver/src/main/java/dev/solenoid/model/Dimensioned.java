package dev.solenoid.model;

import dev.solenoid.fault.FaultList;

/** Something that was stated before the mesh was known, such as a vector of some length. */
@FunctionalInterface
public interface Dimensioned<T> {
  /** Adds a fault where it does not suit the dimension. Not collective. */
  T in(int dimension, FaultList faults);
}
