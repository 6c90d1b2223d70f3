package dev.solenoid.time;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.model.Problem;
import dev.solenoid.notes.Phrases;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Outflow;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Watches the open boundaries at which entering fluid brings its kinetic energy in. That can feed a
 * jet which grows without bound. It is one once it is far faster than any data could drive it: than
 * the given velocities, the given flow rates through that boundary, and the speed at which the
 * kinetic energy matches the given pressures and forces. A short, straight duct can be that fast
 * too, but lets out all the energy that it takes in. All methods are collective.
 */
final class Runaway {
  private static final double FAR_FASTER = 20;

  /** A jet keeps at least this share of the energy that enters. */
  private static final double KEPT = 0.3;

  /**
   * A flow that has failed is blamed on a jet of this share of its greatest speed, if that exceeds
   * the data's.
   */
  private static final double SUSPECT = 0.3;

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final double density;

  /** By side, its area, negative if its normal points in. */
  private final Int2DoubleOpenHashMap areas = new Int2DoubleOpenHashMap();

  private final List<Boundary> watched;
  private final double[] watchedAreas;

  /** The greatest speed and flow rate that the data have had. */
  private double[] reach = new double[2];

  /**
   * @param present the problem at some time
   */
  Runaway(Problem present) {
    spaces = present.physics().spaces();
    mesh = spaces.mesh();
    density = present.physics().nonlinearity().density();
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (Boundary boundary : present.boundaries().conditions()) {
      for (int facet : boundary.facets()) {
        int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        areas.put(facet, geometry.outward(side) * geometry.facet(side).measure());
      }
    }
    watched =
        present.boundaries().conditions().stream()
            .filter(
                each ->
                    density > 0
                        && !each.condition().type().fixesNormal()
                        && each.condition().outflow().backflowFactor() < Outflow.STABLE_BACKFLOW)
            .toList();
    watchedAreas =
        spaces
            .parts()
            .sum(
                watched.stream()
                    .mapToDouble(
                        each ->
                            Arrays.stream(each.facets())
                                .mapToDouble(facet -> Math.abs(areas.get(facet)))
                                .sum())
                    .toArray());
  }

  /** Takes a first flow, whose speed counts as given. */
  void start(State flow) {
    reach[0] = greatestSpeed(flow);
  }

  /** Takes a step's data and flow, and returns the advice if that has run away. */
  Optional<String> check(Load load, State flow) {
    if (watched.isEmpty()) {
      return Optional.empty();
    }
    double length = spaces.parts().greatestLength();
    double speed = Math.sqrt(2 * load.greatestForce() * length / density);
    double gross = 0;
    for (Int2DoubleMap.Entry side : areas.int2DoubleEntrySet()) {
      double area = Math.abs(side.getDoubleValue());
      for (int i :
          new int[] {
            0, spaces.layout().tangential(0, 0), spaces.layout().tangential(mesh.dimension() - 2, 0)
          }) {
        double datum = Math.abs(load.boundary().datum(side.getIntKey(), i));
        boolean isFixed = spaces.isFixed(side.getIntKey(), i);
        speed = Math.max(speed, isFixed ? datum : Math.sqrt(2 * datum / area / density));
        gross += isFixed && i == 0 ? datum * area : 0;
      }
    }
    reach[0] = Math.max(reach[0], mesh.communicator().max(speed));
    reach[1] = Math.max(reach[1], mesh.communicator().sum(gross));
    return worst(flow, i -> FAR_FASTER * given(i)).filter(advice -> keepsEnergy(flow));
  }

  private double given(int boundary) {
    return Math.max(reach[0], reach[1] / watchedAreas[boundary]);
  }

  private boolean keepsEnergy(State flow) {
    double[] passing = new double[2];
    for (Int2DoubleMap.Entry side : areas.int2DoubleEntrySet()) {
      double power =
          side.getDoubleValue()
              * Math.pow(
                  flow.unknowns().facets()[side.getIntKey() * spaces.layout().blockSize()], 3);
      passing[power < 0 ? 0 : 1] += Math.abs(power);
    }
    spaces.parts().sum(passing);
    return passing[1] < (1 - KEPT) * passing[0];
  }

  /** The advice for a flow that goes no further, if a boundary is the likely cause. */
  Optional<String> suspect(State flow) {
    double limit = SUSPECT * greatestSpeed(flow);
    return worst(flow, i -> Math.max(limit, 2 * given(i)));
  }

  private double greatestSpeed(State flow) {
    int size = spaces.layout().blockSize();
    return mesh.communicator()
        .max(
            IntStream.range(0, mesh.facets().ownedCount())
                .mapToDouble(facet -> Math.abs(flow.unknowns().facets()[facet * size]))
                .max()
                .orElse(0));
  }

  private Optional<String> worst(State flow, IntToDoubleFunction limit) {
    double[] entering = new double[watched.size()];
    for (int i = 0; i < entering.length; i++) {
      for (int facet : watched.get(i).facets()) {
        entering[i] =
            Math.max(
                entering[i],
                -Math.signum(areas.get(facet))
                    * flow.unknowns().facets()[facet * spaces.layout().blockSize()]);
      }
    }
    spaces.parts().max(entering);
    return IntStream.range(0, entering.length)
        .filter(i -> limit.applyAsDouble(i) > 0 && entering[i] > limit.applyAsDouble(i))
        .boxed()
        .max(Comparator.comparingDouble(i -> entering[i]))
        .map(i -> advice(watched.get(i), entering[i]));
  }

  private static String advice(Boundary boundary, double speed) {
    boolean isPressure = boundary.condition().type() == BoundaryCondition.Type.PRESSURE;
    return "Fluid enters by the open boundary \"%s\" at a speed of %s, and the energy that it brings in feeds it. %s backflow = 0.5."
        .formatted(
            boundary.name(),
            Phrases.rounded(speed, 3),
            isPressure ? "Give that boundary" : "Give that boundary type = \"pressure\" with");
  }

  void keep(Ledger ledger) {
    reach = ledger.numbers(reach);
  }
}
