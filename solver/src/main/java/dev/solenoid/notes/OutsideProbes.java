package dev.solenoid.notes;

import dev.solenoid.fault.Wording;
import java.util.Arrays;
import java.util.List;

/** The one note on all probes that lie just outside the mesh. Safe for threads; not collective. */
public final class OutsideProbes {
  private double[] farthest = new double[0];
  private double distance;
  private boolean several;

  /** Records a probe with its distance from the mesh, which is 0 for one in it. */
  public void add(double[] point, double fromMesh) {
    if (fromMesh > 0) {
      addOutside(point, fromMesh);
    }
  }

  private synchronized void addOutside(double[] point, double fromMesh) {
    several |= distance > 0 && !Arrays.equals(point, farthest);
    if (fromMesh > distance) {
      distance = fromMesh;
      farthest = point.clone();
    }
  }

  /** One sentence, or none. */
  public synchronized List<String> notes() {
    if (distance == 0) {
      return List.of();
    }
    String point = Wording.point(farthest.length, farthest);
    String gap = Phrases.rounded(distance, 2);
    return List.of(
        several
            ? "Several probes lie just outside the mesh, by up to %s at %s. Each takes the value at the nearest point of the mesh."
                .formatted(gap, point)
            : "The probe at %s lies %s outside the mesh. It takes the value at the nearest point of the mesh."
                .formatted(point, gap));
  }
}
