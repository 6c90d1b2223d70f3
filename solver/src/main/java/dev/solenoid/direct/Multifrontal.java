package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The LU factors of a sum of cell matrices, by the multifrontal method (Duff and Reid, 1983). Each
 * {@link Front} adds up what its children have left, and eliminates its pivots. The memory is laid
 * out once, and filled for any entries. The factors are rounded, so a solve is good for about five
 * digits, and serves as a preconditioner or within a refinement.
 */
public final class Multifrontal {
  /** The fronts share arrays of so many floats, which the collector need not move. */
  private static final int SLAB = 1 << 22;

  /** Gives the cells' matrices, in any order. */
  @FunctionalInterface
  public interface Entries {
    /** One whose rows are contiguous. It need last only until the next call. */
    Dense of(int cell);
  }

  private final CellPattern pattern;
  private final Front root;
  private final int[] closedLevels;

  /** Children come before their parents. */
  private final FrontFactors[] factors;

  private final FrontStack stack;
  private final FrontFactors.Workspace work;
  private final double[] vector;

  /** Each unknown's row in the present front; -1 for those that are in none. */
  private final int[] place;

  private int factored;

  /** Lays out the memory. Not collective. */
  public Multifrontal(Dissection order) {
    pattern = order.pattern();
    root = order.root();
    closedLevels = order.closedLevels();
    List<Front> fronts = new ArrayList<>();
    list(root, fronts);
    factors = layOut(fronts);
    stack = new FrontStack(root);
    work =
        new FrontFactors.Workspace(
            fronts.stream().mapToInt(Front::width).max().orElse(0), order.unknowns());
    vector = Storage.doubles(order.unknowns());
    place = new int[order.unknowns()];
    Arrays.fill(place, -1);
  }

  private static void list(Front front, List<Front> fronts) {
    front.children.forEach(child -> list(child, fronts));
    fronts.add(front);
  }

  private static FrontFactors[] layOut(List<Front> fronts) {
    FrontFactors[] factors = new FrontFactors[fronts.size()];
    for (int first = 0, next = 0; first < factors.length; first = next) {
      long size = 0;
      while (next < factors.length && size < SLAB) {
        size += FrontFactors.size(fronts.get(next++));
      }
      float[] slab = Storage.floats(size);
      for (int i = first, at = 0; i < next; i++) {
        factors[i] = new FrontFactors(fronts.get(i), slab, at);
        at += (int) FrontFactors.size(fronts.get(i));
      }
    }
    return factors;
  }

  /** Collective. */
  public void factor(Entries entries) {
    factored = 0;
    factor(root, 0, entries);
    stack.pop(root, 0);
  }

  /** Returns this rank's rows of the border's matrix. */
  private Dense factor(Front front, int depth, Entries entries) {
    Dense[] left = new Dense[front.children.size()];
    Arrays.setAll(left, i -> factor(front.children.get(i), depth + 1, entries));
    Dense matrix = stack.push(front, depth);
    front.writePlaces(place);
    if (front.cell >= 0) {
      new Scatter(placesOf(pattern.rows(front.cell), 0)).addSquare(entries.of(front.cell), matrix);
    }
    for (int i = 0; i < left.length; i++) {
      Front child = front.children.get(i);
      int[] columns = placesOf(child.unknowns(), child.pivots);
      if (front.team.size() == 1) {
        new Scatter(columns).addSquare(left[i], matrix);
      } else {
        receive(front, front.team.exchangeDoubles(parcels(front, child, columns, left[i])), matrix);
      }
      stack.pop(child, depth + 1);
    }
    factors[factored++].factor(matrix, work);
    int done = front.ownBefore(front.pivots);
    return matrix.part(done, front.pivots, matrix.rows() - done, front.width() - front.pivots);
  }

  private int[] placesOf(int[] unknowns, int from) {
    int[] places = new int[unknowns.length - from];
    for (int i = 0; i < places.length; i++) {
      places[i] = unknowns[from + i] < 0 ? -1 : place[unknowns[from + i]];
    }
    return places;
  }

  /** For each rank: the count and the places of the columns, then each row after its own place. */
  private static Int2ObjectMap<double[]> parcels(
      Front front, Front child, int[] columns, Dense rows) {
    int[] places =
        IntStream.range(0, columns.length)
            .filter(i -> child.owns(child.pivots + i))
            .map(i -> columns[i])
            .toArray();
    Int2ObjectMap<double[]> parcels = new Int2ObjectOpenHashMap<>();
    for (int rank : Arrays.stream(places).map(front::owner).distinct().toArray()) {
      int[] sent =
          IntStream.range(0, places.length).filter(i -> front.owner(places[i]) == rank).toArray();
      int length = 1 + columns.length;
      double[] parcel = new double[Math.multiplyExact(length, 1 + sent.length)];
      for (int j = 0; j < length; j++) {
        parcel[j] = j == 0 ? columns.length : columns[j - 1];
      }
      for (int k = 0; k < sent.length; k++) {
        parcel[(k + 1) * length] = places[sent[k]];
        System.arraycopy(
            rows.data(), rows.index(sent[k], 0), parcel, (k + 1) * length + 1, columns.length);
      }
      parcels.put(rank, parcel);
    }
    return parcels;
  }

  private static void receive(Front front, Int2ObjectSortedMap<double[]> parcels, Dense matrix) {
    for (double[] parcel : parcels.values()) {
      int length = 1 + (int) parcel[0];
      Scatter columns = new Scatter(IntStream.range(1, length).map(j -> (int) parcel[j]).toArray());
      for (int at = length; at < parcel.length; at += length) {
        columns.addRow(parcel, at + 1, matrix, front.ownBefore((int) parcel[at]));
      }
    }
  }

  /** Where {@link #solve} finds the load, and leaves the solution, by the pattern's unknowns. */
  public double[] vector() {
    return vector;
  }

  /**
   * Solves for the sum of the ranks' loads. Each rank's load and solution are on the unknowns that
   * its cells have. Collective.
   */
  public void solve() {
    Arrays.fill(vector, pattern.unknowns(), vector.length, 0);
    for (FrontFactors each : factors) {
      each.forward(vector, work);
    }
    for (int i = factors.length - 1; i >= 0; i--) {
      factors[i].backward(vector, work);
    }
    for (int level : closedLevels) {
      vector[level] = 0;
    }
  }
}
