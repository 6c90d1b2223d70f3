package dev.solenoid.benchmark;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.Discretisation;
import dev.solenoid.casefile.Case;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;

/**
 * Prints, in GB/s over all ranks, how fast the smoother and the product read their matrix, and how
 * fast a plain loop reads an array of the product's size. Vectors do not count as traffic.
 */
public final class BandwidthProbe {
  private static final int WARM_UP = 5;
  private static final int ROUNDS = 15;

  private BandwidthProbe() {}

  public static void main(String[] arguments) {
    int ranks = Integer.parseInt(arguments[0]);
    System.out.println(ThreadRanks.run(ranks, BandwidthProbe::measure).get(0));
  }

  private static String measure(Communicator communicator) {
    Case input = Channel.on("channel-8k");
    Discretisation discretisation =
        new Discretisation(Channel.problem(communicator, input, 1), input.method());
    CondensedSystem system = new CondensedSystem(discretisation, (cell, geometry, matrix) -> {});
    SymmetricMatrix matrix = system.velocity();
    L1Smoother smoother = new L1Smoother(matrix, 2);
    double[] x = matrix.newVector();
    double[] y = matrix.newVector();
    float[] b = Storage.floats(x.length);
    float[] result = Storage.floats(x.length);
    double[] plain = new double[(int) (matrix.bytes() / Double.BYTES)];
    Arrays.fill(x, 1);
    Arrays.fill(b, 1);
    Arrays.fill(plain, 1);
    Runnable[] work = {
      () -> y[0] = Kernels.get().dot(plain, 0, plain, plain.length / 2, plain.length / 2),
      () -> {
        smoother.forward(b);
        smoother.backward(result);
      },
      () -> matrix.multiply(x, y)
    };
    long[] bytes = {matrix.bytes(), smoother.bytesPerCycle(), matrix.bytes()};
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
