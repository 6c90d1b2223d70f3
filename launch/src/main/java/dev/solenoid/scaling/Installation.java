package dev.solenoid.scaling;

import dev.solenoid.fault.InputException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Where this program's scripts are. */
final class Installation {
  private Installation() {}

  /** The folder of the start script, for those who cannot do without it. */
  static Path require(String users) {
    return root()
        .orElseThrow(
            () ->
                new InputException(
                    users
                        + " need the start script. Use the solenoid script, not a copy of the jar."));
  }

  /** The folder of the start script, unless the jar has been taken out of it. */
  static Optional<Path> root() {
    try {
      Path code =
          Path.of(Installation.class.getProtectionDomain().getCodeSource().getLocation().toURI());
      return Optional.of(code.resolve("../../..").normalize())
          .filter(root -> Files.isRegularFile(root.resolve("launch/fetch-mpj")));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }
}
