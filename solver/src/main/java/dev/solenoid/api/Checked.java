package dev.solenoid.api;

import dev.solenoid.problem.ScalarField;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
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

  static List<ScalarField> vectorOfScalars(String what, int dimension, VectorLaw law) {
    return IntStream.range(0, dimension)
        .<ScalarField>mapToObj(
            axis ->
                new ScalarField.Following(
                    (point, scalars) ->
                        entry(what, dimension, law.at(scalars, point[0], point[1], point[2]), axis),
                    scalar -> true))
        .toList();
  }

  static ScalarField inTime(String what, int dimension, TimeFunction function) {
    return new ScalarField.Changing(
        t -> scalar(what, dimension, (x, y, z) -> function.at(x, y, z, t)));
  }

  static List<ScalarField> vectorInTime(String what, int dimension, TimeVectorFunction function) {
    return IntStream.range(0, dimension)
        .mapToObj(
            axis ->
                inTime(
                    what,
                    dimension,
                    (x, y, z, t) -> entry(what, dimension, function.at(x, y, z, t), axis)))
        .toList();
  }

  static ScalarField inTime(String what, int dimension, DoubleUnaryOperator function) {
    return new ScalarField.Changing(t -> constant(what, dimension, function.applyAsDouble(t)));
  }

  private static double entry(String what, int dimension, double[] vector, int axis) {
    if (vector.length != dimension) {
      throw new SolenoidException(
          what + " has " + vector.length + " entries, but the mesh is " + dimension + "D.");
    }
    return vector[axis];
  }
}
