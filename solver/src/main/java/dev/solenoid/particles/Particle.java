package dev.solenoid.particles;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.stream.Stream;

/** One particle on its way. Vectors have three entries. */
final class Particle {
  /** The numbers that it takes to another rank. */
  static final int SIZE = 12;

  final int number;
  final double[] start = new double[3];

  /** Its coordinates in its cell. */
  final double[] reference = new double[3];

  /** That of a bead. */
  final double[] velocity = new double[3];

  /** Its true place less that in the mesh, after periodic boundaries. */
  final double[] shift = new double[3];

  int cell;
  double time;
  int steps;

  /** How far a bead can surely move before it touches a wall. */
  double clearance;

  Particle(int number) {
    this.number = number;
  }

  /** Writes all but its cell and its place in that. */
  void pack(DoubleArrayList out) {
    out.add(number);
    out.add(time);
    out.add(steps);
    Stream.of(start, velocity, shift).forEach(vector -> out.addElements(out.size(), vector));
  }

  static Particle unpack(double[] numbers, int at) {
    Particle particle = new Particle((int) numbers[at]);
    particle.time = numbers[at + 1];
    particle.steps = (int) numbers[at + 2];
    System.arraycopy(numbers, at + 3, particle.start, 0, 3);
    System.arraycopy(numbers, at + 6, particle.velocity, 0, 3);
    System.arraycopy(numbers, at + 9, particle.shift, 0, 3);
    return particle;
  }
}
