package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.Optional;

/** Counts the cells or facets with some flaw, and keeps the worst: the same on any ranks. */
final class Findings {
  /** What all ranks found, with the size and the place of the worst. */
  record Total(long count, double size, String place) {}

  private long count;

  /** The size, then the coordinates, which decide a tie. */
  private double[] worst = {Double.NEGATIVE_INFINITY, 0, 0, 0};

  /** Not collective. */
  void add(double size, double[] point) {
    count++;
    double[] finding = {size, point[0], point[1], point[2]};
    if (Arrays.compare(finding, worst) > 0) {
      worst = finding;
    }
  }

  /** Collective. */
  Optional<Total> total(DistributedMesh mesh) {
    Communicator communicator = mesh.communicator();
    long all = communicator.sum(count);
    if (all == 0) {
      return Optional.empty();
    }
    double[] winner = new double[worst.length];
    boolean leads = true;
    for (int i = 0; i < winner.length; i++) {
      winner[i] = communicator.max(leads ? worst[i] : Double.NEGATIVE_INFINITY);
      leads &= worst[i] == winner[i];
    }
    String place = Wording.point(mesh.dimension(), winner[1], winner[2], winner[3]);
    return Optional.of(new Total(all, winner[0], place));
  }
}
