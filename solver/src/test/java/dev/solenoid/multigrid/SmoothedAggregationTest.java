package dev.solenoid.multigrid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.multigrid.LinearModel.Form;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.parallel.Traffic;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SmoothedAggregationTest {
  private static final Predicate<double[]> ONE_FACE = x -> x[0] == 0;

  /** The default levels under a symmetric cycle, which is the sharper test of them in CG. */
  private static final AmgOptions TWO_SIDED =
      new AmgOptions(
          L1Smoother.sweeps(2),
          AmgOptions.DEFAULT.strengthThreshold(),
          AmgOptions.DEFAULT.coarsestUnknowns(),
          AmgOptions.DEFAULT.nodesPerRank());

  /** Several levels even on a small mesh. */
  private static final AmgOptions DEEP = new AmgOptions(L1Smoother.sweeps(2), 0.03, 20, 30);

  private record Run(KrylovResult convergence, Hierarchy hierarchy) {
    int iterations() {
      assertTrue(convergence.converged(), convergence.stop() + " with " + hierarchy.describe());
      return convergence.iterations();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "ELASTICITY"})
  void iterationsStayFlatOverSixtyFourTimesTheCells(Form form) {
    Run small = solve(1, cube(8), mesh -> clamped(mesh, form), TWO_SIDED);
    Run large = solve(1, cube(32), mesh -> clamped(mesh, form), TWO_SIDED);
    assertTrue(small.hierarchy.levels() >= 2);
    assertTrue(large.hierarchy.levels() >= 3);
    assertTrue(large.hierarchy.complexity() < 2.2, large.hierarchy.describe());
    assertAtMost(12, small);
    assertAtMost(small.iterations() + 3, large);
  }

  @ParameterizedTest
  @EnumSource
  void iterationsStayFlatFromOneToSixteenRanks(Form form) {
    Run serial = solve(1, cube(14), mesh -> clamped(mesh, form), TWO_SIDED);
    assertAtMost(12, serial);
    for (int ranks : new int[] {3, 16}) {
      Run parallel = solve(ranks, cube(14), mesh -> clamped(mesh, form), TWO_SIDED);
      assertAtMost(serial.iterations() + 3, parallel);
      assertTrue(parallel.hierarchy.complexity() < 1.2 * serial.hierarchy.complexity());
      List<Hierarchy.Level> levels = parallel.hierarchy.sizes();
      assertEquals(ranks, levels.get(0).ranks());
      assertTrue(levels.get(1).ranks() <= 2, levels::toString);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 100})
  void halfTheSweepsOnOneSideNeedAboutTwiceTheIterations(int ranks) {
    Run twoSided = solve(ranks, cube(8), mesh -> clamped(mesh, Form.ELASTICITY), TWO_SIDED);
    assertAtMost(16, twoSided);
    assertAtMost(
        2 * twoSided.iterations() + 2,
        solve(ranks, cube(8), mesh -> clamped(mesh, Form.ELASTICITY), AmgOptions.DEFAULT));
  }

  @ParameterizedTest
  @EnumSource
  void solvesInTwoDimensions(Form form) {
    Mesh square = BoxMesh.of(new int[] {60, 60}, new double[] {1, 1});
    assertAtMost(13, solve(3, square, mesh -> clamped(mesh, form), DEEP));
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "ELASTICITY"})
  void copesWithJumpsAndWithManyDecades(Form form) {
    List<ToDoubleFunction<double[]>> coefficients =
        List.of(
            x -> inBall(x) ? 1e3 : 1,
            x -> inBall(x) ? 1e-6 : 1,
            x -> x[0] + 0.3 * x[1] < 0.6 ? 1e6 : 1,
            x -> Math.pow(10, -12 * x[0]));
    for (ToDoubleFunction<double[]> coefficient : coefficients) {
      assertAtMost(
          18, solve(2, cube(12), mesh -> LinearModel.of(mesh, form, coefficient, ONE_FACE), DEEP));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "VECTOR_POISSON"})
  void copesWithFlatCellsWithoutFillingUp(Form form) {
    Mesh slab = BoxMesh.of(new int[] {14, 14, 10}, new double[] {1, 1, 0.002});
    Run run = solve(3, slab, mesh -> clamped(mesh, form), DEEP);
    assertAtMost(16, run);
    assertTrue(run.hierarchy.complexity() < 3, run.hierarchy.describe());
  }

  @Test
  void doesNotDependOnUnitsOrOnTheOrigin() {
    Run plain = solve(2, cube(9), mesh -> clamped(mesh, Form.ELASTICITY), DEEP);
    Run tiny = solve(2, cube(9).scaled(1e-12), mesh -> clamped(mesh, Form.ELASTICITY), DEEP);
    Run far = solve(2, cube(9), mesh -> movedFarAway(clamped(mesh, Form.ELASTICITY)), DEEP);
    assertAtMost(plain.iterations() + 1, tiny);
    assertAtMost(plain.iterations() + 1, far);
  }

  @Test
  void toleratesDependentNearNullVectors() {
    Function<DistributedMesh, LinearModel> repeated =
        mesh -> {
          LinearModel model = clamped(mesh, Form.POISSON);
          double[] constant = model.nearNull()[0];
          double[][] vectors = {new double[constant.length], constant, constant};
          return new LinearModel(model.matrix(), vectors, model.positions());
        };
    assertAtMost(10, solve(3, cube(9), repeated, DEEP));
  }

  @ParameterizedTest
  @EnumSource(names = {"POISSON", "ELASTICITY"})
  void solvesAFloatingBodyWithABalancedLoad(Form form) {
    // The last options coarsen until one aggregate covers the whole body.
    for (AmgOptions options :
        List.of(TWO_SIDED, new AmgOptions(L1Smoother.sweeps(2), 0.03, 1, 30))) {
      Function<DistributedMesh, Run> run =
          mesh -> {
            LinearModel model = LinearModel.of(mesh, form, x -> 1, x -> false);
            double[] load = Storage.doubles(model.unknowns());
            model.matrix().apply(WorkVector.of(model.randomVector(1)), WorkVector.of(load));
            Hierarchy hierarchy = model.hierarchy(options);
            return new Run(model.solve(hierarchy, load), hierarchy);
          };
      assertAtMost(12, onRanks(2, cube(8), run).get(0));
    }
  }

  @Test
  void aSmallMatrixIsSolvedDirectlyEvenWithEmptyRanks() {
    Run run = solve(9, cube(1), mesh -> clamped(mesh, Form.ELASTICITY), TWO_SIDED);
    assertEquals(1, run.hierarchy.levels());
    assertAtMost(2, run);
  }

  @Test
  void fixedNodesDoNotCountAndMayFillWholeRanks() {
    Run most =
        solve(
            12, cube(10), m -> LinearModel.of(m, Form.ELASTICITY, x -> 1, x -> x[0] < 0.65), DEEP);
    assertEquals(3 * 4 * 11 * 11, most.hierarchy.sizes().get(0).unknowns());
    assertTrue(most.hierarchy.sizes().get(0).ranks() < 12);
    assertAtMost(12, most);

    Run all = solve(3, cube(4), m -> LinearModel.of(m, Form.POISSON, x -> 1, x -> true), DEEP);
    assertEquals(1, all.hierarchy.levels());
    assertAtMost(2, all);
  }

  @Test
  void smoothsAloneWhenNoCouplingIsStrong() {
    AmgOptions options = new AmgOptions(L1Smoother.sweeps(2), 0.99, 20, 30);
    Run run = solve(2, cube(4), mesh -> clamped(mesh, Form.POISSON), options);
    assertEquals(0, run.hierarchy.sizes().get(1).unknowns());
    assertAtMost(30, run);
  }

  @Test
  void repeatsBitForBit() {
    Run first = solve(5, cube(8), mesh -> clamped(mesh, Form.ELASTICITY), DEEP);
    Run second = solve(5, cube(8), mesh -> clamped(mesh, Form.ELASTICITY), DEEP);
    assertEquals(first.convergence, second.convergence);
  }

  @Test
  void theTwoSidedCycleIsSymmetricAndMakesNoReduction() {
    onRanks(
        4,
        cube(9),
        mesh -> {
          Communicator communicator = mesh.communicator();
          LinearModel model = clamped(mesh, Form.ELASTICITY);
          Hierarchy hierarchy = model.hierarchy(DEEP);
          double[] u = model.randomVector(1);
          double[] v = model.randomVector(2);
          Traffic before = communicator.traffic();
          double[] forms = {form(hierarchy, u, v), form(hierarchy, v, u), form(hierarchy, u, u)};
          assertEquals(before.reductions(), communicator.traffic().reductions());
          Arrays.setAll(forms, i -> communicator.sum(forms[i]));
          assertTrue(forms[2] > 0);
          assertEquals(forms[0], forms[1], 1e-5 * forms[2]);
          return true;
        });
  }

  @Test
  void theBusiestRanksMessagesLevelOff() {
    long few = mostMessagesPerCycle(8);
    long many = mostMessagesPerCycle(32);
    assertTrue(many < 2 * few, few + " messages on 8 ranks, " + many + " on 32");
  }

  /** A strip that grows with the ranks, under a V-cycle. */
  private static long mostMessagesPerCycle(int ranks) {
    Mesh strip = BoxMesh.of(new int[] {12 * ranks, 12}, new double[] {ranks, 1});
    Function<DistributedMesh, Long> count =
        mesh -> {
          LinearModel model = clamped(mesh, Form.POISSON);
          Hierarchy hierarchy = model.hierarchy(new AmgOptions(L1Smoother.sweeps(2), 0.03, 20, 60));
          Communicator communicator = mesh.communicator();
          long before = communicator.traffic().messages();
          hierarchy.apply(model.newVector(), model.newVector());
          return communicator.max(communicator.traffic().messages() - before);
        };
    return onRanks(ranks, strip, count).get(0);
  }

  @Test
  void poolsKeepTheNumberingAndBoundTheFanIn() {
    assertArrayEquals(
        new long[] {300, 0, 250}, Aggregates.pool(new long[] {300, 0, 250}, new long[3], 200));
    assertArrayEquals(
        new long[] {0, 0, 0, 90},
        Aggregates.pool(new long[] {30, 0, 40, 20}, new long[] {9, 0, 12, 7}, 200));
    long[] few = new long[256];
    Arrays.fill(few, 3);
    long[] owned = Aggregates.pool(few, new long[few.length], 200);
    assertEquals(3 * 256, Arrays.stream(owned).sum());
    assertEquals(16, Arrays.stream(owned).filter(count -> count > 0).count());
  }

  private static double form(Hierarchy hierarchy, double[] u, double[] v) {
    int size = u.length - Storage.PADDING;
    WorkVector b = WorkVector.zeros(Precision.SINGLE, size);
    WorkVector x = WorkVector.zeros(Precision.SINGLE, size);
    b.copyFrom(WorkVector.of(u), size);
    hierarchy.apply(b, x);
    return x.dot(v, 0, size);
  }

  /** Rotations about a distant point are those about the origin plus large translations. */
  private static LinearModel movedFarAway(LinearModel model) {
    double[][] motions = model.nearNull();
    for (int axis = 0; axis < 3; axis++) {
      for (int i = 0; i < model.unknowns(); i++) {
        motions[3 + axis][i] += 1e8 * (motions[axis][i] - motions[(axis + 1) % 3][i]);
      }
    }
    return model;
  }

  private static boolean inBall(double[] x) {
    return Arrays.stream(x).map(t -> (t - 0.5) * (t - 0.5)).sum() < 0.09;
  }

  private static Mesh cube(int cells) {
    return BoxMesh.of(new int[] {cells, cells, cells}, new double[] {1, 1, 1});
  }

  private static LinearModel clamped(DistributedMesh mesh, Form form) {
    return LinearModel.of(mesh, form, x -> 1, ONE_FACE);
  }

  private static Run solve(
      int ranks, Mesh whole, Function<DistributedMesh, LinearModel> assemble, AmgOptions options) {
    Function<DistributedMesh, Run> run =
        mesh -> {
          LinearModel model = assemble.apply(mesh);
          Hierarchy hierarchy = model.hierarchy(options);
          return new Run(model.solve(hierarchy, model.randomVector(1)), hierarchy);
        };
    return onRanks(ranks, whole, run).get(0);
  }

  private static <T> List<T> onRanks(int ranks, Mesh whole, Function<DistributedMesh, T> body) {
    return ThreadRanks.run(
        ranks, c -> body.apply(Distributor.distribute(c, c.rank() == 0 ? whole : null, 0)));
  }

  private static void assertAtMost(int bound, Run run) {
    assertTrue(
        run.iterations() <= bound,
        run.iterations() + " iterations, over " + bound + ", with " + run.hierarchy.describe());
  }
}
