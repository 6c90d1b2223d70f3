package dev.solenoid.cli;

import java.io.PrintStream;
import java.util.Locale;

/** One line of a terminal that fills as the residual falls, by equal steps per power of ten. */
final class ProgressBar {
  private static final int WIDTH = 24;
  private static final String ERASE_LINE = "\r\033[K";
  // A line that wrapped in a narrow window could not be erased.
  private static final String WRAP_OFF = "\033[?7l";
  private static final String WRAP_ON = "\033[?7h";

  private final PrintStream terminal;
  private final double tolerance;
  private boolean visible;

  ProgressBar(PrintStream terminal, double tolerance) {
    this.terminal = terminal;
    this.tolerance = tolerance;
  }

  boolean isVisible() {
    return visible;
  }

  void draw(int iteration, double relativeResidual) {
    terminal.print(ERASE_LINE + WRAP_OFF + text(iteration, relativeResidual) + WRAP_ON);
    terminal.flush();
    visible = true;
  }

  void erase() {
    if (visible) {
      terminal.print(ERASE_LINE);
      visible = false;
    }
  }

  String text(int iteration, double relativeResidual) {
    int percent = percent(relativeResidual);
    int filled = WIDTH * percent / 100;
    return String.format(
        Locale.ROOT,
        "solve    [%s%s] %3d%%  iteration %3d  residual %.2e",
        "#".repeat(filled),
        ".".repeat(WIDTH - filled),
        percent,
        iteration,
        relativeResidual);
  }

  private int percent(double relativeResidual) {
    if (relativeResidual <= tolerance) {
      return 100;
    }
    return relativeResidual < 1
        ? Math.min(99, (int) (100 * Math.log(relativeResidual) / Math.log(tolerance)))
        : 0;
  }
}
