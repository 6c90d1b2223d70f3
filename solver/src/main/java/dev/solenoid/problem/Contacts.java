package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The pairs of a connected part and a boundary that touch, numbered part by part. There are far
 * fewer than parts times boundaries. The same on every rank.
 */
public final class Contacts {
  private final DistributedMesh mesh;
  private final int boundaries;

  /** Each is its part times the number of boundaries, plus its boundary. Ascending. */
  private final long[] pairs;

  /** Collective. */
  public Contacts(DistributedMesh mesh, List<Boundary> all) {
    this.mesh = mesh;
    boundaries = all.size();
    long[] own =
        IntStream.range(0, boundaries)
            .mapToObj(b -> Arrays.stream(all.get(b).facets()).mapToLong(facet -> pair(b, facet)))
            .flatMapToLong(LongStream::distinct)
            .toArray();
    Communicator communicator = mesh.communicator();
    pairs =
        communicator.broadcast(
            communicator.exchangeLongs(Int2ObjectMaps.singleton(0, own)).values().stream()
                .flatMapToLong(Arrays::stream)
                .distinct()
                .sorted()
                .toArray(),
            0);
  }

  private long pair(int boundary, int facet) {
    return (long) mesh.component(mesh.facetCell(facet, 0)) * boundaries + boundary;
  }

  public int count() {
    return pairs.length;
  }

  /** The contact at one of a boundary's local facets. */
  public int at(int boundary, int facet) {
    return Arrays.binarySearch(pairs, pair(boundary, facet));
  }

  /** Those of a part, in the order of the boundaries. */
  public IntStream ofPart(int part) {
    return IntStream.range(firstOf(part), firstOf(part + 1));
  }

  private int firstOf(int part) {
    int found = Arrays.binarySearch(pairs, (long) part * boundaries);
    return found >= 0 ? found : -found - 1;
  }

  /** A contact's place in the list of boundaries. */
  public int boundary(int contact) {
    return (int) (pairs[contact] % boundaries);
  }
}
