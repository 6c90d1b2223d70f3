package dev.solenoid.transport;

import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.parallel.Halo;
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
  private final List<int[]> members;
  private final @Nullable ScalarGroup[] groups;
  private final boolean[] reacts;
  private final Halo halo;

  /**
   * How far a solve goes: until it has all three.
   *
   * @param reduction the factor on its first residual
   * @param tolerance the relative residual
   * @param imbalance the net flux that the residual leaves, over all that is made, stored or passed
   *     on
   */
  public record Depth(double reduction, double tolerance, double imbalance) {
    /** That of a result. */
    public static Depth of(double tolerance) {
      return new Depth(1, tolerance, 10 * tolerance);
    }
  }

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
    members = groupsOf(problems);
    halo =
        new Halo(
            spaces.mesh().facets(), Math.max(1, problems.size()) * spaces.layout().normalModes());
    groups = new ScalarGroup[members.size()];
    reacts = new boolean[groups.length];
    for (int g = 0; g < groups.length; g++) {
      reacts[g] =
          members.get(g).length > 1
              || problems.get(members.get(g)[0]).source().follows(members.get(g)[0]);
    }
  }

  /** What this rank needs at least for the matrix of the largest group. Not collective. */
  public static double bytes(Spaces spaces, List<ScalarProblem> problems) {
    double block =
        (double) spaces.layout().normalModes()
            * groupsOf(problems).stream().mapToInt(group -> group.length).max().orElse(0);
    return Double.BYTES
        * block
        * block
        * spaces.mesh().cellCount()
        * spaces.layout().facets()
        * spaces.layout().dimension();
  }

  private static List<int[]> groupsOf(List<ScalarProblem> problems) {
    List<int[]> members = new ArrayList<>();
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
    return members;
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

  /**
   * The speed of the slowest diffusion across the mesh, beside which a far slower flow is as good
   * as at rest.
   */
  public static double diffusiveSpeed(Spaces spaces, List<ScalarProblem> problems) {
    double least =
        problems.stream()
            .flatMapToDouble(
                scalar ->
                    Arrays.stream(scalar.diffusivity().means())
                        .map(value -> value / scalar.capacity()))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return spaces.mesh().communicator().min(least) / spaces.parts().greatestLength();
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
   * @param keeps whether more solves follow, so that the matrices stay
   */
  public Pass pass(
      ScalarTask task, ScalarState state, Depth depth, boolean keeps, Monitor monitor) {
    double[] sizes = reacts() ? sizes(task.data(), state) : new double[0];
    // A ghost may have been rounded otherwise than its owner, and each extrapolation would magnify
    // that.
    halo.update(state.facets().coefficients());
    ScalarEffort effort = ScalarEffort.NONE;

    boolean grows = false;
    for (int g = 0; g < groups.length && effort.converged(); g++) {
      ScalarGroup group = groups[g];
      group =
          group != null
              ? group
              : new ScalarGroup(spaces, members.get(g), task.data(), options, heap);
      ScalarEffort step = group.step(task, state, sizes, depth, monitor);
      groups[g] = keeps && step.converged() ? group : null;
      effort = effort.and(step);

      grows |= reacts[g] && group.grows();
    }
    return new Pass(effort, grows);
  }
}
