package dev.solenoid.casefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Makes sure that each of some names gives a file of its own, inside one folder. */
final class FileNames {
  /** Leaves room for the suffixes of the file and its draft, within the usual 255. */
  private static final int MOST_BYTES = 200;

  /** The names so far, by what a file system that ignores case and composition makes of them. */
  private final Map<String, String> taken = new HashMap<>();

  private final String rule;

  /**
   * @param reason why the names must suit files
   */
  FileNames(String reason) {
    rule = ": " + reason + ", so it ";
  }

  /** Takes a name, and returns what is wrong with it, to go on from its key. */
  Optional<String> claim(String name) {

    if (name.isBlank() || name.startsWith(".")) {
      return Optional.of(rule + "cannot be blank or start with a dot.");
    }
    if (name.matches("(?s).*[/\\\\\\p{Cc}\\p{Zl}\\p{Zp}].*")) {
      return Optional.of(rule + "cannot have a slash, a backslash or a control character.");
    }
    if (name.getBytes(UTF_8).length > MOST_BYTES) {
      return Optional.of(rule + "can have at most " + MOST_BYTES + " bytes.");
    }
    if (!isFileName(name)) {
      return Optional.of(rule + "must suit this system. Use ASCII letters and digits.");
    }
    String folded =
        Normalizer.normalize(name, Normalizer.Form.NFD)
            .toUpperCase(Locale.ROOT)
            .toLowerCase(Locale.ROOT);
    return Optional.ofNullable(taken.putIfAbsent(folded, name))
        .map(other -> rule + "must differ from \"" + other + "\" by more than letter case.");
  }

  private static boolean isFileName(String name) {
    try {
      return name.equals(String.valueOf(Path.of(name).getFileName()));
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
