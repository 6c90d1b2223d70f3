package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Searches cells or facets for integrated data that jump inside them, or that change too fast for
 * them. Both are measured against the range of the data, so a large constant hides nothing.
 */
final class DataScan {
  /**
   * The simplices with a jump, and those others on which the data change too fast.
   *
   * @param hidden those with {@link HiddenFeatures}; they are sought only if nothing jumps
   */
  record Result(
      Optional<Findings.Total> jumps,
      Optional<Findings.Total> ripples,
      Optional<Findings.Total> hidden) {}

  /** The round-off in a roughness, over the size of the values. */
  private static final double ROUND_OFF = 1e-13;

  // Shares of the range: the roughness worth a closer look, and the losses worth a note.
  private static final double ROUGH = 1e-4;
  static final double LOST_MEAN = 0.01;
  static final double LOST_SHAPE = 0.1;

  /** A mean that is this exact is a polynomial's, which the method integrates without error. */
  private static final double EXACT_MEAN = 1e-10;

  // A hidden value counts if it is out by these multiples of the spread in its simplex, of the
  // range, and of the values' size.
  private static final double OF_SPREAD = 3;
  private static final double OF_RANGE = 0.5;
  private static final double OF_SIZE = 1e-9;

  private final DistributedMesh mesh;
  private final Spokes spokes;
  private final Transect transect;
  private final LineFit fit;

  DataScan(DistributedMesh mesh, Spokes spokes, LineFit fit) {
    this.mesh = mesh;
    this.spokes = spokes;
    this.fit = fit;
    transect = new Transect(spokes);
  }

  /**
   * Collective.
   *
   * @param leastJump the share of the range below which a jump does not matter
   */
  Result search(int[] simplices, List<ScalarField> components, double leastJump) {
    List<ScalarField> varying =
        components.stream()
            .filter(field -> !field.isConstant())
            .map(ScalarField::unchecked)
            .toList();
    if (varying.isEmpty()) {
      return new Result(Optional.empty(), Optional.empty(), Optional.empty());
    }
    double wholeRange = range(simplices, varying);
    Findings jumps = new Findings();
    Findings ripples = new Findings();
    List<HiddenFeatures> searches =
        varying.stream().map(field -> new HiddenFeatures(mesh, spokes)).toList();
    for (int simplex : simplices) {
      spokes.moveTo(simplex);
      double jump = 0;
      double ripple = 0;
      for (int x = 0; x < varying.size(); x++) {
        if (transect.sample(varying.get(x))) {
          searches.get(x).see(simplex, transect.least(), transect.greatest());
          double range = Math.max(wholeRange, transect.greatest() - transect.least());
          double roundOff = ROUND_OFF * Math.max(transect.greatest(), -transect.least());
          jump = Math.max(jump, transect.jump(leastJump * range + roundOff));
          ripple = Math.max(ripple, jump > 0 ? 0 : ripple(range, roundOff));
        }
      }
      if (jump > 0) {
        jumps.add(jump, spokes.centre());
      } else if (ripple > 0) {
        ripples.add(ripple, spokes.centre());
      }
    }
    Optional<Findings.Total> allJumps = jumps.total(mesh);
    Findings hidden = new Findings();
    for (int x = 0; x < varying.size() && allJumps.isEmpty(); x++) {
      ScalarField field = varying.get(x);
      searches
          .get(x)
          .search(simplices, simplex -> field, (seen, own) -> near(seen, own, wholeRange), hidden);
    }
    return new Result(allJumps, ripples.total(mesh), hidden.total(mesh));
  }

  private static Interval near(Interval seen, Interval own, double range) {
    double slack = OF_SPREAD * own.width() + OF_RANGE * range + OF_SIZE * seen.abs().high();
    return new Interval(seen.low() - slack, seen.high() + slack);
  }

  /** What the method loses along the whole median of the present spoke, or 0 if that is little. */
  private double ripple(double range, double roundOff) {
    if (transect.roughness() <= ROUGH * range + roundOff) {
      return 0;
    }
    LineFit.Loss loss = transect.alongMedian(fit);
    boolean lost =
        loss.ofMean() > LOST_MEAN * range
            || (loss.ofShape() > LOST_SHAPE * range
                && loss.ofMean() > EXACT_MEAN * range + roundOff);
    return lost && !transect.isNoise() ? loss.ofShape() : 0;
  }

  /** The widest range of a component over the centres. Collective. */
  private double range(int[] simplices, List<ScalarField> components) {
    double[] reach = new double[2 * components.size()];
    Arrays.fill(reach, Double.NEGATIVE_INFINITY);
    for (int simplex : simplices) {
      spokes.moveTo(simplex);
      for (int x = 0; x < components.size(); x++) {
        double value = components.get(x).at(spokes.centre());
        if (Double.isFinite(value)) {
          reach[2 * x] = Math.max(reach[2 * x], value);
          reach[2 * x + 1] = Math.max(reach[2 * x + 1], -value);
        }
      }
    }
    mesh.communicator().allReduce(reach, reach.length, Reduction.MAX);
    double range = 0;
    for (int x = 0; x < components.size(); x++) {
      range = Math.max(range, reach[2 * x] + reach[2 * x + 1]);
    }
    return range;
  }
}
