package dev.solenoid.fault;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** How users spell the constants of an enum. */
public final class Choices {
  private Choices() {}

  public static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The choice with a word, in any letter case; a fault blames {@code what}. */
  public static <E extends Enum<E>> E named(String what, String word, E[] choices) {
    List<String> words = Arrays.stream(choices).map(Choices::word).toList();
    int index = words.indexOf(word.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InputException(
          what + " is \"" + word + "\", but must be one of " + String.join(", ", words) + ".");
    }
    return choices[index];
  }
}
