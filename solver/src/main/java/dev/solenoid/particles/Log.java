package dev.solenoid.particles;

import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The ends of the particles that end on one rank, and the points that some pass there. */
final class Log {
  /** In place of a boundary: its time is over, or its steps are. */
  static final int REMAINS = -1;

  static final int GIVEN_UP = -2;

  private static final int MOST_PATHS = 1000;

  /**
   * All paths together have about so many steps whole. Of each further doubling, half as many are
   * kept.
   */
  private static final int WHOLE_STEPS = 300_000;

  private static final int MOST_WHOLE_STEPS = 20_000;

  private static final int END = 9;
  private static final int POINT = 6;

  private final int count;
  private final int paths;
  private final int wholeSteps;
  private final DoubleArrayList ends = new DoubleArrayList();
  private final DoubleArrayList points = new DoubleArrayList();

  Log(int count) {
    this.count = count;
    paths = Math.min(count, MOST_PATHS);
    wholeSteps = Math.min(MOST_WHOLE_STEPS, WHOLE_STEPS / paths);
  }

  private boolean hasPath(Particle particle) {
    return (particle.number + 1L) * paths / count > (long) particle.number * paths / count;
  }

  /** Whether a particle's present step is kept. */
  boolean wants(Particle particle) {
    return hasPath(particle)
        && particle.steps % Math.max(1, 2 * Integer.highestOneBit(particle.steps / wholeSteps))
            == 0;
  }

  /**
   * @param index ascends along the path
   */
  void pass(Particle particle, int index, double[] place, double time) {
    if (hasPath(particle)) {
      points.addElements(
          points.size(), new double[] {particle.number, index, place[0], place[1], place[2], time});
    }
  }

  void end(Particle particle, double[] place, int boundary) {
    if (!wants(particle) || particle.steps == 0) {
      pass(particle, 2 * particle.steps + 1, place, particle.time);
    }
    double[] start = particle.start;
    ends.addElements(
        ends.size(),
        new double[] {
          particle.number,
          start[0],
          start[1],
          start[2],
          place[0],
          place[1],
          place[2],
          particle.time,
          boundary
        });
  }

  /** All ranks' ends in the order of the particles, on rank 0. Collective. */
  List<Tracks.End> gatherEnds(Communicator communicator) {
    return gather(communicator, ends, END)
        .sorted(Comparator.comparingDouble(row -> row[0]))
        .map(
            row ->
                new Tracks.End(
                    Arrays.copyOfRange(row, 1, 4),
                    Arrays.copyOfRange(row, 4, 7),
                    row[7],
                    (int) row[8]))
        .toList();
  }

  /** Likewise the paths. Collective. */
  List<Tracks.Path> gatherPaths(Communicator communicator) {
    SortedMap<Integer, List<double[]>> byParticle = new TreeMap<>();
    gather(communicator, points, POINT)
        .forEach(
            row -> byParticle.computeIfAbsent((int) row[0], absent -> new ArrayList<>()).add(row));
    List<Tracks.Path> found = new ArrayList<>();
    byParticle.forEach(
        (number, rows) -> {
          rows.sort(Comparator.comparingDouble(row -> row[1]));
          double[] numbers = new double[4 * rows.size()];
          for (int i = 0; i < rows.size(); i++) {
            System.arraycopy(rows.get(i), 2, numbers, 4 * i, 4);
          }
          found.add(new Tracks.Path(number, numbers));
        });
    return found;
  }

  private static Stream<double[]> gather(
      Communicator communicator, DoubleArrayList own, int width) {
    return communicator
        .exchangeDoubles(Int2ObjectMaps.singleton(0, own.toDoubleArray()))
        .values()
        .stream()
        .flatMap(
            part ->
                IntStream.range(0, part.length / width)
                    .mapToObj(i -> Arrays.copyOfRange(part, i * width, (i + 1) * width)));
  }
}
