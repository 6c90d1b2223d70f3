package dev.solenoid.transport;

import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves for all scalars in a given flow, any number of times. Those whose sources depend on each
 * other form a {@link ScalarGroup}, and each group comes after those that it depends on. All
 * methods that compute are collective.
 */
public final class ScalarSolver {
  private final Spaces spaces;
  private final SolverOptions options;
  private final SharedHeap heap;
  private final List<int[]> members = new ArrayList<>();
  private final @Nullable ScalarGroup[] groups;
  private final boolean[] reacts;

  /**
   * What a pass over all groups has done.
   *
   * @param grows whether a source has grown with its own scalar
   */
  public record Pass(ScalarEffort effort, boolean grows) {}

  /** Not collective. */
  public ScalarSolver(
      Spaces spaces, List<ScalarProblem> problems, SolverOptions options, SharedHeap heap) {
    this.spaces = spaces;
    this.options = options;
    this.heap = heap;
    int count = problems.size();
    boolean[][] needs = new boolean[count][count];
    for (int k = 0; k < count * count; k++) {
      needs[k / count][k % count] = problems.get(k / count).source().follows(k % count);
    }
    for (int via = 0; via < count; via++) {
      for (int k = 0; k < count * count; k++) {
        needs[k / count][k % count] |= needs[k / count][via] && needs[via][k % count];
      }
    }
    BitSet placed = new BitSet();
    // A scalar needs more than any other that it depends on, unless that depends on it too.
    IntStream.range(0, count)
        .boxed()
        .sorted(
            Comparator.comparingLong(
                i -> IntStream.range(0, count).filter(j -> j == i || needs[i][j]).count()))
        .forEach(
            i -> {
              if (!placed.get(i)) {
                members.add(
                    IntStream.range(0, count)
                        .filter(j -> j == i || (needs[i][j] && needs[j][i]))
                        .toArray());
                Arrays.stream(members.get(members.size() - 1)).forEach(placed::set);
              }
            });
    groups = new ScalarGroup[members.size()];
    reacts = new boolean[groups.length];
    for (int g = 0; g < groups.length; g++) {
      reacts[g] = needs[members.get(g)[0]][members.get(g)[0]];
    }
  }

  /** Whether any source depends on its own scalar, perhaps by way of others. Not collective. */
  public boolean reacts() {
    return IntStream.range(0, reacts.length).anyMatch(g -> reacts[g]);
  }

  /**
   * Moves a scalar that has given values to their middle, which is the answer if they are all
   * alike. Not collective.
   */
  public static void level(ScalarData data, ScalarState state, int scalar) {
    if (data.least() <= data.greatest()) {
      state.fill(scalar, (data.least() + data.greatest()) / 2);
    }
  }

  /**
   * How far each scalar's given values are from a level, halved; zero without any. Not collective.
   */
  public static double[] reach(List<ScalarData> data, double[] levels) {
    return IntStream.range(0, levels.length)
        .mapToDouble(
            s ->
                Math.max(
                    0,
                    Math.max(data.get(s).greatest() - levels[s], levels[s] - data.get(s).least())
                        / 2))
        .toArray();
  }

  /** Each scalar's typical variation, for difference quotients. */
  private static double[] sizes(List<ScalarData> data, ScalarState state) {
    double[] means = state.means();
    double[] sizes = state.spreads(means);
    double[] reach = reach(data, means);
    Arrays.setAll(sizes, s -> Math.max(Math.max(sizes[s], reach[s]), Math.abs(means[s])));
    double greatest = Arrays.stream(sizes).max().orElseThrow();
    return Arrays.stream(sizes)
        .map(size -> size > 0 ? size : greatest > 0 ? greatest : 1)
        .toArray();
  }

  /**
   * Takes a step of Newton's method for each group, which solves those that do not react.
   *
   * @param reduction the factor on a residual that is enough; zero if only the tolerance is
   * @param keeps whether more solves follow, so that the matrices stay
   */
  public Pass pass(
      ScalarTask task,
      ScalarState state,
      double reduction,
      double tolerance,
      boolean keeps,
      Monitor monitor) {
    double[] sizes = reacts() ? sizes(task.data(), state) : new double[0];
    ScalarEffort effort = ScalarEffort.NONE;

    boolean grows = false;
    for (int g = 0; g < groups.length && effort.converged(); g++) {
      ScalarGroup group = groups[g];
      group =
          group != null
              ? group
              : new ScalarGroup(spaces, members.get(g), task.data(), options, heap);
      ScalarEffort step = group.step(task, state, sizes, reduction, tolerance, monitor);
      groups[g] = keeps && step.converged() ? group : null;
      effort = effort.and(step);

      grows |= reacts[g] && group.grows();
    }
    return new Pass(effort, grows);
  }
}
