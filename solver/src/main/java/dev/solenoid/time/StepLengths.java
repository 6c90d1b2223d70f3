package dev.solenoid.time;

import dev.solenoid.model.Schedule;
import dev.solenoid.time.Breaks.Break;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where each step ends: for the tolerance, or else on the multiples of a fixed step; and
 * exactly at the {@link Breaks} of the data and at the end. Nothing but {@link #keep} is
 * collective.
 */
final class StepLengths {
  private static final double SAFETY = 0.8;

  /** Steps of order 3 are unstable if they keep growing by more than the golden ratio. */
  private static final double[] MOST_GROWTH = {0, 4, 2, 1.5};

  private static final double MOST_CUT = 0.01;

  /** After a break, order 1 starts with this share of the last step. */
  private static final double RESTART = 0.2;

  /** A step may be stretched by so much to reach a stop. */
  private static final double STRETCH = 1.05;

  /** A kink counts if its change of slope, over a step, exceeds so many tolerances. */
  private static final double KINK = 4;

  /**
   * For fixed steps: if that exceeds this share of the data's greatest change, or else this much.
   */
  private static final double FIXED_KINK = 0.1;

  private static final double SURE_KINK = 0.01;

  private final Schedule schedule;
  private final Breaks breaks;
  private final boolean hasMemory;
  private final double leastKink;
  private double proposed;

  /** The time from which the data have been smooth. */
  private double smoothFrom;

  private @Nullable Break ahead;

  /**
   * @param hasMemory whether the flow depends on its past
   */
  StepLengths(Schedule schedule, Breaks breaks, boolean hasMemory) {
    this.schedule = schedule;
    this.breaks = breaks;
    this.hasMemory = hasMemory;
    leastKink =
        schedule.hasFixedSteps()
            ? Math.min(
                SURE_KINK,
                Math.max(
                    Schedule.LEAST_TOLERANCE, FIXED_KINK * breaks.greatestChange(schedule.step())))
            : KINK * schedule.localError();
    proposed = schedule.firstStep() / RESTART;
  }

  /** The past is of no use from a time on. */
  void restart(Break reached) {
    smoothFrom = reached.time() + reached.gap();
    ahead = null;
    proposed =
        !schedule.hasFixedSteps()
            ? RESTART * proposed
            : hasMemory ? schedule.firstStep() : schedule.step();
  }

  /** The time at which so many equal steps end. */
  double target(double now, int count) {
    double longest = schedule.hasFixedSteps() ? schedule.step() : schedule.maxStep();
    double step = Math.min(proposed, longest);
    while (true) {
      double span = count * step;
      double stop = nextStop(now, span, schedule.hasFixedSteps() ? schedule.step() : step);
      double left = stop - now;
      double target =
          left <= Math.min(STRETCH * span, count * longest + breaks.gap())
              ? stop
              : now + Math.min(span, left / 2);
      if (schedule.hasFixedSteps()
          || target - now < shortest()
          || !breaks.hides(clearOf(now), target - margin(breakAt(target)))) {
        return target;
      }
      step = (target - now) / count / 2;
    }
  }

  private double nextStop(double now, double span, double step) {
    double stop = schedule.end();
    double reach = Math.min(ahead == null ? stop : ahead.time() - margin(ahead), now + 2 * span);
    ahead = breaks.first(clearOf(now), reach, leastKink, step).orElse(ahead);
    stop = ahead == null ? stop : ahead.time();
    if (schedule.hasFixedSteps()) {
      double grid = Schedule.multiple((long) ((now + breaks.gap()) / step) + 1, step);
      stop = grid < stop - breaks.gap() ? grid : stop;
    }
    return stop;
  }

  private double clearOf(double now) {
    return Math.max(now + breaks.gap(), smoothFrom);
  }

  private double margin(@Nullable Break at) {
    return Math.max(breaks.gap(), at == null ? 0 : at.gap());
  }

  /** The time whose data hold at some time within the steps since the last break. */
  double dataTime(double time) {
    Break at = breakAt(time);
    return Math.max(smoothFrom, at == null ? time : time - at.gap());
  }

  /** The break at which a step ends, if any. */
  @Nullable Break breakAt(double time) {
    return ahead != null && ahead.time() == time ? ahead : null;
  }

  /** Looks for a break at an earlier run's end, beyond which that could not see. */
  void extendFrom(double time) {
    double step = schedule.hasFixedSteps() ? schedule.step() : proposed;
    double reach = Math.min(Math.min(time, schedule.end() - time), 100 * breaks.gap());
    if (breakAt(time) == null) {
      breaks
          .first(time - reach, time + reach, leastKink, step)
          .ifPresent(found -> ahead = new Break(time, found.isJump() ? reach : 0));
    }
  }

  /**
   * Takes a step that stands.
   *
   * @param error its local error over what is allowed
   * @param strain its iterations over those beyond which a longer step gains nothing
   */
  void accept(double time, double step, int order, double error, double strain) {
    if (schedule.hasFixedSteps()) {
      proposed = hasMemory ? Math.min(2 * step, time - smoothFrom) : schedule.step();
      return;
    }
    double most = Math.min(MOST_GROWTH[order], Math.max(SAFETY, 1 / Math.sqrt(strain)));
    proposed = step * Math.min(most, factor(order, error));
  }

  /** Takes one that does not. Returns whether there is room for a shorter one. */
  boolean reject(double step, int order, double error) {
    proposed =
        step
            * (Double.isFinite(error)
                ? Math.max(MOST_CUT, Math.min(SAFETY, factor(order, error)))
                : 0.25);
    return proposed >= shortest();
  }

  double shortest() {
    return Schedule.SHORTEST * schedule.end() / 1000;
  }

  private static double factor(int order, double error) {
    return SAFETY * Math.pow(error, -1.0 / (order + 1));
  }

  void keep(Ledger ledger) {
    double[] stored =
        ledger.numbers(
            proposed,
            smoothFrom,
            ahead == null ? -1 : ahead.time(),
            ahead == null ? 0 : ahead.gap());
    proposed = stored[0];
    smoothFrom = stored[1];
    ahead = stored[2] < 0 ? null : new Break(stored[2], stored[3]);
  }
}
