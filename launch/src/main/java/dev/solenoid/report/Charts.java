package dev.solenoid.report;

import dev.solenoid.flow.Steps;
import dev.solenoid.results.Costs;
import java.util.List;
import java.util.Map;

/** The plots of the residual and of the time that each phase took. */
final class Charts {
  private static final double LEFT = 60;
  static final double TOP = 10;
  static final double WIDTH = 430;
  static final double HEIGHT = 200;
  private static final double BAR_PITCH = 36;
  private static final int LEAST_DECADE = -20;

  private Charts() {}

  static void convergence(Markup page, List<Double> history) {
    residuals(page, "Relative residual", "iteration", 0, history);
  }

  static void steps(Markup page, Steps steps) {
    residuals(page, "Nonlinear residual", "step", 1, steps.history());
  }

  private static void residuals(
      Markup page, String title, String unit, int first, List<Double> history) {
    double[] decades = new double[history.size()];
    int count = 0;
    int top = 0;
    int bottom = -1;
    for (; count < decades.length && Double.isFinite(history.get(count)); count++) {
      decades[count] = Math.max(LEAST_DECADE, Math.log10(history.get(count)));
      top = Math.max(top, (int) Math.ceil(decades[count] - 1e-9));
      bottom = Math.min(bottom, (int) Math.floor(decades[count]));
    }
    open(page, title, TOP + HEIGHT + 42);
    double perDecade = HEIGHT / (top - bottom);
    for (int decade = top; decade >= bottom; decade -= 1 + (top - bottom) / 10) {
      double y = (top - decade) * perDecade;
      page.line("grid", 0, y, WIDTH, y);
      page.label(-7, y + 4, "end", decade == 0 ? "1" : "1e" + decade);
    }
    int last = Math.max(1, count - 1);
    for (Tick tick : Tick.between(first, first + last, Math.min(last, 8))) {
      double x = tick.fraction() * WIDTH;
      page.line("axis", x, HEIGHT, x, HEIGHT + 4);
      page.label(x, HEIGHT + 17, "middle", tick.label());
    }
    page.line("axis", 0, HEIGHT, WIDTH, HEIGHT);
    page.label(WIDTH / 2, HEIGHT + 35, "middle", unit);
    page.raw("<polyline class='curve' points='");
    for (int i = 0; i < count; i++) {
      page.add("{},{} ", WIDTH * i / last, (top - decades[i]) * perDecade);
    }
    page.raw("'/></g></svg></figure>\n");
  }

  static void phases(Markup page, Costs costs) {
    double longest = Double.MIN_NORMAL;
    for (Costs.Phase phase : costs.phases().values()) {
      longest = Math.max(longest, phase.seconds());
    }
    open(page, "Time per phase", TOP + BAR_PITCH * costs.phases().size());
    double y = 0;
    for (Map.Entry<String, Costs.Phase> phase : costs.phases().entrySet()) {
      double seconds = phase.getValue().seconds();
      double length = Math.max(1, seconds / longest * (WIDTH - 60));
      page.label(-7, y + 16, "end", phase.getKey());
      page.add("<rect class='bar' y='{}' width='{}' height='24' rx='2'/>", y, length);
      page.label(length + 7, y + 16, "start", Markup.number(seconds, 3) + " s");
      y += BAR_PITCH;
    }
    page.raw("</g></svg><figcaption>Each on the slowest rank.</figcaption></figure>\n");
  }

  /** Starts a figure, with the origin at the top left of its plot. */
  static void open(Markup page, String title, double height) {
    page.add("<figure><h3>{}</h3>", title);
    page.add("<svg role='img' aria-label='{}' viewBox='0 0 510 {}'>", title, height);
    page.add("<g transform='translate({} {})'>", LEFT, TOP);
  }
}
