package dev.solenoid.benchmark;

import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Element;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Single kernels on data in the cache, at the block sizes of orders 1 to 4 in 3D. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class KernelBenchmark {
  /** An interior facet has six neighbours, and a triangle of the matrix has half of them. */
  private static final int[] NEIGHBOURS = {0, 1, 2};

  @Param({"1", "2", "3", "4"})
  int order;

  private Element element;
  private CondensedCell cell;
  private DoublePanels doubleRow;
  private FloatPanels floatRow;
  private double[][] doubles;
  private float[][] floats;

  @Setup
  public void setUp() {
    element = new Element(3, Method.of(Scheme.MCS, order));
    for (int axis = 0; axis < 3; axis++) {
      element.geometry().corner(axis + 1)[axis] = 1;
    }
    cell = new CondensedCell(element);
    int size = element.layout().blockSize();
    doubleRow = DoublePanels.zeros(size, size, BlockPattern.ofTable(NEIGHBOURS, NEIGHBOURS.length));
    floatRow = FloatPanels.of(doubleRow);
    int length = element.layout().unknowns();
    doubles = new double[][] {Storage.doubles(length), Storage.doubles(length)};
    floats = new float[][] {Storage.floats(length), Storage.floats(length)};
  }

  @Benchmark
  public Dense condensedCell() {
    element.update(1);
    cell.update(doubles[0]);
    return cell.velocityBlock();
  }

  @Benchmark
  public float[] smootherRow() {
    Kernels.get().multiplyRow(floatRow, 0, 1, floats[0], false, floats[1]);
    return floats[1];
  }

  @Benchmark
  public double[] productRow() {
    Kernels.get().multiplyRowBothWays(doubleRow, 0, doubles[0], doubles[1], doubles[0], doubles[1]);
    return doubles[1];
  }
}
