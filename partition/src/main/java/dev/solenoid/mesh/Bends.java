package dev.solenoid.mesh;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Curvature} in the making, as a sum of one bend for each edge, face and cell. Each is
 * stored once, so neighbours conform, to the last bit, whatever is changed.
 *
 * <p>A <em>part</em> of a cell is a set of its corners, as bits. A part's bend {@code b} is zero on
 * the part's boundary. It reaches into the cell as the polynomial {@code b(m) prod(l_i / m_i)},
 * where {@code l} are the barycentric coordinates of the part's {@code k} corners and {@code m_i =
 * l_i + (1 - sum l) / k}. On an edge that is the blending of Szabo and Babuska, which keeps the
 * order of convergence.
 */
public final class Bends {
  private final Mesh mesh;
  private final int d;
  private final LagrangeShape shape;
  private final int[] parts;

  /** For each part, the nodes inside it. */
  private final int[][] inner;

  /**
   * For each part, node of the cell and node inside the part, what the first gets of the second.
   */
  private final double[][][] reach;

  /** By {@link #id}, the bend at the inner nodes. */
  private final double[] @Nullable [] bends;

  /** Starts with straight cells. */
  public Bends(Mesh mesh, int degree) {
    this.mesh = mesh;
    d = mesh.dimension();
    shape = new LagrangeShape(d, degree);
    parts =
        IntStream.range(0, 2 << d)
            .filter(part -> Integer.bitCount(part) >= 2 && Integer.bitCount(part) <= degree)
            .boxed()
            .sorted(Comparator.comparingInt(Integer::bitCount))
            .mapToInt(Integer::intValue)
            .toArray();
    inner = new int[2 << d][];
    reach = new double[2 << d][][];
    for (int part : parts) {
      inner[part] = IntStream.range(0, shape.size()).filter(n -> partOf(n) == part).toArray();
      reach[part] = new double[shape.size()][];
      Arrays.setAll(reach[part], node -> reachOf(part, node));
    }
    bends = new double[mesh.cellCount() + mesh.facetCount() + mesh.edges().count()][];
  }

  /** A mesh's own curvature, in polynomials of at least its degree. */
  public static Bends of(Mesh mesh, int leastDegree) {
    Curvature given = mesh.curvature();
    Bends bends = new Bends(mesh, Math.max(leastDegree, given.shape().degree()));
    IntStream.range(0, mesh.cellCount())
        .filter(given::isCurved)
        .forEach(cell -> bends.fitCell(cell, weights -> given.shiftAt(cell, weights)));
    return bends;
  }

  /** The parts of a cell that can have a bend, each after those that it contains. */
  public int[] parts() {
    return parts.clone();
  }

  /** A part's corners, ascending. */
  public static int[] corners(int part) {
    int[] corners = new int[Integer.bitCount(part)];
    for (int i = 0, rest = part; rest != 0; rest &= rest - 1) {
      corners[i++] = Integer.numberOfTrailingZeros(rest);
    }
    return corners;
  }

  /** A number for a part, which all cells that have it agree on. */
  public int id(int cell, int part) {
    int missing = d + 1 - Integer.bitCount(part);
    if (missing == 0) {
      return cell;
    }
    if (missing == 1) {
      return mesh.cellCount() + mesh.facets().ofCell(cell, Integer.numberOfTrailingZeros(~part));
    }
    int low = Integer.numberOfTrailingZeros(part);
    int high = Integer.numberOfTrailingZeros(Integer.highestOneBit(part));
    int edge = low == 0 ? high - 1 : low + high;
    return mesh.cellCount() + mesh.facetCount() + mesh.edges().ofCell(cell, edge);
  }

  /** The number of ids. */
  int count() {
    return bends.length;
  }

  /** The ids of a facet's parts, in an order that follows from that of its corners. */
  int[] idsOn(int facet) {
    int cell = mesh.facetCell(facet, 0);
    int opposite = mesh.cornerOpposite(facet);
    return Arrays.stream(parts)
        .filter(part -> (part >> opposite & 1) == 0)
        .map(part -> id(cell, part))
        .toArray();
  }

  /** The largest difference between the bends of two parts of one kind. */
  double difference(int one, int other) {
    double[] first = Objects.requireNonNullElse(bends[one], new double[0]);
    double[] second = Objects.requireNonNullElse(bends[other], new double[0]);
    return IntStream.range(0, Math.max(first.length, second.length))
        .mapToDouble(
            k -> Math.abs((k < first.length ? first[k] : 0) - (k < second.length ? second[k] : 0)))
        .max()
        .orElse(0);
  }

  void copy(int from, int to) {
    bends[to] = bends[from];
  }

  /** Multiplies a bend. */
  public void scale(int id, double factor) {
    double[] bend = bends[id];
    bends[id] =
        bend == null || factor == 0 ? null : Arrays.stream(bend).map(x -> x * factor).toArray();
  }

  /** Fits all parts of a cell. */
  public void fitCell(int cell, UnaryOperator<double[]> shift) {
    for (int part : parts) {
      fit(cell, part, shift, 0);
    }
  }

  /**
   * Replaces a part's bend, so that its inner nodes get a shift. The parts that it contains must
   * have theirs.
   *
   * @param shift from the barycentric coordinates in the cell
   * @param noise a bend up to this, or up to the round-off of the corners, counts as none
   */
  public void fit(int cell, int part, UnaryOperator<double[]> shift, double noise) {
    double[] bend = new double[inner[part].length * d];
    double[] contained = sum(cell, part, part);
    double largest = 0;
    for (int i = 0; i < inner[part].length; i++) {
      double[] wanted = shift.apply(shape.weights(inner[part][i]));
      for (int x = 0; x < d; x++) {
        bend[i * d + x] = wanted[x] - (contained == null ? 0 : contained[inner[part][i] * d + x]);
        largest = Math.max(largest, Math.abs(bend[i * d + x]));
      }
    }
    bends[id(cell, part)] = largest <= Math.max(noise, roundOff(cell)) ? null : bend;
  }

  private double roundOff(int cell) {
    double farthest = 0;
    for (double coordinate : mesh.cellCorners(cell, new double[d * (d + 1)])) {
      farthest = Math.max(farthest, Math.abs(coordinate));
    }
    return 16 * Math.ulp(farthest);
  }

  public LagrangeShape shape() {
    return shape;
  }

  /** A cell's shifts, as in {@link Curvature#shifts}. */
  public double @Nullable [] shifts(int cell) {
    return sum(cell, (2 << d) - 1, 0);
  }

  public Curvature curvature() {
    double[] @Nullable [] shifts = new double[mesh.cellCount()][];
    boolean curved = false;
    for (int cell = 0; cell < shifts.length; cell++) {
      shifts[cell] = shifts(cell);
      curved |= shifts[cell] != null;
    }
    return curved ? new Curvature(shape, shifts) : Curvature.none(d);
  }

  /** The shifts from the bends of all parts within one, but for one; null if they have none. */
  private double @Nullable [] sum(int cell, int within, int except) {
    double[] shifts = null;
    for (int part : parts) {
      double[] bend = (part & ~within) == 0 && part != except ? bends[id(cell, part)] : null;
      if (bend != null) {
        shifts = shifts == null ? new double[shape.size() * d] : shifts;
        for (int node = 0; node < shape.size(); node++) {
          double[] shares = reach[part][node];
          for (int i = 0; i < shares.length; i++) {
            for (int x = 0; x < d; x++) {
              shifts[node * d + x] += shares[i] * bend[i * d + x];
            }
          }
        }
      }
    }
    return shifts;
  }

  private int partOf(int node) {
    return IntStream.rangeClosed(0, d).map(c -> shape.steps(node, c) > 0 ? 1 << c : 0).sum();
  }

  private double[] reachOf(int part, int node) {
    if ((part & ~partOf(node)) != 0) {
      return new double[0];
    }
    int[] corners = corners(part);
    int outside = shape.degree() - Arrays.stream(corners).map(c -> shape.steps(node, c)).sum();
    double[] projected = new double[d + 1];
    double fading = 1;
    for (int corner : corners) {
      double steps = shape.steps(node, corner) + (double) outside / corners.length;
      projected[corner] = steps / shape.degree();
      fading *= shape.steps(node, corner) / steps;
    }
    double[] values = shape.values(projected);
    double[] shares = new double[inner[part].length];
    for (int i = 0; i < shares.length; i++) {
      shares[i] = fading * values[inner[part][i]];
    }
    return shares;
  }
}
