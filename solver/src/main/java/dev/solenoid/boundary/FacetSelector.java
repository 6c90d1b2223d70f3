package dev.solenoid.boundary;

import dev.solenoid.problem.ScalarField;

/** A way to pick exterior facets. */
public sealed interface FacetSelector {
  /** What messages and results call these facets. */
  String name();

  /** A group of the mesh, by its name or number. */
  record Group(String name) implements FacetSelector {}

  /** A new group: the facets at whose centre the test is not zero. */
  record Where(String name, ScalarField test) implements FacetSelector {}

  /** The facets that no other selector picks. */
  record Rest() implements FacetSelector {
    public static final String NAME = "*";

    @Override
    public String name() {
      return NAME;
    }
  }
}
