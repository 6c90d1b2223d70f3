package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The solution of a system that the ranks give cell by cell, and that rank 0 solves.
 *
 * @param values for each of this rank's cells, its unknowns
 * @param residual the true residual over the load, both scaled by the diagonal
 * @param error the last change that iterative refinement made, over the solution
 */
public record DirectSolve(List<double[]> values, double residual, double error) {
  /** Collective. */
  public static DirectSolve of(Communicator communicator, List<CellSystem> cells) {
    LongArrayList names = new LongArrayList();
    DoubleArrayList numbers = new DoubleArrayList();
    for (CellSystem cell : cells) {
      pack(cell, names, numbers);
    }
    Int2ObjectMap<long[]> allNames =
        communicator.exchangeLongs(Int2ObjectMaps.singleton(0, names.toLongArray()));
    Int2ObjectMap<double[]> allNumbers =
        communicator.exchangeDoubles(Int2ObjectMaps.singleton(0, numbers.toDoubleArray()));

    List<CellSystem> all = new ArrayList<>();
    int[] ends = new int[communicator.size()];
    for (int rank : allNames.keySet()) {
      unpack(allNames.get(rank), allNumbers.get(rank), all);
      ends[rank] = all.size();
    }
    Long2IntOpenHashMap index = new Long2IntOpenHashMap();
    index.put(CellSystem.FIXED, -1);
    List<int[]> rows = new ArrayList<>();
    for (CellSystem cell : all) {
      rows.add(
          Arrays.stream(cell.unknowns())
              .mapToInt(name -> index.computeIfAbsent(name, fresh -> index.size() - 1))
              .toArray());
    }
    DefiniteSystem system = new DefiniteSystem(all, rows, index.size() - 1);
    double[] x = system.solve(communicator.among(communicator.rank(), 1));

    Int2ObjectMap<double[]> answers = new Int2ObjectOpenHashMap<>();
    int first = 0;
    for (int rank : allNames.keySet()) {
      answers.put(
          rank,
          rows.subList(first, ends[rank]).stream()
              .flatMapToInt(Arrays::stream)
              .mapToDouble(row -> row < 0 ? 0 : x[row])
              .toArray());
      first = ends[rank];
    }
    double[] own = communicator.exchangeDoubles(answers).getOrDefault(0, new double[0]);
    List<double[]> values = new ArrayList<>();
    int at = 0;
    for (CellSystem cell : cells) {
      values.add(Arrays.copyOfRange(own, at, at + cell.unknowns().length));
      at += cell.unknowns().length;
    }
    return new DirectSolve(
        values,
        communicator.max(system.relativeResidual(x)),
        communicator.max(system.refinement()));
  }

  private static void pack(CellSystem cell, LongArrayList names, DoubleArrayList numbers) {
    int size = cell.unknowns().length;
    names.add(size);
    names.add(cell.sides().length);
    names.addElements(names.size(), cell.unknowns());
    names.addElements(names.size(), cell.sides());
    numbers.addElements(numbers.size(), cell.load(), 0, size);
    for (int row = 0; row < size; row++) {
      numbers.addElements(numbers.size(), cell.matrix().data(), cell.matrix().index(row, 0), size);
    }
  }

  private static void unpack(long[] names, double[] numbers, List<CellSystem> cells) {
    int number = 0;
    int name = 0;
    while (name < names.length) {
      int size = (int) names[name];
      int firstSide = name + 2 + size;
      int end = firstSide + (int) names[name + 1];
      cells.add(
          new CellSystem(
              Arrays.copyOfRange(names, name + 2, firstSide),
              Arrays.copyOfRange(names, firstSide, end),
              Dense.packed(numbers, number + size, size, size),
              Arrays.copyOfRange(numbers, number, number + size)));
      name = end;
      number += size * (size + 1);
    }
  }
}
