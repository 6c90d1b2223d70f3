package dev.solenoid.casefile;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.problem.ScalarField;
import java.util.List;

/** A vector as written. Its length can be checked only once the mesh is known. */
record VectorFormula(String key, Origin origin, List<Formula> components) {
  /** One field per axis. A wrong length is a fault. */
  List<ScalarField> fields(int dimension, FaultList faults) {
    if (components.size() != dimension) {
      faults.add(
          origin,
          "%s needs %s entries, as the mesh is %sD, but has %s."
              .formatted(key, dimension, dimension, components.size()));
    }
    return components.stream().map(component -> component.finite(dimension)).toList();
  }
}
