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
    return Arrays.stream(dots(v, v)).map(Math::sqrt).toArray();
  }

  /** Collective. */
  double[] dots(double[] v, double[] w) {
    double[] dots = new double[parts.count()];
    forEachBlock(
        (part, from, to) -> {
          double sum = 0;
          for (int k = from; k < to; k++) {
            sum += v[k] * w[k];
          }
          dots[part] += sum;
        });
    return parts.sum(dots);
  }

  void multiply(double[] v, double[] factors) {
    forEachBlock(
        (part, from, to) -> {
          for (int k = from; k < to; k++) {
            v[k] *= factors[part];
          }
        });
  }

  /** Subtracts multiples of {@code v} from {@code w}. */
  void subtract(double[] factors, double[] v, double[] w) {
    forEachBlock(
        (part, from, to) -> {
          for (int k = from; k < to; k++) {
            w[k] -= factors[part] * v[k];
          }
        });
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

  private void forEachBlock(Block block) {
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      block.visit(parts.ofFacet(facet), facet * size, (facet + 1) * size);
    }
    for (int i = 0; i < spaces.pressureBlocks(); i++) {
      block.visit(spaces.partOfPressure(i), pressureAt(i), pressureAt(i + 1));
    }
    for (int cell = 0; cell < mesh.cellCount() && bubbles > 0; cell++) {
      int from = system.unknowns() + cell * bubbles;
      block.visit(mesh.component(cell), from, from + bubbles);
    }
  }

  @FunctionalInterface
  private interface Block {
    void visit(int part, int from, int to);
  }
}
