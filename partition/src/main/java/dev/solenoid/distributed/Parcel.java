package dev.solenoid.distributed;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.LongBuffer;
import java.util.List;

/**
 * The message that carries some cells of a {@link Piece} to another rank. It is a series of
 * sections, each a length and then that many numbers. A <em>side</em> is a cell's place in the
 * parcel times its number of corners, plus the corner opposite a facet.
 *
 * @param vertexKeys ascending
 * @param cells for each its key, component and halvings, and its corners' places among the vertices
 * @param curved for each curved cell its place, and then its shifts
 * @param seams pairs of a periodic side and the number of its pair
 * @param gaps pairs of a side and its gap
 * @param facetGroups pairs of a side and the index of one of its groups
 * @param cellGroups likewise for cells
 */
record Parcel(
    long[] vertexKeys,
    long[] coordinates,
    long[] cells,
    long[] curved,
    long[] seams,
    long[] gaps,
    long[] facetGroups,
    long[] cellGroups) {
  /** The entries of a cell before its corners. */
  static final int LINEAGE = 3;

  static Parcel read(long[] message) {
    LongBuffer in = LongBuffer.wrap(message);
    return new Parcel(
        section(in),
        section(in),
        section(in),
        section(in),
        section(in),
        section(in),
        section(in),
        section(in));
  }

  private static long[] section(LongBuffer in) {
    long[] values = new long[(int) in.get()];
    in.get(values);
    return values;
  }

  void writeTo(LongArrayList message) {
    for (long[] section :
        List.of(vertexKeys, coordinates, cells, curved, seams, gaps, facetGroups, cellGroups)) {
      message.add(section.length);
      message.addElements(message.size(), section);
    }
  }
}
