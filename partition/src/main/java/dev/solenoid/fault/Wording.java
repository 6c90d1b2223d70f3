package dev.solenoid.fault;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;

/** Phrases that messages share. */
public final class Wording {
  private Wording() {}

  /** A sentence, after a space, that offers the nearest known word; empty if none is near. */
  public static String suggestion(String word, Collection<String> known) {
    return nearest(word, known).map(name -> " Did you mean \"" + name + "\"?").orElse("");
  }

  /** The known word that was most likely meant, if any is near. */
  public static Optional<String> nearest(String word, Collection<String> known) {
    String typed = word.toLowerCase(Locale.ROOT);
    Optional<String> nearest = Optional.empty();
    double least = 0.6;
    for (String candidate : known) {
      int longer = Math.max(1, Math.max(word.length(), candidate.length()));
      double share = (double) edits(typed, candidate.toLowerCase(Locale.ROOT)) / longer;
      if (candidate.startsWith(typed) && typed.length() >= 3) {
        share = Math.min(share, 0.5);
      }
      if (share < least) {
        least = share;
        nearest = Optional.of(candidate);
      }
    }
    return nearest;
  }

  /** A number to six digits, without trailing zeros. */
  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros();
    boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7);
    return plain ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
  }

  /** The first {@code dimension} coordinates, in brackets. */
  public static String point(int dimension, double... coordinates) {
    StringJoiner text = new StringJoiner(", ", "(", ")");
    for (int axis = 0; axis < dimension; axis++) {
      text.add(number(coordinates[axis]));
    }
    return text.toString();
  }

  /** A count with its noun, such as "1 cell" or "8,334 cells". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** The Levenshtein distance. */
  private static int edits(String from, String to) {
    int[] row = new int[to.length() + 1];
    for (int j = 0; j < row.length; j++) {
      row[j] = j;
    }
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }

  /** A name from a file without the characters that could steer a terminal. */
  public static String printable(String name) {
    return name.replaceAll("\\p{Cc}", "?");
  }
}
