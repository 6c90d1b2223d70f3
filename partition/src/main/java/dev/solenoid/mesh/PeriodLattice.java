package dev.solenoid.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The translations of a periodic mesh, as whole multiples of the shortest independent ones. */
public final class PeriodLattice {
  /** A translation that is this near to a sum of others, beside its length, is that sum. */
  private static final double DEPENDENT = 1e-3;

  private final List<double[]> basis = new ArrayList<>();

  /** The basis, made orthogonal in its order. */
  private final List<double[]> orthogonal = new ArrayList<>();

  /** Takes vectors of three entries. */
  public PeriodLattice(List<double[]> translations) {
    for (double[] translation :
        translations.stream().sorted(Comparator.comparingDouble(Triples::length)).toList()) {
      double[] rest = across(translation);
      if (Triples.length(rest) > DEPENDENT * Triples.length(translation)) {
        basis.add(translation);
        orthogonal.add(rest);
      }
    }
  }

  /** The number of independent translations. */
  public int rank() {
    return basis.size();
  }

  /** The length, area or volume that they span. */
  public double measure() {
    return orthogonal.stream().mapToDouble(Triples::length).reduce(1, (a, b) -> a * b);
  }

  /** The part of a vector that is at right angles to all translations. */
  public double[] across(double[] vector) {
    double[] rest = vector.clone();
    for (double[] axis : orthogonal) {
      double share = Triples.dot(rest, axis) / Triples.dot(axis, axis);
      Arrays.setAll(rest, x -> rest[x] - share * axis[x]);
    }
    return rest;
  }

  /** The exact sum of basis vectors that a translation stands for, or else the translation. */
  double[] exact(double[] translation) {
    double[] sum = new double[3];
    double[] rest = translation.clone();
    for (int i = rank() - 1; i >= 0; i--) {
      double[] axis = orthogonal.get(i);
      double[] step = basis.get(i);
      double count = Math.rint(Triples.dot(rest, axis) / Triples.dot(axis, axis));
      Arrays.setAll(sum, x -> sum[x] + count * step[x]);
      Arrays.setAll(rest, x -> translation[x] - sum[x]);
    }
    return Triples.length(rest) <= DEPENDENT * Triples.length(translation) ? sum : translation;
  }
}
