package dev.solenoid.distributed;

import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Seams;
import dev.solenoid.parallel.Ranking;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes one mesh of the {@link Parcel}s that a rank has received. Not collective. */
final class Unpacker {
  private final List<Parcel> parcels;
  private final Mesh pattern;
  private final int d;
  final long[] vertexKeys;
  final Lineage cells;

  /** For each parcel, the new number of each of its cells. */
  final List<int[]> numbers = new ArrayList<>();

  private final Mesh bare;

  /** Takes a mesh with the same groups, periods and degree, which may have no cells. */
  Unpacker(List<Parcel> parcels, Mesh pattern) {
    this.parcels = parcels;
    this.pattern = pattern;
    d = pattern.dimension();
    vertexKeys = Ranking.distinct(parcels.stream().map(Parcel::vertexKeys).toList());
    long[] cellKeys = Ranking.distinct(parcels.stream().map(this::cellKeys).toList());
    cells = Lineage.of(cellKeys.length);
    double[] coordinates = new double[vertexKeys.length * d];
    int[] corners = new int[cellKeys.length * (d + 1)];
    for (Parcel parcel : parcels) {
      int[] vertices = placesIn(vertexKeys, parcel.vertexKeys());
      for (int k = 0; k < parcel.coordinates().length; k++) {
        coordinates[vertices[k / d] * d + k % d] = Double.longBitsToDouble(parcel.coordinates()[k]);
      }
      int[] own = placesIn(cellKeys, cellKeys(parcel));
      LongBuffer in = LongBuffer.wrap(parcel.cells());
      for (int cell : own) {
        cells.set(cell, in.get(), (int) in.get(), (int) in.get());
        for (int corner = 0; corner <= d; corner++) {
          corners[cell * (d + 1) + corner] = vertices[(int) in.get()];
        }
      }
      numbers.add(own);
    }
    bare = Mesh.adopt(d, coordinates, corners);
  }

  private long[] cellKeys(Parcel parcel) {
    int stride = Parcel.LINEAGE + d + 1;
    long[] keys = new long[parcel.cells().length / stride];
    Arrays.setAll(keys, cell -> parcel.cells()[cell * stride]);
    return keys;
  }

  private static int[] placesIn(long[] sorted, long[] keys) {
    int[] places = new int[keys.length];
    Arrays.setAll(places, i -> Arrays.binarySearch(sorted, keys[i]));
    return places;
  }

  Mesh mesh() {
    return bare.withCurvature(curvature())
        .withSeams(seams())
        .withGaps(gaps())
        .withGroups(
            groups(pattern.facetGroups(), Parcel::facetGroups, true),
            groups(pattern.cellGroups(), Parcel::cellGroups, false));
  }

  private Curvature curvature() {
    LagrangeShape shape = pattern.curvature().shape();
    double[] @Nullable [] shifts = new double[isEmpty(Parcel::curved) ? 0 : bare.cellCount()][];
    for (int p = 0; p < parcels.size(); p++) {
      LongBuffer in = LongBuffer.wrap(parcels.get(p).curved());
      while (in.hasRemaining()) {
        int cell = numbers.get(p)[(int) in.get()];
        double[] own = new double[shape.size() * d];
        Arrays.setAll(own, k -> Double.longBitsToDouble(in.get()));
        shifts[cell] = own;
      }
    }
    return new Curvature(shape, shifts);
  }

  private Seams seams() {
    long[] pairs = new long[isEmpty(Parcel::seams) ? 0 : bare.facetCount()];
    Arrays.fill(pairs, -1);
    forEach(Parcel::seams, true, (facet, pair) -> pairs[facet] = pair);
    return new Seams(pattern.seams().periods(), pattern.seams().pairCount(), pairs);
  }

  private double[] gaps() {
    double[] gaps = new double[isEmpty(Parcel::gaps) ? 0 : bare.facetCount()];
    forEach(Parcel::gaps, true, (facet, bits) -> gaps[facet] = Double.longBitsToDouble(bits));
    return gaps;
  }

  private Groups groups(Groups named, Function<Parcel, long[]> section, boolean ofFacets) {
    List<IntArrayList> members = named.keys().stream().map(key -> new IntArrayList()).toList();
    forEach(section, ofFacets, (member, group) -> members.get((int) group).add(member));
    Iterator<IntArrayList> inTurn = members.iterator();
    return named.map(old -> inTurn.next().toIntArray());
  }

  private boolean isEmpty(Function<Parcel, long[]> section) {
    return parcels.stream().allMatch(parcel -> section.apply(parcel).length == 0);
  }

  private interface Entry {
    void accept(int member, long value);
  }

  /** Goes through a section of pairs, with its sides as facets or its places as cells. */
  private void forEach(Function<Parcel, long[]> section, boolean ofFacets, Entry action) {
    for (int p = 0; p < parcels.size(); p++) {
      long[] pairs = section.apply(parcels.get(p));
      int[] own = numbers.get(p);
      for (int k = 0; k < pairs.length; k += 2) {
        int at = (int) pairs[k];
        action.accept(
            ofFacets ? bare.facets().ofCell(own[at / (d + 1)], at % (d + 1)) : own[at],
            pairs[k + 1]);
      }
    }
  }
}
