package dev.solenoid.krylov;

import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;

/** Estimates the ends of a normalized symmetric matrix's spectrum, from inside. */
public final class Lanczos {
  private static final double EXHAUSTED = 1e-8;

  private final Operator matrix;
  private final Communicator communicator;
  private final DoubleArrayList diagonal = new DoubleArrayList();
  private final DoubleArrayList beside = new DoubleArrayList();
  private final int size;
  private final double[] previous;
  private final double[] current;
  private final double[] next;

  /** Starts from a fixed pseudo-random vector. */
  public Lanczos(Operator matrix, IndexMap blocks, int blockSize) {
    this.matrix = matrix;
    communicator = blocks.communicator();
    size = blocks.ownedCount() * blockSize;
    previous = Storage.doubles(size);
    current = previous.clone();
    next = previous.clone();
    long first = blocks.firstGlobal() * blockSize;
    Arrays.setAll(next, i -> i < size ? HashCommon.murmurHash3(first + i + 1) * 0x1p-63 : 0);
  }

  /** Takes more steps, or fewer if the space runs out. Collective. */
  public Lanczos advance(int steps) {
    int n = size;
    for (int step = 0; step < steps; step++) {
      double length = Math.sqrt(dot(next, next));
      if (!(length > EXHAUSTED)) {
        break;
      }
      System.arraycopy(current, 0, previous, 0, n);
      Arrays.fill(current, 0);
      Kernels.get().addScaled(1 / length, next, 0, current, 0, n);
      matrix.apply(WorkVector.of(current), WorkVector.of(next));
      double back = diagonal.isEmpty() ? 0 : length;
      double own = dot(current, next);
      beside.add(back);
      diagonal.add(own);
      Kernels.get().addScaled(-own, current, 0, next, 0, n);
      Kernels.get().addScaled(-back, previous, 0, next, 0, n);
    }
    return this;
  }

  private double dot(double[] x, double[] y) {
    return communicator.sum(Kernels.get().dot(x, 0, y, 0, size));
  }

  public double largest() {
    return end(1);
  }

  public double smallest() {
    return -end(-1);
  }

  /** The top eigenvalue of the signed tridiagonal matrix; a unit diagonal bounds it from below. */
  private double end(double sign) {
    double low = sign;
    double high = 1;
    for (int i = 0; i < diagonal.size(); i++) {
      high += Math.abs(diagonal.getDouble(i)) + beside.getDouble(i);
    }
    for (int halving = 0; halving < 60; halving++) {
      double shift = (low + high) / 2;
      double pivot = 1;
      for (int i = 0; i < diagonal.size() && pivot > 0; i++) {
        double link = beside.getDouble(i);
        pivot = shift - sign * diagonal.getDouble(i) - link * link / pivot;
      }
      if (pivot > 0) {
        high = shift;
      } else {
        low = shift;
      }
    }
    return high;
  }
}
