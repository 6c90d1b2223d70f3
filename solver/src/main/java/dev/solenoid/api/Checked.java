package dev.solenoid.api;

import dev.solenoid.problem.ScalarField;
import java.util.List;
import java.util.stream.IntStream;

/** Turns a caller's functions into fields that refuse a bad value, and say where it is. */
final class Checked {
  private Checked() {}

  static ScalarField scalar(String what, int dimension, ScalarFunction function) {
    return ScalarField.finite(function::at, what, dimension);
  }

  static ScalarField constant(String what, int dimension, double value) {
    return ScalarField.finite(ScalarField.constant(value), what, dimension);
  }

  static List<ScalarField> vector(String what, int dimension, VectorFunction function) {
    return IntStream.range(0, dimension)
        .mapToObj(
            axis ->
                scalar(
                    what,
                    dimension,
                    (x, y, z) -> entry(what, dimension, function.at(x, y, z), axis)))
        .toList();
  }

  private static double entry(String what, int dimension, double[] vector, int axis) {
    if (vector.length != dimension) {
      throw new SolenoidException(
          what + " has " + vector.length + " entries, but the mesh is " + dimension + "D.");
    }
    return vector[axis];
  }
}
