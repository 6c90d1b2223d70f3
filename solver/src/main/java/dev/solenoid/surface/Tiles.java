package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.times;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.distributed.HilbertOrder;
import dev.solenoid.mesh.BoxTree;
import dev.solenoid.mesh.NearestPoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * The triangles of the given surface, or the segments of its creases: the shape that new vertices
 * are put on.
 *
 * <p>A tile's size is the largest radius {@code r} within which the directions {@code n} of its
 * part spread by {@code sqrt(2 - 2 |mean n|) <= SPREAD}. On a tube of radius {@code R} the spread
 * is {@code r / 2R}, so that gives about twelve edges round it, whatever the triangles' own size or
 * noise.
 */
final class Tiles {
  private static final double SPREAD = 0.27;

  /** From one radius that is tried to the next. */
  private static final double STEP = 1.15;

  /** No size is below this share of the greatest. */
  private static final double FINEST = 1.0 / 200;

  /**
   * The spread of a part that wraps round, as a tube does. A ragged edge or a bump stays below it.
   */
  private static final double WRAPPED = 1.2;

  /** The least size of all else, as a share of the greatest. */
  private static final double FINEST_UNWRAPPED = 1.0 / 12;

  private final List<Tile> tiles;
  private final int[] order;
  private final BoxTree tree;
  private final double[] sizes;
  private final double[][] guides;

  /**
   * A triangle, or a segment with its end repeated.
   *
   * @param part its patch or its line
   * @param neighbours those in that part
   * @param direction its normal or tangent, whose length is its measure
   */
  record Tile(
      double[][] corners,
      int part,
      int[] neighbours,
      double[] direction,
      double[] centre,
      double longest) {
    static Tile of(double[][] at, int part, int[] neighbours, double[] direction) {
      double longest =
          Math.max(
              distance(at[0], at[1]), Math.max(distance(at[0], at[2]), distance(at[1], at[2])));
      return new Tile(
          at,
          part,
          neighbours,
          direction,
          times(1.0 / 3, plus(plus(at[0], 1, at[1]), 1, at[2])),
          longest);
    }

    double[] nearest(double[] point) {
      return NearestPoint.on(corners[0], corners[1], corners[2], point);
    }

    boolean isSegment() {
      return Arrays.equals(corners[1], corners[2]);
    }

    double width() {
      return isSegment() ? longest : 2 * length(direction) / longest;
    }

    /** Roughly its share that lies within a radius of a point on it. */
    double shareWithin(double radius) {
      return Math.min(1, radius / longest) * (isSegment() ? 1 : Math.min(1, radius / width()));
    }
  }

  private record Reached(int tile, double distance) {}

  Tiles(List<Tile> tiles, double greatestSize) {
    this.tiles = tiles;
    order =
        HilbertOrder.of(
            3, tiles.stream().flatMapToDouble(tile -> Arrays.stream(tile.centre)).toArray());
    tree = new BoxTree(3, order.length, i -> box(tiles.get(order[i]).corners));
    sizes = new double[tiles.size()];
    guides = new double[tiles.size()][];
    int[] reachedFrom = new int[sizes.length];
    Arrays.fill(reachedFrom, -1);
    for (int seed : order) {
      if (sizes[seed] == 0) {
        measure(seed, greatestSize, reachedFrom);
      }
    }
  }

  int part(int tile) {
    return tiles.get(tile).part;
  }

  double size(int tile) {
    return sizes[tile];
  }

  /** The direction there, without the noise. */
  double[] guide(int tile) {
    return guides[tile];
  }

  /** About how many triangles of their sizes cover the tiles. */
  double wanted() {
    return IntStream.range(0, sizes.length)
        .mapToDouble(t -> length(tiles.get(t).direction) / (0.4 * sizes[t] * sizes[t]))
        .sum();
  }

  /** The nearest tile to a point, of those that are in a tile's part and do not face against it. */
  int nearest(int like, double[] point) {
    int[] best = {like};
    double[] least = {Math.pow(distance(onto(like, point), point), 2)};
    tree.search(
        point,
        least[0],
        i -> {
          int tile = order[i];
          if (part(tile) == part(like) && dot(guides[tile], guides[like]) > 0) {
            double squared = Math.pow(distance(onto(tile, point), point), 2);
            best[0] = squared < least[0] ? tile : best[0];
            least[0] = Math.min(least[0], squared);
          }
          return least[0];
        });
    return best[0];
  }

  /** The nearest point on those tiles. */
  double[] project(int like, double[] point) {
    return onto(nearest(like, point), point);
  }

  private double[] onto(int tile, double[] point) {
    return tiles.get(tile).nearest(point);
  }

  /** Finds a seed's size, and gives it to the tiles close by too. */
  private void measure(int seed, double greatest, int[] reachedFrom) {
    double[] centre = tiles.get(seed).centre;
    PriorityQueue<Reached> front =
        new PriorityQueue<>(Comparator.comparingDouble(Reached::distance));
    front.add(new Reached(seed, 0));
    reachedFrom[seed] = seed;
    List<Reached> within = new ArrayList<>();
    double radius = Math.max(tiles.get(seed).width() / STEP, FINEST * greatest);
    double size = Math.min(greatest, radius * STEP);
    double floor = FINEST_UNWRAPPED * greatest;
    double spread = 0;
    while (radius < greatest
        && spread < (size < floor && radius < 4 * floor ? WRAPPED : 2 * SPREAD)) {
      radius = Math.min(greatest, radius * STEP);
      while (!front.isEmpty() && front.element().distance <= radius) {
        within.add(front.element());
        for (int next : tiles.get(front.remove().tile).neighbours) {
          if (reachedFrom[next] != seed) {
            reachedFrom[next] = seed;
            double apart = distance(tiles.get(next).centre, centre);
            front.add(
                new Reached(
                    next,
                    apart > 2 * tiles.get(next).longest
                        ? apart
                        : distance(onto(next, centre), centre)));
          }
        }
      }
      spread = Math.sqrt(Math.max(0, 2 - 2 * length(mean(within, radius))));
      size = spread <= SPREAD ? radius : size;
    }
    size = spread < WRAPPED ? Math.max(size, floor) : size;
    double[] guide = unit(within.isEmpty() ? tiles.get(seed).direction : mean(within, size / 3));
    sizes[seed] = size;
    guides[seed] = guide;
    for (Reached near : within) {
      Tile tile = tiles.get(near.tile);
      if (sizes[near.tile] == 0 && distance(tile.centre, centre) < size / 3) {
        sizes[near.tile] = size;
        guides[near.tile] = guide;
      }
    }
  }

  private double[] mean(List<Reached> reached, double radius) {
    double[] sum = new double[3];
    double weight = Double.MIN_NORMAL;
    for (Reached near : reached) {
      Tile tile = tiles.get(near.tile);
      double share = near.distance <= radius ? tile.shareWithin(radius) : 0;
      for (int x = 0; x < 3; x++) {
        sum[x] += share * tile.direction[x];
      }
      weight += share * length(tile.direction);
    }
    return times(1 / weight, sum);
  }

  private static double[] box(double[][] corners) {
    double[] box = new double[6];
    for (int x = 0; x < 3; x++) {
      box[x] = Math.min(corners[0][x], Math.min(corners[1][x], corners[2][x]));
      box[3 + x] = Math.max(corners[0][x], Math.max(corners[1][x], corners[2][x]));
    }
    return box;
  }
}
