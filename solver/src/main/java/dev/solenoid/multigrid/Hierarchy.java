package dev.solenoid.multigrid;

import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The levels of an algebraic multigrid method, applied as one cycle. */
public final class Hierarchy implements Operator {
  /**
   * The size of one level, over all ranks.
   *
   * @param unknowns the unknowns of the nodes that are coupled to others
   * @param entries the matrix entries, counting both triangles
   * @param ranks the ranks that own coupled nodes
   */
  public record Level(long unknowns, long entries, int ranks) {}

  private final Operator cycle;
  private final List<Level> sizes;

  final List<Transfer> transfers;

  /** The owned nodes of the last level that are solved for together. */
  final boolean[] lastCoupled;

  Hierarchy(Operator cycle, List<Level> sizes, List<Transfer> transfers, boolean[] lastCoupled) {
    this.transfers = List.copyOf(transfers);
    this.lastCoupled = lastCoupled;
    this.cycle = cycle;
    this.sizes = List.copyOf(sizes);
  }

  /** One cycle for A x = b, from zero. Collective, but only neighbours talk. */
  @Override
  public void apply(WorkVector b, WorkVector x) {
    cycle.apply(b, x);
  }

  /** The number of levels, with the one that is solved directly. */
  public int levels() {
    return sizes.size();
  }

  /** The levels, finest first. */
  public List<Level> sizes() {
    return sizes;
  }

  /** The entries of all levels over those of the finest. */
  public double complexity() {
    long finest = sizes.get(0).entries();
    return finest == 0 ? 1 : (double) sizes.stream().mapToLong(Level::entries).sum() / finest;
  }

  /** One line for people, the same on all ranks. Not collective. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "AMG, %d %s: %s unknowns, complexity %.2f",
        levels(),
        levels() == 1 ? "level" : "levels",
        sizes.stream()
            .map(level -> String.format(Locale.ROOT, "%,d", level.unknowns()))
            .collect(Collectors.joining(" > ")),
        complexity());
  }
}
