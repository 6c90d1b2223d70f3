package dev.solenoid.study;

import dev.solenoid.measure.Figures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last flow of a study, and what is known of its errors.
 *
 * @param simulation the one that has its mesh
 * @param bars null if none were asked for, or their solve has failed
 * @param rounds null without a target
 * @param notes why there are no bars, or why the target was not reached
 */
public record Verdict(
    Simulation simulation,
    Study.Result result,
    @Nullable Bars bars,
    @Nullable Rounds rounds,
    List<String> notes) {
  /** Gives the flow's figures their bars, if there are any. Not collective. */
  public void bound(Figures figures) {
    if (bars != null) {
      bars.addTo(figures);
    }
  }
}
