package dev.solenoid.flow;

import dev.solenoid.assembly.Unknowns;
import dev.solenoid.element.CellSamples;
import dev.solenoid.fault.InputException;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.ShearLaw;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The one shear rate whose viscosity a solve under a {@link ShearLaw} starts from. It is typical of
 * the Stokes flow with that very viscosity, so it does not depend on the units.
 *
 * <p>The flows that given velocities and given stresses drive are orthogonal in energy. So at a
 * viscosity {@code mu}, the mean square of the rate is {@code a + b / mu^2}. One Stokes flow gives
 * {@code a} or {@code b} if only one kind of load is there, and two give both. All methods are
 * collective.
 */
final class FirstRate {
  /**
   * A yield stress must be exceeded somewhere, so the rate is about the wall's, and not the mean.
   */
  private static final double PEAK = 2;

  /** A viscosity within this factor is not worth another Stokes flow. */
  private static final double CLOSE = 3;

  private static final int MOST_FLOWS = 3;
  private static final double STRIDE = 2;
  private static final int MOST_STRIDES = 200;

  private final Spaces spaces;
  private final ShearLaw law;
  private final boolean hasGivenVelocity;
  private final double volume;
  private double rate = ShearLaw.FIRST_RATE;
  private int flows;
  private double lastViscosity;
  private double lastSquare;

  FirstRate(Discretisation problem, ShearLaw law) {
    spaces = problem.spaces();
    this.law = law;
    double[] given = Unknowns.zeros(spaces).facets();
    problem.load().boundary().impose(given);
    hasGivenVelocity =
        Arrays.stream(Balance.meanSpeeds(spaces, given)).anyMatch(speed -> speed > 0);
    volume = IntStream.range(0, spaces.parts().count()).mapToDouble(spaces.parts()::volume).sum();
  }

  /** Takes the Stokes flow at the present rate, and returns a better viscosity if there is one. */
  Optional<CellSamples> improve(Solved creeping) {
    Balance balance = creeping.accuracy().balance();
    double mu = meanViscosity(rate);
    double square =
        IntStream.range(0, spaces.parts().count()).mapToDouble(balance::dissipation).sum()
            / volume
            / mu;
    double ofStress = hasGivenVelocity ? 0 : square;
    if (flows > 0) {
      ofStress =
          Math.max(
              0, Math.min(square, (lastSquare - square) / (Math.pow(mu / lastViscosity, 2) - 1)));
    }
    lastViscosity = mu;
    lastSquare = square;
    double next =
        ++flows < MOST_FLOWS && square > 0 ? solve(square - ofStress, ofStress, mu) : rate;
    if (!(Math.abs(Math.log(meanViscosity(next) / mu)) > Math.log(CLOSE))) {
      return Optional.empty();
    }
    rate = next;
    double[] viscosity = new double[spaces.mesh().cellCount()];
    Arrays.setAll(viscosity, cell -> law.viscosity(cell, law.centre(cell), rate));
    return Optional.of(CellSamples.of(viscosity));
  }

  /** Walks towards the rate that agrees with itself, as far as the law has values. */
  private double solve(double ofVelocity, double ofStress, double mu) {
    DoubleUnaryOperator excess =
        r -> PEAK * Math.sqrt(ofVelocity + ofStress * Math.pow(mu / meanViscosity(r), 2)) - r;
    double sign = Math.signum(excess.applyAsDouble(rate));
    double found = rate;
    for (int i = 0; i < MOST_STRIDES; i++) {
      double next = found * Math.pow(STRIDE, sign);
      double left = sign * excess.applyAsDouble(next);
      if (!(left > 0)) {
        return Double.isNaN(left) ? found : Math.max(found, next);
      }
      found = next;
    }
    // The stress does not rise with the rate.
    return rate;
  }

  /** NaN where the law has no value. */
  private double meanViscosity(double at) {
    double sum = 0;
    try {
      for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
        sum += spaces.parts().cellVolume(cell) * law.viscosity(cell, law.centre(cell), at);
      }
    } catch (InputException beyondItsRange) {
      sum = Double.NaN;
    }
    return spaces.mesh().communicator().sum(sum) / volume;
  }
}
