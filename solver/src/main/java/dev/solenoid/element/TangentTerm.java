package dev.solenoid.element;

/**
 * What Newton's method adds to a {@link ViscousTerm} whose viscosity {@code mu} follows the shear
 * rate, with the stress as a second unknown (after Rudi, Shih and Stadler, 2020). With the strain
 * {@code r}, the stress {@code s} that the last step left, and the slope {@code m} of the
 * viscosity's logarithm over that of the rate, the whole tangent is
 *
 * <pre>H = mu (I + m sym(q r') / |r|^2),   q = s / mu</pre>
 *
 * <p>{@code q} is shortened to the length of {@code r} if it is longer, which keeps {@code H}
 * positive for {@code m > -1}. Where the fluid thickens, or there is no stress yet, {@code q = r}:
 * the plain method. That one overshoots at a yield stress, since it trusts a strain whose direction
 * is still wrong.
 */
public interface TangentTerm extends Term {
  /** The numbers that one cell's stress takes. */
  int stressSize();

  /** Writes the present cell's stress after a change of its velocity: {@code mu r + H dr}. */
  void writeStress(double[] change, double[] stress, int at);
}
