package dev.solenoid.direct;

import dev.solenoid.direct.CellPattern.Role;
import dev.solenoid.graph.Bisection;
import dev.solenoid.graph.Graph;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The order of elimination, by nested dissection (George, 1973). The ranks are halved again and
 * again, and then each rank's cells, down to single ones. An unknown is eliminated in the smallest
 * part that holds all its cells.
 *
 * <p>Cells that are joined by eliminated fluxes form a pool, whose mean pressure nothing has fixed
 * yet. So each pool keeps one {@link Role#LEVEL}, until it joins another or an open boundary. That
 * leaves every pivot regular, with no penalty and no search. The level of a pool that is closed for
 * good is set to zero.
 */
public final class Dissection {
  private static final double IMBALANCE = 0.1;
  private static final Role[] ROLES = Role.values();

  /** The level of a pool that has reached an open boundary. */
  private static final int OPEN = -1;

  /** The numbers that tell another rank of one unknown. */
  private static final int FIELDS = 5;

  private final CellPattern pattern;
  private final Communicator alone;

  // By unknown, with those of other ranks' cells at the end.
  private final IntArrayList roles = new IntArrayList();
  private final IntArrayList occurrences = new IntArrayList();
  private final IntArrayList joined = new IntArrayList();

  /** Scratch: zero between the steps. */
  private final IntArrayList place = new IntArrayList();

  private final Long2IntOpenHashMap byName = new Long2IntOpenHashMap();
  private final LongArrayList foreignNames = new LongArrayList();
  private final IntArrayList closedLevels = new IntArrayList();
  private final Front root;

  /**
   * What a part leaves to its parent.
   *
   * @param seen how many occurrences of each unknown it has
   * @param levels for a flux, the level of the pool on its inner side
   */
  private record Remainder(@Nullable Front front, int[] unknowns, int[] seen, int[] levels) {}

  /** Collective. */
  public Dissection(Communicator communicator, CellPattern pattern) {
    this.pattern = pattern;
    alone = communicator.among(communicator.rank(), 1);
    for (int unknown = 0; unknown < pattern.unknowns(); unknown++) {
      add(pattern.role(unknown).ordinal(), pattern.occurrences(unknown));
    }
    root = Objects.requireNonNull(dissect(communicator).front());
    closedLevels.forEach(level -> place.set(level, -1));
    root.sortBorders(place.elements());
  }

  private int add(int role, int count) {
    roles.add(role);
    occurrences.add(count);
    joined.add(joined.size());
    place.add(0);
    return place.size() - 1;
  }

  private Remainder dissect(Communicator team) {
    if (team.size() == 1) {
      Graph cells = pattern.graph();
      Remainder own = dissect(cells, IntStream.range(0, cells.nodeCount()).toArray());
      Arrays.stream(own.unknowns()).forEach(unknown -> byName.put(name(unknown), unknown));
      return own;
    }
    // The partitioner halves its parts in the same way.
    int middle = team.size() / 2;
    Remainder half =
        dissect(
            team.rank() < middle
                ? team.among(0, middle)
                : team.among(middle, team.size() - middle));
    long[] message = encode(half);
    List<Remainder> halves =
        List.of(decode(team.broadcast(message, 0)), decode(team.broadcast(message, middle)));
    return eliminate(team, halves, List.of(Objects.requireNonNull(half.front())), -1);
  }

  private Remainder dissect(Graph graph, int[] cells) {
    if (cells.length <= 1) {
      return cells.length == 0
          ? eliminate(alone, List.of(), List.of(), -1)
          : eliminate(alone, List.of(ofCell(cells[0])), List.of(), cells[0]);
    }
    int[] sides = cells.length == 2 ? new int[2] : Bisection.split(graph, 0.5, IMBALANCE);
    if (Arrays.stream(sides).allMatch(side -> side == sides[0])) {
      Arrays.setAll(sides, i -> 2 * i / sides.length);
    }
    List<Remainder> halves = new ArrayList<>();
    List<Front> fronts = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      int[] nodes = Bisection.nodesOf(sides, side);
      halves.add(dissect(graph.subgraph(nodes), Arrays.stream(nodes).map(i -> cells[i]).toArray()));
      fronts.add(Objects.requireNonNull(halves.get(side).front()));
    }
    return eliminate(alone, halves, fronts, -1);
  }

  private Remainder ofCell(int cell) {
    IntArrayList present = new IntArrayList();
    int level = OPEN;
    for (int unknown : pattern.rows(cell)) {
      if (unknown >= 0) {
        present.add(unknown);
        level = role(unknown) == Role.LEVEL ? unknown : level;
      }
    }
    int[] once = new int[present.size()];
    int[] levels = new int[once.length];
    Arrays.fill(once, 1);
    Arrays.fill(levels, level);
    return new Remainder(null, present.toIntArray(), once, levels);
  }

  private Remainder eliminate(
      Communicator team, List<Remainder> parts, List<Front> children, int cell) {
    Remainder all = merge(parts);
    IntArrayList pivots = new IntArrayList();
    IntArrayList multipliers = new IntArrayList();
    IntArrayList open = new IntArrayList();
    IntArrayList levels = new IntArrayList();
    for (int i = 0; i < all.unknowns().length; i++) {
      int unknown = all.unknowns()[i];
      if (role(unknown) == Role.LEVEL) {
        levels.add(i);
      } else if (all.seen()[i] < occurrences.getInt(unknown)) {
        open.add(i);
      } else {
        (role(unknown) == Role.MULTIPLIER ? multipliers : pivots).add(unknown);
      }
    }
    pivots.addAll(multipliers);
    sortLevels(all, levels, pivots, open);
    Front front = new Front(team, pivots.toIntArray(), pick(all.unknowns(), open), children, cell);
    return new Remainder(
        front, pick(all.unknowns(), open), pick(all.seen(), open), pick(all.levels(), open));
  }

  /**
   * Lists each unknown once, and joins the pools on the two sides of each flux that is complete.
   */
  private Remainder merge(List<Remainder> parts) {
    IntArrayList present = new IntArrayList();
    IntArrayList seen = new IntArrayList();
    IntArrayList levels = new IntArrayList();
    for (Remainder part : parts) {
      for (int i = 0; i < part.unknowns().length; i++) {
        int unknown = part.unknowns()[i];
        int earlier = place.getInt(unknown) - 1;
        if (earlier < 0) {
          present.add(unknown);
          seen.add(part.seen()[i]);
          levels.add(part.levels()[i]);
          place.set(unknown, present.size());
        } else {
          seen.set(earlier, seen.getInt(earlier) + part.seen()[i]);
        }
        if (role(unknown) == Role.FLUX && (earlier >= 0 || occurrences.getInt(unknown) == 1)) {
          join(part.levels()[i], earlier >= 0 ? levels.getInt(earlier) : OPEN);
        }
      }
    }
    present.forEach(unknown -> place.set(unknown, 0));
    return new Remainder(null, present.toIntArray(), seen.toIntArray(), levels.toIntArray());
  }

  /**
   * A level is a pivot once its pool has another, and stays open while a flux can still reach it.
   */
  private void sortLevels(
      Remainder all, IntArrayList levels, IntArrayList pivots, IntArrayList open) {
    IntSet reached = new IntOpenHashSet();
    for (int k = 0; k < open.size(); k++) {
      int i = open.getInt(k);
      all.levels()[i] = role(all.unknowns()[i]) == Role.FLUX ? poolOf(all.levels()[i]) : OPEN;
      reached.add(all.levels()[i]);
    }
    for (int k = 0; k < levels.size(); k++) {
      int level = all.unknowns()[levels.getInt(k)];
      all.levels()[levels.getInt(k)] = OPEN;
      if (poolOf(level) != level) {
        pivots.add(level);
      } else if (reached.contains(level)) {
        open.add(levels.getInt(k));
      } else {
        closedLevels.add(level);
      }
    }
  }

  private void join(int first, int second) {
    int one = poolOf(first);
    int other = poolOf(second);
    if (one != other) {
      joined.set(one == OPEN ? other : one, one == OPEN ? OPEN : other);
    }
  }

  private int poolOf(int level) {
    int pool = level;
    while (pool != OPEN && joined.getInt(pool) != pool) {
      pool = joined.getInt(pool);
    }
    return pool;
  }

  private static int[] pick(int[] values, IntArrayList places) {
    int[] picked = new int[places.size()];
    Arrays.setAll(picked, k -> values[places.getInt(k)]);
    return picked;
  }

  private Role role(int unknown) {
    return ROLES[roles.getInt(unknown)];
  }

  private long name(int unknown) {
    return unknown < pattern.unknowns()
        ? pattern.name(unknown)
        : foreignNames.getLong(unknown - pattern.unknowns());
  }

  private long[] encode(Remainder remainder) {
    LongArrayList message = new LongArrayList();
    for (int i = 0; i < remainder.unknowns().length; i++) {
      int unknown = remainder.unknowns()[i];
      message.add(name(unknown));
      message.add(roles.getInt(unknown));
      message.add(occurrences.getInt(unknown));
      message.add(remainder.seen()[i]);
      message.add(remainder.levels()[i] == OPEN ? OPEN : name(remainder.levels()[i]));
    }
    return message.toLongArray();
  }

  private Remainder decode(long[] message) {
    int[] unknowns = new int[message.length / FIELDS];
    int[] seen = new int[unknowns.length];
    int[] levels = new int[unknowns.length];
    for (int i = 0, at = 0; i < unknowns.length; i++, at += FIELDS) {
      if (!byName.containsKey(message[at])) {
        byName.put(message[at], add((int) message[at + 1], (int) message[at + 2]));
        foreignNames.add(message[at]);
      }
      unknowns[i] = byName.get(message[at]);
      seen[i] = (int) message[at + 3];
    }
    Arrays.setAll(levels, i -> byName.getOrDefault(message[i * FIELDS + 4], OPEN));
    return new Remainder(null, unknowns, seen, levels);
  }

  /** What a factorisation in this order takes on this rank. Not collective. */
  public Effort effort() {
    Effort effort = root.effort();
    return new Effort(
        effort.flops(),
        effort.entries(),
        effort.bytes()
            + Double.BYTES
                * (2.0 * place.size() + (double) Arrays.stream(FrontStack.heights(root)).sum()));
  }

  CellPattern pattern() {
    return pattern;
  }

  Front root() {
    return root;
  }

  /** The pattern's unknowns, and those of other ranks in this one's fronts. */
  int unknowns() {
    return place.size();
  }

  int[] closedLevels() {
    return closedLevels.toIntArray();
  }
}
