package dev.solenoid.benchmark;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import dev.solenoid.parallel.ThreadRanks;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The way from a read mesh to the distributed one, on thread ranks. */
public final class DistributionProbe {
  private DistributionProbe() {}

  /** Takes the refinements of {@code channel-35k}, and the number of ranks. */
  public static void main(String[] arguments) {
    Mesh whole = MeshReader.read(Path.of("meshes/channel-35k.msh.gz"));
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    List<double[]> ranks =
        ThreadRanks.run(
            Integer.parseInt(arguments[1]),
            c -> {
              c.barrier();
              long start = threads.getCurrentThreadCpuTime();
              long messages = c.traffic().messages();
              DistributedMesh mesh =
                  Distributor.distribute(
                      c, c.rank() == 0 ? whole : null, Integer.parseInt(arguments[0]));
              return new double[] {
                (threads.getCurrentThreadCpuTime() - start) / 1e9,
                (double) (c.traffic().messages() - messages),
                (double) mesh.cellCount() * c.size() / (double) mesh.globalCellCount(),
                mesh.facets().ghostCount()
              };
            });
    System.out.printf(
        Locale.ROOT,
        "{\"first\": %s, \"others\": %s, \"messages\": %s, \"imbalance\": %s, \"cut\": %s}%n",
        ranks.get(0)[0],
        greatest(ranks.subList(1, ranks.size()), 0),
        greatest(ranks, 1),
        greatest(ranks, 2),
        ranks.stream().mapToDouble(rank -> rank[3]).sum());
  }

  private static double greatest(List<double[]> ranks, int index) {
    return ranks.stream().mapToDouble(rank -> rank[index]).max().orElse(0);
  }
}
