package dev.solenoid.boundary;

import dev.solenoid.problem.ScalarField;
import java.util.List;

/** A way to pick exterior facets. */
public sealed interface FacetSelector {
  /** What messages and results call these facets. */
  String name();

  /** Equal for two selectors only if they pick the same facets under the same name. */
  default Object identity() {
    return this;
  }

  /** A group of the mesh, by its name or number. */
  record Group(String name) implements FacetSelector {}

  /**
   * A new group: the facets at whose centre the test is not zero.
   *
   * @param source what the test was made from. Tests of equal sources pick the same facets.
   */
  record Where(String name, ScalarField test, Object source) implements FacetSelector {
    @Override
    public Object identity() {
      return List.of(name, source);
    }
  }

  /** The facets that no other selector picks. */
  record Rest() implements FacetSelector {
    public static final String NAME = "*";

    @Override
    public String name() {
      return NAME;
    }
  }
}
