package dev.solenoid.benchmark;

import dev.solenoid.element.CellForm;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Scheme;
import dev.solenoid.element.ViscousTerm;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import java.util.Arrays;
import java.util.List;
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

  private CellForm form;
  private CondensedCell cell;
  private Panels row;
  private double[][] doubles;
  private WorkVector[] floats;

  @Setup
  public void setUp() {
    Method method = Method.of(Scheme.MCS, order);
    Element element = new Element(ReferenceElement.of(Layout.of(3, method)));
    for (int axis = 0; axis < 3; axis++) {
      element.geometry().corner(axis + 1)[axis] = 1;
    }
    form = new CellForm(element, List.of(new ViscousTerm(element, method, new double[] {1})));
    cell = new CondensedCell(form);
    int size = element.layout().blockSize();
    row =
        new Panels(
            Precision.DOUBLE, size, size, BlockPattern.ofTable(NEIGHBOURS, NEIGHBOURS.length));
    int length = element.layout().unknowns();
    doubles = new double[][] {Storage.doubles(length), Storage.doubles(length)};
    floats = new WorkVector[4];
    Arrays.setAll(floats, k -> WorkVector.zeros(Precision.SINGLE, length));
  }

  @Benchmark
  public Dense condensedCell() {
    form.moveTo(0);
    cell.update();
    return cell.velocityBlock();
  }

  @Benchmark
  public WorkVector smootherRow() {
    row.relaxRow(0, false, 1, floats[0], floats[1], floats[2], floats[3]);
    return floats[1];
  }

  @Benchmark
  public double[] productRow() {
    row.addBothProducts(doubles[0], doubles[1], doubles[0], doubles[1]);
    return doubles[1];
  }
}
