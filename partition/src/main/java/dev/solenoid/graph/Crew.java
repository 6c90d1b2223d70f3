package dev.solenoid.graph;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Some consecutive ranks, which share a part of the mesh. Many ranks are partitioned in stages: one
 * rank divides the mesh among a few crews, then one rank of each divides its crew's part, and so
 * on. So no rank makes more than a few dozen parts. Nothing here is collective.
 *
 * @param stages how many are left until each crew is one rank
 * @param done how many came before
 */
public record Crew(int first, int size, int stages, int done) {
  private static final int MOST_MEMBERS = 96;

  /** The imbalances of the stages add up, so an early one gets only this. */
  private static final double EARLY_TOLERANCE = 0.005;

  /** All ranks. */
  public static Crew of(int ranks) {
    int stages = 0;
    for (long reach = 1; reach < ranks; reach *= MOST_MEMBERS) {
      stages++;
    }
    return new Crew(0, ranks, stages, 0);
  }

  /** The rank that divides its part. Those of different stages mostly differ. */
  public int leader() {
    return done == 0 ? first : first + size - 1;
  }

  /** The crews of the next stage. */
  public List<Crew> members() {
    long count = stages == 1 ? size : (long) Math.ceil(Math.pow(size, 1.0 / stages));
    return IntStream.range(0, (int) count)
        .mapToObj(
            i -> {
              int from = (int) (i * (long) size / count);
              return new Crew(
                  first + from, (int) ((i + 1L) * size / count) - from, stages - 1, done + 1);
            })
        .toList();
  }

  /** How many crews it has become after so many stages. */
  public long countAfter(int later) {
    return later == 0
        ? 1
        : later == stages
            ? size
            : members().stream().mapToLong(crew -> crew.countAfter(later - 1)).sum();
  }

  /** The one of its members that has a rank. */
  public Crew memberWith(int rank) {
    return members().stream()
        .filter(crew -> rank < crew.first + crew.size)
        .findFirst()
        .orElseThrow();
  }

  MultilevelPartitioner partitioner() {
    return new MultilevelPartitioner(
        members().stream().mapToInt(Crew::size).toArray(),
        stages > 1
            ? EARLY_TOLERANCE
            : MultilevelPartitioner.LARGEST_TOLERANCE - done * EARLY_TOLERANCE);
  }
}
