package dev.solenoid.flow;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Works on a system's vectors one connected part at a time. No equation joins two parts. */
final class PartVectors {
  private final Spaces spaces;
  private final CondensedSystem system;
  private final DistributedMesh mesh;
  private final Parts parts;
  private final int size;
  private final int modes;

  /** The bubbles of each cell that follow the pressures in a vector. */
  private final int bubbles;

  PartVectors(CondensedSystem system) {
    this(system, 0);
  }

  PartVectors(CondensedSystem system, int bubbles) {
    this.bubbles = bubbles;
    this.system = system;
    spaces = system.spaces();
    mesh = spaces.mesh();
    parts = spaces.parts();
    size = spaces.layout().blockSize();
    modes = spaces.layout().pressureModes();
  }

  /** Collective. */
  double[] norms(double[] v) {
    double[] norms = new double[parts.count()];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      norms[parts.ofFacet(facet)] += squares(v, facet * size, size);
    }
    for (int block = 0; block < spaces.pressureBlocks(); block++) {
      norms[spaces.partOfPressure(block)] += squares(v, pressureAt(block), modes);
    }
    for (int cell = 0; cell < mesh.cellCount() && bubbles > 0; cell++) {
      norms[mesh.component(cell)] += squares(v, system.unknowns() + cell * bubbles, bubbles);
    }
    return Arrays.stream(parts.sum(norms)).map(Math::sqrt).toArray();
  }

  void multiply(double[] v, double[] factors) {
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      scale(v, facet * size, size, factors[parts.ofFacet(facet)]);
    }
    for (int block = 0; block < spaces.pressureBlocks(); block++) {
      scale(v, pressureAt(block), modes, factors[spaces.partOfPressure(block)]);
    }
    for (int cell = 0; cell < mesh.cellCount() && bubbles > 0; cell++) {
      scale(v, system.unknowns() + cell * bubbles, bubbles, factors[mesh.component(cell)]);
    }
  }

  /**
   * Takes the net outflow of each enclosed part out of a residual. It is round-off, but no
   * correction can change it. Collective.
   */
  void makeSolvable(double[] residual) {
    double[] sums = new double[2 * parts.count()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double constant = 1 / system.pressureScale(cell);
      sums[2 * mesh.component(cell)] += constant * residual[pressureAt(cell)];
      sums[2 * mesh.component(cell) + 1] += constant * constant;
    }
    parts.sum(sums);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = mesh.component(cell);
      if (spaces.isEnclosed(part)) {
        residual[pressureAt(cell)] -=
            sums[2 * part] / sums[2 * part + 1] / system.pressureScale(cell);
      }
    }
  }

  static double[] reciprocals(double[] values) {
    return Arrays.stream(values).map(value -> value == 0 ? 0 : 1 / value).toArray();
  }

  /** The root mean square, over the parts with a load, of the residual over the load. */
  static double relative(double[] norms, double[] loads) {
    return Math.sqrt(
        IntStream.range(0, loads.length)
            .filter(part -> loads[part] != 0)
            .mapToDouble(part -> Math.pow(norms[part] / loads[part], 2))
            .average()
            .orElse(0));
  }

  private int pressureAt(int cell) {
    return system.velocityUnknowns() + cell * modes;
  }

  private static double squares(double[] v, int at, int count) {
    double sum = 0;
    for (int k = at; k < at + count; k++) {
      sum += v[k] * v[k];
    }
    return sum;
  }

  private static void scale(double[] v, int at, int count, double factor) {
    for (int k = at; k < at + count; k++) {
      v[k] *= factor;
    }
  }
}
