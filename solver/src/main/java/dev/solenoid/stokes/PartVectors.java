package dev.solenoid.stokes;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/** Works on a system's vectors one connected part at a time. No equation joins two parts. */
final class PartVectors {
  private final Spaces spaces;
  private final CondensedSystem system;
  private final DistributedMesh mesh;
  private final Parts parts;
  private final int size;
  private final int modes;

  PartVectors(CondensedSystem system) {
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
    return Arrays.stream(parts.sum(norms)).map(Math::sqrt).toArray();
  }

  void multiply(double[] v, double[] factors) {
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      scale(v, facet * size, size, factors[parts.ofFacet(facet)]);
    }
    for (int block = 0; block < spaces.pressureBlocks(); block++) {
      scale(v, pressureAt(block), modes, factors[spaces.partOfPressure(block)]);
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
