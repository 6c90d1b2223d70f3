package dev.solenoid.krylov;

import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;

/**
 * Estimates the ends of a normalized symmetric matrix's spectrum from inside, by the eigenvalues of
 * {@code V' A V} on a Krylov space {@code V} (Lanczos, 1950). The unit diagonal puts 1 between the
 * ends.
 */
public final class Lanczos {
  private static final double EXHAUSTED = 1e-8;
  private static final int MOST_SWEEPS = 1000;

  private final Operator matrix;
  private final DoubleUnaryOperator total;
  private final DoubleArrayList diagonal = new DoubleArrayList();
  private final DoubleArrayList beside = new DoubleArrayList();
  private final int size;
  private final double[] previous;
  private final double[] current;
  private final double[] next;

  /** Starts from a fixed pseudo-random vector. */
  public Lanczos(Operator matrix, IndexMap blocks, int blockSize) {
    this(matrix, blocks, blockSize, blocks.communicator()::sum);
  }

  /** The same for the rows and columns that this rank owns. Nothing is then collective. */
  public static Lanczos onOwned(SymmetricMatrix matrix) {
    return new Lanczos(
        matrix::applyOwned, matrix.map(), matrix.blockSize(), DoubleUnaryOperator.identity());
  }

  private Lanczos(Operator matrix, IndexMap blocks, int blockSize, DoubleUnaryOperator total) {
    this.matrix = matrix;
    this.total = total;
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
    return total.applyAsDouble(Kernels.get().dot(x, 0, y, 0, size));
  }

  public double largest() {
    return Math.max(1, eigenvalues().max().orElseThrow());
  }

  public double smallest() {
    return Math.min(1, eigenvalues().min().orElseThrow());
  }

  /** The eigenvalues of the tridiagonal matrix; an empty one counts as the identity. */
  private DoubleStream eigenvalues() {
    int steps = diagonal.size();
    if (steps < 2) {
      return DoubleStream.of(steps == 0 ? 1 : diagonal.getDouble(0));
    }
    SymmetricQrAlgorithm_DDRM qr = new SymmetricQrAlgorithm_DDRM();
    qr.setMaxIterations(MOST_SWEEPS);
    if (!qr.process(steps, diagonal.toDoubleArray(), beside.subList(1, steps).toDoubleArray())) {
      return DoubleStream.of(Double.NaN);
    }
    return IntStream.range(0, steps).mapToDouble(qr::getEigenvalue);
  }
}
