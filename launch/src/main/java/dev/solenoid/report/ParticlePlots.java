package dev.solenoid.report;

import dev.solenoid.particles.Tracks;
import java.util.Arrays;
import java.util.List;

/**
 * For each set of particles, the share that has reached a boundary against the time. From an inlet,
 * that is the distribution of residence times.
 */
final class ParticlePlots {
  /**
   * The slowest would squeeze all others into a corner, so the axis ends where this share of the
   * ended ones have.
   */
  private static final double SHOWN = 0.95;

  private ParticlePlots() {}

  static void write(Markup page, List<Tracks> particles) {
    List<Tracks> ended =
        particles.stream()
            .filter(tracks -> Arrays.stream(tracks.times()).anyMatch(time -> time > 0))
            .toList();
    if (!ended.isEmpty()) {
      page.raw("<h2>Times of the particles</h2>\n<div class='pair'>");
      ended.forEach(tracks -> plot(page, tracks));
      page.raw("</div>\n");
    }
  }

  private static void plot(Markup page, Tracks tracks) {
    double[] times = tracks.times();
    double most = times[(int) (SHOWN * times.length)];
    double end = 1.1 * (most > 0 ? most : times[times.length - 1]);
    double[] shares = new double[(int) Charts.WIDTH];
    for (int i = 0, count = 0; i < shares.length; i++) {
      while (count < times.length && times[count] <= end * i / (shares.length - 1)) {
        count++;
      }
      shares[i] = (double) count / tracks.ends().size();
    }
    Scale scale = Scale.of(List.of(new double[] {0, 1}));
    scale.open(
        page,
        "Share of " + tracks.release().name() + " at a boundary",
        Tick.between(0, end, 7),
        "time");
    LinePlots.curve(page.raw("<path class='curve' d='"), shares, scale);
    page.raw("'/></g></svg></figure>\n");
  }
}
