package dev.solenoid.problem;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The fault of a formula that has no proper value for some values of the scalars. */
public final class BadValue {
  private BadValue() {}

  /** Takes what the value must be, such as "finite". */
  public static InputException of(
      String subject,
      double value,
      int dimension,
      double[] place,
      double[] scalars,
      String wanted) {
    return new InputException(
        "%s is %s at %s, where the %s %s. It must be %s, also a little beyond the scalars' bounds: guard it, as in sqrt(max(c, 0))."
            .formatted(
                subject,
                Wording.number(value),
                Wording.point(dimension, place),
                scalars.length == 1 ? "scalar is" : "scalars are",
                Arrays.stream(scalars)
                    .mapToObj(each -> String.format(Locale.ROOT, "%.4g", each))
                    .collect(Collectors.joining(", ")),
                wanted));
  }
}
