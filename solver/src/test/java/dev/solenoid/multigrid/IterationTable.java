package dev.solenoid.multigrid;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.multigrid.LinearModel.Form;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Locale;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

/** Prints the table of docs/multigrid.md. Its name keeps it out of the ordinary test run. */
class IterationTable {
  private static final int[][] CELLS_AND_RANKS = {
    {8, 1}, {16, 1}, {32, 1}, {32, 4}, {32, 16}, {32, 64}, {32, 256}
  };

  @Test
  void print() {
    for (int[] row : CELLS_AND_RANKS) {
      Mesh cube = BoxMesh.of(new int[] {row[0], row[0], row[0]}, new double[] {1, 1, 1});
      System.out.println(ThreadRanks.run(row[1], c -> measure(c, cube)).get(0));
    }
  }

  private static String measure(Communicator c, Mesh cube) {
    DistributedMesh mesh = Distributor.distribute(c, c.rank() == 0 ? cube : null, 0);
    LinearModel poisson = LinearModel.of(mesh, Form.POISSON, x -> 1, x -> x[0] == 0);
    LinearModel elasticity = LinearModel.of(mesh, Form.ELASTICITY, x -> 1, x -> x[0] == 0);
    Hierarchy hierarchy = elasticity.hierarchy(AmgOptions.DEFAULT);
    long before = c.traffic().messages();
    hierarchy.apply(elasticity.newVector(), elasticity.newVector());
    long messages = c.max(c.traffic().messages() - before);
    return String.format(
        Locale.ROOT,
        "| %,d | %d | %d | %d | %s | %.2f | %d |",
        mesh.vertices().globalCount(),
        c.size(),
        iterations(poisson, poisson.hierarchy(AmgOptions.DEFAULT)),
        iterations(elasticity, hierarchy),
        String.join(", ", hierarchy.sizes().stream().map(l -> "" + l.ranks()).toList()),
        hierarchy.complexity(),
        messages);
  }

  private static int iterations(LinearModel model, Hierarchy hierarchy) {
    KrylovResult convergence = model.solve(hierarchy, model.randomVector(1));
    Assertions.assertTrue(convergence.converged());
    return convergence.iterations();
  }
}
