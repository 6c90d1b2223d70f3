package dev.solenoid.distributed;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Letters;
import dev.solenoid.parallel.Ranking;
import it.unimi.dsi.fastutil.ints.Int2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Iterator;
import java.util.List;

/** A move of cells between ranks, which any data of those cells can follow. */
final class Migration {
  private final Communicator communicator;
  private final Int2ObjectSortedMap<IntArrayList> leaving = new Int2ObjectAVLTreeMap<>();

  /** By source, ascending, the new numbers of the cells that have come. */
  private final List<int[]> arrived;

  /** This rank's piece afterwards, whose {@link Borders} are yet to be found. */
  final Piece piece;

  /** Sends each cell to a rank, which may be this one. Collective. */
  Migration(Communicator communicator, Piece old, int[] destinations) {
    this.communicator = communicator;
    for (int cell = 0; cell < destinations.length; cell++) {
      leaving.computeIfAbsent(destinations[cell], absent -> new IntArrayList()).add(cell);
    }
    Letters letters = new Letters();
    Packer packer = new Packer(old);
    for (Int2ObjectMap.Entry<IntArrayList> cells : leaving.int2ObjectEntrySet()) {
      packer.pack(cells.getValue().toIntArray()).writeTo(letters.to(cells.getIntKey()));
    }
    Unpacker unpacker =
        new Unpacker(
            letters.send(communicator).values().stream().map(Parcel::read).toList(), old.mesh());
    arrived = unpacker.numbers;
    piece =
        new Piece(
            unpacker.mesh(),
            unpacker.cells,
            new Ranking(unpacker.vertexKeys, old.vertices().count()),
            List.of());
  }

  /** Takes so many numbers for each old cell, and returns those of the new. Collective. */
  double[] carry(double[] values, int width) {
    Int2ObjectMap<double[]> byRank = new Int2ObjectOpenHashMap<>();
    for (Int2ObjectMap.Entry<IntArrayList> cells : leaving.int2ObjectEntrySet()) {
      double[] packed = new double[cells.getValue().size() * width];
      for (int i = 0; i < cells.getValue().size(); i++) {
        System.arraycopy(values, cells.getValue().getInt(i) * width, packed, i * width, width);
      }
      byRank.put(cells.getIntKey(), packed);
    }
    double[] moved = new double[piece.mesh().cellCount() * width];
    Iterator<int[]> sources = arrived.iterator();
    for (double[] packed : communicator.exchangeDoubles(byRank).values()) {
      int[] cells = sources.next();
      for (int i = 0; i < cells.length; i++) {
        System.arraycopy(packed, i * width, moved, cells[i] * width, width);
      }
    }
    return moved;
  }
}
