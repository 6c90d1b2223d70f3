package dev.solenoid.notes;

import dev.solenoid.fault.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.Collectors;

/** The wording that notes share. */
public final class Phrases {
  private static final int MOST_NAMES = 5;

  private Phrases() {}

  /** A number to so many digits. */
  public static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Wording.number(value);
    }
    // The last bits of a sum depend on the ranks, and must not decide a tie.
    BigDecimal steady = new BigDecimal(value, new MathContext(9));
    return Wording.number(steady.round(new MathContext(digits)).doubleValue());
  }

  /** The note on {@link HiddenFeatures} of some data, within cells or facets. */
  static String hidden(String subject, String noun, Findings.Total found) {
    return "%s has a layer or a spot near %s that is much thinner than the %ss, so the mesh misses it. Make the mesh follow it, with %ss of its own."
        .formatted(subject, found.place(), noun, noun);
  }

  /** Such as {@code boundary "a"} or {@code boundaries "a", "b"}. */
  public static String boundaries(List<String> names) {
    return (names.size() == 1 ? "boundary " : "boundaries ")
        + names.stream()
            .limit(MOST_NAMES)
            .map(name -> '"' + name + '"')
            .collect(Collectors.joining(", "))
        + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
  }
}
