package dev.solenoid.benchmark;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.multigrid.Smoother;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.Discretisation;
import java.util.Arrays;

/**
 * Prints, in GB/s over all ranks, how fast the smoother and the product read their matrix, and how
 * fast a plain loop reads an array of the product's size. Vectors do not count as traffic.
 */
public final class BandwidthProbe {
  private static final int WARM_UP = 5;
  private static final int ROUNDS = 15;
  private static final int STEPS = 2;

  private BandwidthProbe() {}

  public static void main(String[] arguments) {
    int ranks = Integer.parseInt(arguments[0]);
    System.out.println(ThreadRanks.run(ranks, BandwidthProbe::measure).get(0));
  }

  private static String measure(Communicator communicator) {

    Discretisation problem = Channel.on(communicator, "channel-8k").discretisation();
    CondensedSystem system = new CondensedSystem(problem.spaces());
    system.assemble(problem.physics(), (cell, geometry, matrix) -> {});
    SymmetricMatrix matrix = system.velocity();
    Smoother smoother = L1Smoother.sweeps(STEPS).on(matrix, Precision.SINGLE);
    WorkVector b = WorkVector.zeros(Precision.SINGLE, system.room());
    WorkVector x = WorkVector.zeros(Precision.SINGLE, system.room());
    WorkVector y = WorkVector.zeros(Precision.DOUBLE, system.room());
    long whole = matrix.bytes(Precision.DOUBLE);
    double[] plain = new double[(int) (whole / Double.BYTES)];
    Arrays.fill(plain, 1);
    b.copyFrom(WorkVector.of(plain), system.velocityUnknowns());
    Runnable[] work = {
      () -> y.set(0, Kernels.get().dot(plain, 0, plain, plain.length / 2, plain.length / 2)),
      () -> {
        smoother.forward(b, x);
        smoother.backward(b, x);
      },
      () -> matrix.apply(x, y)
    };
    long[] bytes = {whole, 2 * STEPS * matrix.bytes(Precision.SINGLE), whole};
    double[][] rates = new double[work.length][ROUNDS];
    for (int round = -WARM_UP; round < ROUNDS; round++) {
      for (int kind = 0; kind < work.length; kind++) {
        double total = (double) communicator.sum(bytes[kind]);
        long start = System.nanoTime();
        work[kind].run();
        rates[kind][Math.max(round, 0)] = total / communicator.max(System.nanoTime() - start);
      }
    }
    return "{\"read\": %s, \"smoother\": %s, \"product\": %s}"
        .formatted(Samples.median(rates[0]), Samples.median(rates[1]), Samples.median(rates[2]));
  }
}
