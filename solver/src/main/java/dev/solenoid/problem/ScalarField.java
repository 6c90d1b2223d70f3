package dev.solenoid.problem;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A function of position. In 2D, {@code z} is zero. One that changes in time is taken at time 0.
 */
@FunctionalInterface
public interface ScalarField {
  double at(double x, double y, double z);

  default double at(double[] point) {
    return at(point[0], point[1], point[2]);
  }

  /** The value where the scalars that the flow carries have some values. */
  default double at(double[] point, double[] scalars) {
    return at(point);
  }

  /** Whether it may depend on one of those. */
  default boolean follows(int scalar) {
    return false;
  }

  default boolean followsScalars() {
    return false;
  }

  /** The field where the scalars have the same values everywhere. */
  default ScalarField withScalars(double[] values) {
    if (!followsScalars()) {
      return this;
    }
    return changesInTime()
        ? new Changing(time -> atTime(time).withScalars(values))
        : (x, y, z) -> at(new double[] {x, y, z}, values);
  }

  /** Whether the field is known to have one value everywhere. It may have one without saying so. */
  default boolean isConstant() {
    return false;
  }

  /**
   * The same field without the refusal of bad values, for looking at points that the solution does
   * not depend on.
   */
  default ScalarField unchecked() {
    return this;
  }

  /** Whether the field is known to vanish everywhere, and at all times. */
  default boolean isZero() {
    return isConstant() && at(0, 0, 0) == 0;
  }

  default boolean changesInTime() {
    return false;
  }

  /** The field at one time, which then changes no more. */
  default ScalarField atTime(double time) {
    return this;
  }

  /** A function of a point and of the scalars there. */
  @FunctionalInterface
  interface Response {
    double at(double[] point, double[] scalars);
  }

  /** A field that depends on some scalars, and has no value without them. */
  record Following(Response response, IntPredicate followed) implements ScalarField {

    @Override
    public double at(double x, double y, double z) {
      throw new IllegalStateException("this field needs the scalars");
    }

    @Override
    public double at(double[] point, double[] scalars) {
      return response.at(point, scalars);
    }

    @Override
    public boolean follows(int scalar) {
      return followed.test(scalar);
    }

    @Override
    public boolean followsScalars() {
      return true;
    }
  }

  /** The field that a function gives for each time. */
  record Changing(DoubleFunction<ScalarField> fields) implements ScalarField {
    @Override
    public double at(double x, double y, double z) {
      return atTime(0).at(x, y, z);
    }

    @Override
    public boolean changesInTime() {
      return true;
    }

    @Override
    public boolean follows(int scalar) {
      return atTime(0).follows(scalar);
    }

    @Override
    public boolean followsScalars() {
      return atTime(0).followsScalars();
    }

    @Override
    public ScalarField atTime(double time) {
      return fields.apply(time);
    }

    @Override
    public ScalarField unchecked() {
      return new Changing(time -> atTime(time).unchecked());
    }
  }

  static List<ScalarField> atTime(List<ScalarField> fields, double time) {
    return fields.stream().map(field -> field.atTime(time)).toList();
  }

  /** Bounds on the values, which only a formula has. */
  default @Nullable Enclosure enclosure() {
    return null;
  }

  /** A field with such bounds. */
  record Enclosed(ScalarField field, Enclosure enclosure) implements ScalarField {
    @Override
    public double at(double x, double y, double z) {
      return field.at(x, y, z);
    }
  }

  /** A field that refuses bad values, with the one that it checks. */
  record Checking(ScalarField checked, ScalarField unchecked) implements ScalarField {
    @Override
    public double at(double x, double y, double z) {
      return checked.at(x, y, z);
    }
  }

  /**
   * A field that throws an {@link InputException} where it is not finite.
   *
   * @param subject what the message calls it
   */
  static ScalarField finite(ScalarField field, String subject, int dimension) {
    if (field.changesInTime()) {
      return new Changing(time -> finite(field.atTime(time), subject, dimension));
    }
    // An iteration's trial values may be bad ones, so those are refused where they are used.
    if (field.followsScalars() || (field.isConstant() && Double.isFinite(field.at(0, 0, 0)))) {
      return field;
    }
    ScalarField checked =
        (x, y, z) -> {
          double value = field.at(x, y, z);
          if (Double.isFinite(value)) {
            return value;
          }
          throw new InputException(
              "%s is %s at %s. It must be finite."
                  .formatted(subject, Wording.number(value), Wording.point(dimension, x, y, z)));
        };
    return new Checking(checked, field);
  }

  static ScalarField constant(double value) {
    return new ScalarField() {
      @Override
      public double at(double x, double y, double z) {
        return value;
      }

      @Override
      public boolean isConstant() {
        return true;
      }
    };
  }
}
