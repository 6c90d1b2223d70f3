package dev.solenoid.precondition;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.assembly.FullSystem;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.measure.ErrorNorms;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.multigrid.Smoother;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.precondition.PreconditionerOptions.Auxiliary;
import dev.solenoid.precondition.PreconditionerOptions.Combine;
import dev.solenoid.precondition.PreconditionerOptions.Pressure;
import dev.solenoid.precondition.PreconditionerOptions.Saddle;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.study.Flows;
import dev.solenoid.verify.ManufacturedFlow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VariantsTest {
  @ParameterizedTest
  @CsvSource({"2, 3, 3", "3, 2, 2", "3, 1, 2"})
  void everyCombinationFindsTheSameFlow(int d, int order, int ranks) {
    ManufacturedFlow flow = new ManufacturedFlow(d, Scheme.MCS, 1, true);
    Mesh mesh = Flows.shuffledBox(d, 6 - d, new Random(d));
    double first = 0;
    for (int bits = 0; bits < 32; bits++) {
      PreconditionerOptions options =
          new PreconditionerOptions(
              Saddle.values()[bits & 1],
              Pressure.values()[bits >> 1 & 1],
              Auxiliary.values()[bits >> 2 & 1],
              true,
              Combine.values()[bits >> 3 & 1],
              1 + bits % 3,
              bits < 16);
      double error =
          Flows.solve(
              bits % 5 == 0 ? 1 : ranks,
              mesh,
              flow::on,
              Method.of(Scheme.MCS, order),
              new SolverOptions(1e-10, 1000, 1000, options),
              solution -> ErrorNorms.of(solution, flow.exact()).get("gradient"));
      first = bits == 0 ? error : first;
      assertEquals(1, error / first, 1e-6, options::toString);
    }
  }

  /** The full system's smoother never forms its blocks; this test does. */
  @Test
  void theFullSmootherIsGaussSeidelOnOverlappingBlocks() {
    Mesh whole = Flows.shuffledBox(2, 2, new Random(1));
    ThreadRanks.run(
        1,
        c -> {
          var problem =
              new ManufacturedFlow(2, Scheme.MCS, 1, true).on(Distributor.distribute(c, whole, 0));
          Discretisation discrete = Discretisation.of(problem, Method.of(Scheme.MCS, 3));
          FullSystem system = new FullSystem(discrete.spaces());
          system.assemble(discrete.physics(), (cell, shape, matrices) -> {});
          compareSweeps(system);
          return 0;
        });
  }

  private static void compareSweeps(FullSystem system) {
    int n = system.unknowns();
    WorkVector b = WorkVector.zeros(Precision.SINGLE, n);
    WorkVector x = WorkVector.zeros(Precision.SINGLE, n);
    Random random = new Random(2);
    List<int[]> blocks = blocks(system);
    blocks.forEach(block -> IntStream.of(block).forEach(i -> b.set(i, random.nextGaussian())));
    Smoother smoother = L1Smoother.sweeps(1).on(system.condensed().velocity(), Precision.SINGLE);
    Operator sweeps =
        (load, result) -> {
          smoother.forward(load, result);
          smoother.backward(load, result);
        };
    Operator cycle =
        OverlappingCycle.multiplicative(
            sweeps, system.condensed().velocityUnknowns(), system.bubbleUnknowns());
    new FullPreconditioner(
            system, Saddle.TRIANGULAR, cycle, (defect, pressure) -> {}, Precision.SINGLE)
        .apply(b, x);

    double[] expected = Storage.doubles(n);
    for (int visit = 0; visit < 2 * blocks.size(); visit++) {
      relax(system, blocks.get(Math.min(visit, 2 * blocks.size() - 1 - visit)), b, expected);
    }
    assertTrue(blocks.size() > 8);
    for (int i = 0; i < n; i++) {
      assertEquals(expected[i], x.get(i), 1e-4 * (1 + Math.abs(expected[i])));
    }
  }

  private static List<int[]> blocks(FullSystem system) {
    var pattern =
        system
            .facetCoupling()
            .pattern()
            .transposed(system.condensed().spaces().mesh().facets().size());
    int size = system.facetCoupling().blockWidth();
    int bubbles = system.facetCoupling().height();
    List<int[]> blocks = new ArrayList<>();
    for (int facet = 0; facet < pattern.rows(); facet++) {
      IntStream block = IntStream.range(facet * size, (facet + 1) * size);
      for (int k = pattern.rowStart()[facet]; k < pattern.rowStart()[facet + 1]; k++) {
        int first = system.condensed().unknowns() + pattern.column()[k] * bubbles;
        block = IntStream.concat(block, IntStream.range(first, first + bubbles));
      }
      if (pattern.length(facet) > 0) {
        blocks.add(block.toArray());
      }
    }
    return blocks;
  }

  private static void relax(FullSystem system, int[] block, WorkVector b, double[] x) {
    double[] product = Storage.doubles(system.unknowns());
    DMatrixRMaj matrix = new DMatrixRMaj(block.length, block.length);
    DMatrixRMaj residual = new DMatrixRMaj(block.length, 1);
    for (int j = 0; j < block.length; j++) {
      double[] unit = Storage.doubles(system.unknowns());
      unit[block[j]] = 1;
      system.apply(WorkVector.of(unit), WorkVector.of(product));
      for (int i = 0; i < block.length; i++) {
        matrix.set(i, j, product[block[i]]);
      }
    }
    system.apply(WorkVector.of(x), WorkVector.of(product));
    for (int i = 0; i < block.length; i++) {
      residual.set(i, b.get(block[i]) - product[block[i]]);
    }
    DMatrixRMaj change = new DMatrixRMaj(block.length, 1);
    CommonOps_DDRM.solve(matrix, residual, change);
    for (int i = 0; i < block.length; i++) {
      x[block[i]] += change.get(i);
    }
  }
}
