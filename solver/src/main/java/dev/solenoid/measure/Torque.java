package dev.solenoid.measure;

import dev.solenoid.element.Vectors;
import java.util.Arrays;

/**
 * A load's torque about any point {@code a}: {@code moment + (pivot - a) x force}. With the pivot
 * near the load, no digits are lost on a mesh far from the origin. Vectors have three entries.
 */
public record Torque(double[] pivot, double[] moment, double[] force) {
  /** Of no load so far. */
  static Torque zero(double[] pivot) {
    return new Torque(Arrays.copyOf(pivot, 3), new double[3], new double[3]);
  }

  /** Adds a multiple of a force that acts at {@code pivot + arm}. */
  void addForce(double factor, double[] arm, double[] vector) {
    double[] turn = new double[3];
    Vectors.cross(arm, vector, turn);
    addCouple(factor, turn);
    for (int x = 0; x < 3; x++) {
      force[x] += factor * vector[x];
    }
  }

  void addCouple(double factor, double[] couple) {
    for (int x = 0; x < 3; x++) {
      moment[x] += factor * couple[x];
    }
  }

  void add(Torque other) {
    double[] arm = new double[3];
    Arrays.setAll(arm, x -> other.pivot[x] - pivot[x]);
    addForce(1, arm, other.force);
    addCouple(1, other.moment);
  }

  /** The three components about a point, whose missing coordinates are zero. */
  public double[] about(double[] point) {
    Torque moved = zero(point);
    moved.add(this);
    return moved.moment;
  }
}
