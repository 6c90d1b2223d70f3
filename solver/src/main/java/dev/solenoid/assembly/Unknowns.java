package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Spaces;

/**
 * A vector over what the linear system keeps.
 *
 * @param facets a block for each local facet, ghosts included
 * @param pressures the modes of each of the {@link Spaces#pressureBlocks}
 */
public record Unknowns(double[] facets, double[] pressures) {
  public static Unknowns zeros(Spaces spaces) {
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    return new Unknowns(
        Storage.doubles((long) mesh.facets().size() * layout.blockSize()),
        Storage.doubles((long) spaces.pressureBlocks() * layout.pressureModes()));
  }
}
