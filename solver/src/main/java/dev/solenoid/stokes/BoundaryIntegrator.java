package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Sums a solution over boundary sides. An instance is a workspace for one thread. */
final class BoundaryIntegrator {
  private static final int AREA = 0;
  private static final int FLUX = 1;
  private static final int PRESSURE = 2;
  private static final int SHEAR = 3;
  private static final int FORCE = 4;

  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final Fields fields;
  private final Tractions tractions;
  private final BoundarySides sides;
  private final SideGeometry geometry;

  /** The length of the shear is no polynomial, so it gets the rule for data. */
  private final Quadrature rule;

  /** The facet's basis at the rule's points, and on the lattice that is searched for the peak. */
  private final double[][] onRule;

  private final double[][] onLattice;

  BoundaryIntegrator(Discretisation discretisation, Fields fields, Tractions tractions) {
    this.discretisation = discretisation;
    this.fields = fields;
    this.tractions = tractions;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    sides = tractions.sides();
    geometry = new SideGeometry(mesh, sides);
    rule = Quadrature.of(layout.tangents(), layout.dataDegree());
    SimplexBasis basis = discretisation.reference().facetBasis();
    onRule = Arrays.stream(rule.points()).map(basis::values).toArray(double[][]::new);
    // Up to order 2 the shear is linear, and so peaks at a corner.
    int steps = layout.order() <= 2 ? 1 : 4 * (layout.order() - 1);
    onLattice =
        Bernstein.all(layout.dimension(), steps).stream()
            .map(node -> Arrays.stream(node.powers()).skip(1).mapToDouble(i -> (double) i / steps))
            .map(point -> basis.values(point.toArray()))
            .toArray(double[][]::new);
  }

  /** The figures of all sides of the facets that the ranks name. Collective. */
  BoundaryIntegrals integrate(int[] facets) {
    int d = mesh.dimension();
    double[] sums = new double[FORCE + d];
    Torque torque = Torque.zero(centre());
    double peak = 0;
    for (int side : sides.of(facets)) {
      geometry.moveTo(side);
      sums[AREA] += geometry.area();
      sums[FLUX] += flux(side);
      sums[PRESSURE] += geometry.area() * meanPressure(side);
      for (int q = 0; q < rule.size(); q++) {
        double shear = shear(side, onRule[q]);
        sums[SHEAR] += geometry.area() * rule.weights()[q] * shear;
        peak = Math.max(peak, shear);
      }
      for (double[] psi : onLattice) {
        peak = Math.max(peak, shear(side, psi));
      }
      for (int x = 0; x < d; x++) {
        sums[FORCE + x] += tractions.force(side)[x];
      }
      torque.add(tractions.torque(side));
    }
    for (double[] part : new double[][] {sums, torque.moment(), torque.force()}) {
      mesh.communicator().allReduce(part, part.length, Reduction.SUM);
    }
    double area = sums[AREA];
    return new BoundaryIntegrals(
        area,
        sums[FLUX],
        Arrays.copyOfRange(sums, FORCE, FORCE + d),
        area == 0 ? 0 : sums[PRESSURE] / area,
        torque,
        area == 0 ? 0 : sums[SHEAR] / area,
        mesh.communicator().max(peak));
  }

  /** The outward flow rate of each of this rank's sides. Not collective. */
  double[] fluxes() {
    double[] fluxes = new double[sides.count()];
    for (int side = 0; side < fluxes.length; side++) {
      geometry.moveTo(side);
      fluxes[side] = flux(side);
    }
    return fluxes;
  }

  /** A point near the mesh that all ranks agree on. */
  private double[] centre() {
    return IntStream.range(0, mesh.dimension())
        .mapToDouble(x -> discretisation.spaces().parts().centre(0, x))
        .toArray();
  }

  private double shear(int side, double[] psi) {
    return Math.sqrt(tractions.squaredShear(side, psi));
  }

  private double flux(int side) {
    double[] unknowns = fields.state().unknowns().facets();
    return geometry.outward() * geometry.area() * unknowns[sides.facet(side) * layout.blockSize()];
  }

  private double meanPressure(int side) {
    Dense trace = discretisation.reference().trace(geometry.numberInCell());
    Dense pressure = fields.pressure().on(sides.cell(side));
    double mean = 0;
    for (int i = 0; i < layout.pressureModes(); i++) {
      mean += trace.get(0, i) * pressure.get(0, i);
    }
    return mean;
  }
}
