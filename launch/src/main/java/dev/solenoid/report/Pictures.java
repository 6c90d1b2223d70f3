package dev.solenoid.report;

import dev.solenoid.element.Method;
import dev.solenoid.locate.Plane;
import dev.solenoid.measure.Solution;
import dev.solenoid.particles.Tracks;
import dev.solenoid.scene.BoundaryRoles;
import dev.solenoid.scene.FlowScene;
import dev.solenoid.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * What the report needs of a solution besides its summary. Only rank 0 has the pixels and the
 * scene.
 */
public final class Pictures {
  final Method method;
  final MassBalance balance;
  final List<Raster> rasters = new ArrayList<>();
  final Scene scene;

  final BoundaryRoles roles;

  /**
   * Samples a solution. Collective.
   *
   * @param groups the named boundaries, with this rank's facets
   * @param withMesh whether the slices show the cells
   */
  public Pictures(
      Solution flow,
      Map<String, int[]> groups,
      Map<String, Plane> slices,
      List<Tracks> particles,
      boolean withMesh) {
    method = flow.discretisation().method();
    balance = MassBalance.of(flow);
    Rasteriser rasteriser = new Rasteriser(flow, withMesh);
    for (View view : Slices.of(flow, slices)) {
      rasteriser.draw(view).ifPresent(rasters::add);
    }
    roles = new BoundaryRoles(flow, groups);
    scene = FlowScene.of(flow, groups, roles, particles);
  }
}
