package dev.solenoid.problem;

/** A property of the fluid, as a function of position and of the flow. In 2D, {@code z} is zero. */
public interface Coefficient {
  /** What a coefficient may depend on. */
  enum Variable {
    POSITION,
    SHEAR_RATE,
    TIME,
    SCALARS
  }

  /** Refuses no value. */
  double at(double x, double y, double z, double shearRate);

  /** The same where the scalars that the flow carries have some values. */
  default double at(double x, double y, double z, double shearRate, double[] scalars) {
    return at(x, y, z, shearRate);
  }

  /** False only if it surely does not. */
  boolean dependsOn(Variable variable);

  /** Its dependence on position, at one shear rate. */
  default ScalarField atRate(double shearRate) {
    return dependsOn(Variable.POSITION)
        ? (x, y, z) -> at(x, y, z, shearRate)
        : ScalarField.constant(at(0, 0, 0, shearRate));
  }

  /** One that the flow does not change. */
  static Coefficient of(ScalarField field) {
    return new Coefficient() {
      @Override
      public double at(double x, double y, double z, double shearRate) {
        return field.at(x, y, z);
      }

      @Override
      public boolean dependsOn(Variable variable) {
        return variable == Variable.POSITION && !field.isConstant();
      }
    };
  }
}
