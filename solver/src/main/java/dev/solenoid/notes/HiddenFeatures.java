package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Vectors;
import dev.solenoid.problem.Enclosure;
import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Finds what lies between the samples of a formula, such as a thin layer or a small spot: a value
 * that is far from all those sampled on a cell or facet and on the others at its corners.
 *
 * <p>The formula's {@link Enclosure} rules out most simplices at once. The others are bisected,
 * always towards the half whose bounds reach farther, until a centre has such a value. So a finding
 * is certain, but a search may give up.
 */
final class HiddenFeatures {
  /** The search keeps this share of the height away from the sides. */
  private static final double MARGIN = 1e-8;

  /** Rounded coordinates may let what lies outside the mesh reach in by this share. */
  private static final double ROUNDED = 1e-4;

  private static final int DEEPEST = 90;
  private static final int MOST_BISECTIONS = 400;

  /** Bounds that are only too wide shrink with the box. Those of a true feature keep this share. */
  private static final double STEADY = 0.999;

  /** A value that is out by less than this share of the bounds' width is their round-off. */
  private static final double ROUND_OFF = 1e-12;

  private static final Interval CONSTANT = Interval.of(1);

  private final DistributedMesh mesh;
  private final Spokes spokes;

  // For each vertex, the greatest value and negated value of the simplices round it.
  private final double[] highs;
  private final double[] negatedLows;

  private final Int2ObjectMap<Interval> own = new Int2ObjectOpenHashMap<>();

  /** A part of the present simplex, with the weights and the places of its corners. */
  private record Fragment(double[][] weights, double[][] places, Interval bounds, int depth) {}

  HiddenFeatures(DistributedMesh mesh, Spokes spokes) {
    this.mesh = mesh;
    this.spokes = spokes;
    highs = new double[mesh.vertices().size()];
    Arrays.fill(highs, Double.NEGATIVE_INFINITY);
    negatedLows = highs.clone();
  }

  /** Takes the range of a simplex's samples. */
  void see(int simplex, double low, double high) {
    if (low < high) {
      own.put(simplex, new Interval(low, high));
    }
    for (int corner = 0; corner < spokes.count(); corner++) {
      int vertex = spokes.vertex(simplex, corner);
      highs[vertex] = Math.max(highs[vertex], high);
      negatedLows[vertex] = Math.max(negatedLows[vertex], -low);
    }
  }

  /**
   * Adds a finding for each simplex with such a value, once all have been seen. Collective.
   *
   * @param near takes the range of all samples nearby and that of the simplex's own, and gives the
   *     values that count as near. A jump between simplices must not widen them.
   */
  void search(
      int[] simplices,
      IntFunction<ScalarField> fieldOf,
      BinaryOperator<Interval> near,
      Findings findings) {
    mesh.vertices().maximiseEverywhere(highs);
    mesh.vertices().maximiseEverywhere(negatedLows);
    for (int simplex : simplices) {
      ScalarField field = fieldOf.apply(simplex);
      Enclosure enclosure = field.enclosure();
      Interval seen = seenRound(simplex);
      if (enclosure != null && seen.low() <= seen.high()) {
        spokes.moveTo(simplex);
        Interval usual = near.apply(seen, own.getOrDefault(simplex, CONSTANT));
        double[] weights = bisect(field, enclosure, usual, MARGIN);
        if (weights != null && comesFromOutside(field, weights, usual)) {
          weights = bisect(field, enclosure, usual, ROUNDED);
        }
        if (weights != null) {
          findings.add(1, spokes.place(weights));
        }
      }
    }
  }

  private Interval seenRound(int simplex) {
    double high = Double.NEGATIVE_INFINITY;
    double negatedLow = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < spokes.count(); corner++) {
      high = Math.max(high, highs[spokes.vertex(simplex, corner)]);
      negatedLow = Math.max(negatedLow, negatedLows[spokes.vertex(simplex, corner)]);
    }
    return new Interval(-negatedLow, high);
  }

  /** The corners' weights at a point whose value is not near, or null. */
  private double @Nullable [] bisect(
      ScalarField field, Enclosure enclosure, Interval near, double margin) {
    Fragment whole = whole(enclosure, margin);
    double noise = Double.isFinite(whole.bounds().width()) ? ROUND_OFF * whole.bounds().width() : 0;
    Deque<Fragment> open = new ArrayDeque<>(List.of(whole));
    for (int count = 0; count < MOST_BISECTIONS && !open.isEmpty(); count++) {
      Fragment fragment = open.pop();
      double reach = beyond(near, fragment.bounds());
      if (reach <= noise || fragment.depth() > DEEPEST) {
        continue;
      }
      List<Fragment> halves = halves(fragment, enclosure);
      // Both centres are tried at once, or the descent could follow a spot's rim and never enter
      // it.
      for (Fragment half : halves) {
        double[] weights = mean(half.weights());
        double value = field.at(spokes.place(weights));
        if (Double.isFinite(value) && beyond(near, Interval.of(value)) > noise) {
          return weights;
        }
      }
      int farther =
          beyond(near, halves.get(1).bounds()) > beyond(near, halves.get(0).bounds()) ? 1 : 0;
      if (beyond(near, halves.get(1 - farther).bounds()) >= STEADY * reach) {
        open.push(halves.get(1 - farther));
      }
      open.push(halves.get(farther));
    }
    return null;
  }

  /** Whether a point is hard by a side, beyond which the values stay far off: no thin layer. */
  private boolean comesFromOutside(ScalarField field, double[] weights, Interval near) {
    double middle = 1.0 / weights.length;
    double[] outside = Arrays.stream(weights).map(w -> w + 20 * ROUNDED * (w - middle)).toArray();
    return Interval.of(weights).low() < ROUNDED && !near.holds(field.at(spokes.place(outside)));
  }

  /** How far some values reach out of an interval; 0 if they stay in it. */
  private static double beyond(Interval near, Interval values) {
    return Math.max(
        values.low() < near.low() ? near.low() - values.low() : 0,
        values.high() > near.high() ? values.high() - near.high() : 0);
  }

  private Fragment whole(Enclosure enclosure, double margin) {
    double[][] weights = new double[spokes.count()][spokes.count()];
    for (int corner = 0; corner < weights.length; corner++) {
      Arrays.fill(weights[corner], margin);
      weights[corner][corner] = 1 - (weights.length - 1) * margin;
    }
    return fragment(
        weights, Arrays.stream(weights).map(spokes::place).toArray(double[][]::new), enclosure, 0);
  }

  /** Cuts the longest edge. */
  private List<Fragment> halves(Fragment fragment, Enclosure enclosure) {
    double[][] places = fragment.places();
    int[] ends = {0, 1};
    for (int first = 0; first < places.length; first++) {
      for (int second = first + 1; second < places.length; second++) {
        if (squaredDistance(places[first], places[second])
            > squaredDistance(places[ends[0]], places[ends[1]])) {
          ends = new int[] {first, second};
        }
      }
    }
    double[] middle = mean(fragment.weights()[ends[0]], fragment.weights()[ends[1]]);
    List<Fragment> halves = new ArrayList<>();
    for (int end : ends) {
      double[][] weights = fragment.weights().clone();
      double[][] corners = places.clone();
      weights[end] = middle;
      corners[end] = spokes.place(middle);
      halves.add(fragment(weights, corners, enclosure, fragment.depth() + 1));
    }
    return halves;
  }

  private static Fragment fragment(
      double[][] weights, double[][] places, Enclosure enclosure, int depth) {
    Interval[] box = new Interval[3];
    double[] coordinates = new double[places.length];
    for (int axis = 0; axis < box.length; axis++) {
      for (int corner = 0; corner < places.length; corner++) {
        coordinates[corner] = places[corner][axis];
      }
      box[axis] = Interval.of(coordinates);
    }
    return new Fragment(weights, places, enclosure.over(box), depth);
  }

  private static double[] mean(double[]... rows) {
    double[] mean = new double[rows[0].length];
    for (double[] row : rows) {
      Arrays.setAll(mean, i -> mean[i] + row[i] / rows.length);
    }
    return mean;
  }

  private static double squaredDistance(double[] from, double[] to) {
    double[] step = {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    return Vectors.dot(step, step);
  }
}
