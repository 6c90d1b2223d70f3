package dev.solenoid.scene;

import static java.util.Objects.requireNonNull;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.measure.Passage;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Throughflow;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Which boundaries of a solved flow are passages, and which are walls. Only the constructor is
 * collective.
 */
public final class BoundaryRoles {
  /**
   * A given velocity through a boundary is suction through a wall, if it is below this share of the
   * flow's.
   */
  private static final double SUCTION = 0.02;

  private final Map<String, Passage> passages;
  private final Set<String> periodic = new HashSet<>();
  private final Map<String, double[]> walls = new LinkedHashMap<>();
  private final BitSet solid = new BitSet();

  /** Takes the named boundaries, with this rank's facets. */
  public BoundaryRoles(Solution flow, Map<String, int[]> groups) {
    Spaces spaces = flow.discretisation().spaces();
    DistributedMesh mesh = spaces.mesh();
    BoundarySides sides = flow.tractions().sides();
    passages = new LinkedHashMap<>(Throughflow.of(flow, groups).passages());
    passages.keySet().retainAll(groups.keySet());
    double[] fluxes = flow.sideFluxes();
    BitSet passed = new BitSet();
    passages.forEach(
        (name, passage) -> {
          if (Math.abs(passage.flux()) > SUCTION * passage.typicalFlux()) {
            Arrays.stream(sides.of(requireNonNull(groups.get(name))))
                .filter(side -> fluxes[side] != 0)
                .forEach(passed::set);
          }
        });
    IntStream.range(0, sides.count())
        .filter(side -> spaces.isFixed(mesh.facetOf(sides.facet(side))) && !passed.get(side))
        .forEach(solid::set);

    // For each group: its sides that are neither solid nor slip, those that are periodic, and its
    // vector area.
    List<String> names = List.copyOf(groups.keySet());
    double[] sums = new double[5 * names.size()];
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (int i = 0; i < names.size(); i++) {
      for (int facet : requireNonNull(groups.get(names.get(i)))) {
        BoundaryCondition.Type type = spaces.type(mesh.facetOf(facet));
        sums[5 * i] += solid.get(sides.at(facet)) || type == BoundaryCondition.Type.SLIP ? 0 : 1;
        sums[5 * i + 1] += mesh.isExterior(mesh.facetOf(facet)) ? 0 : 1;
        int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        for (int x = 0; x < 3; x++) {
          sums[5 * i + 2 + x] +=
              geometry.outward(side)
                  * geometry.facet(side).measure()
                  * geometry.facet(side).normal()[x];
        }
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    for (int i = 0; i < names.size(); i++) {
      if (sums[5 * i] == 0) {
        walls.put(names.get(i), Arrays.copyOfRange(sums, 5 * i + 2, 5 * i + 5));
      } else if (sums[5 * i + 1] > 0) {
        periodic.add(names.get(i));
      }
    }
  }

  /** Those by which fluid enters or leaves. Of two that overlap, the larger has only the rest. */
  public Map<String, Passage> passages() {
    return passages;
  }

  public boolean isPeriodic(String boundary) {
    return periodic.contains(boundary);
  }

  /** The solid and the slip ones, each with the integral of its outward normal. */
  public Map<String, double[]> walls() {
    return walls;
  }

  /** Whether one of this rank's sides is on a wall that the fluid sticks to. */
  boolean isSolid(int side) {
    return solid.get(side);
  }
}
