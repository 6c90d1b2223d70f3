package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.Fields;
import dev.solenoid.field.SideGeometry;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.TrueFields;
import dev.solenoid.flow.Balance;
import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Sums a solution over boundary sides. An instance is a workspace for one thread. */
final class BoundaryIntegrator {
  private static final int AREA = 0;
  private static final int FLUX = 1;
  private static final int PRESSURE = 2;
  private static final int SHEAR = 3;
  private static final int FORCE = 4;

  // A passage has these after its pressure.
  private static final int OPEN_IN = 3;
  private static final int OPEN_OUT = 4;
  private static final int TYPICAL = 5;
  private static final int PASSAGE = 6;

  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final Fields fields;
  private final Tractions tractions;
  private final BoundarySides sides;
  private final SideGeometry geometry;

  /** The length of the shear is no polynomial, so it gets the rule for data. */
  private final Quadrature rule;

  private final List<SidePoint> onRule;

  /** The points that are searched for the peak, on a straight side and on a curved one. */
  private final List<SidePoint> lattice;

  private final List<SidePoint> curvedLattice;
  private final TrueFields trueFields;

  BoundaryIntegrator(Discretisation discretisation, Fields fields, Tractions tractions) {
    this.discretisation = discretisation;
    this.fields = fields;
    this.tractions = tractions;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    sides = tractions.sides();
    geometry = new SideGeometry(mesh, sides);
    rule = Quadrature.of(layout.tangents(), layout.dataDegree());
    onRule = SidePoint.of(discretisation.spaces(), rule.points());
    // Up to order 2 the shear on a straight side is linear, and so peaks at a corner.
    lattice = lattice(layout.order() <= 2 ? 1 : 4 * (layout.order() - 1));
    curvedLattice = mesh.curvature().shape().degree() > 1 ? lattice(4 * layout.order()) : List.of();
    trueFields = new TrueFields(discretisation, fields);
  }

  private List<SidePoint> lattice(int steps) {
    return Bernstein.all(layout.dimension(), steps).stream()
        .map(node -> Arrays.stream(node.powers()).skip(1).mapToDouble(i -> (double) i / steps))
        .map(point -> new SidePoint(discretisation.spaces(), point.toArray()))
        .toList();
  }

  /** The figures of all sides of the facets that the ranks name. Collective. */
  BoundaryIntegrals integrate(int[] facets) {
    int d = mesh.dimension();
    double[] sums = new double[FORCE + d];
    Torque torque = Torque.zero(centre());
    double peak = 0;
    for (int side : sides.of(facets)) {
      geometry.moveTo(side);
      sums[FLUX] += flux(side);
      addAreaAndPressure(side, sums, 0);
      for (int q = 0; q < rule.size(); q++) {
        double shear = tractions.shearStress(side, geometry, onRule.get(q));
        sums[SHEAR] += geometry.area() * geometry.stretch() * rule.weights()[q] * shear;
        peak = Math.max(peak, shear);
      }
      for (SidePoint point : geometry.isCurved() ? curvedLattice : lattice) {
        peak = Math.max(peak, tractions.shearStress(side, geometry, point));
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

  /** The flow through the sides of each label below a count. Collective. */
  List<Passage> passages(int[] labels, int count) {
    Spaces spaces = discretisation.spaces();
    double[] unknowns = fields.state().unknowns().facets();
    double[] speeds = Balance.meanSpeeds(spaces, unknowns);
    double[] sums = new double[PASSAGE * count];
    for (int side = 0; side < labels.length; side++) {
      if (labels[side] == BoundarySides.IN_NO_GROUP) {
        continue;
      }
      int at = PASSAGE * labels[side];
      int facet = mesh.facetOf(sides.facet(side));
      geometry.moveTo(side);
      sums[at + FLUX] += flux(side);
      sums[at + TYPICAL] += geometry.area() * speeds[mesh.component(sides.cell(side))];
      addAreaAndPressure(side, sums, at);
      for (int q = 0; spaces.isOpen(facet) && q < rule.size(); q++) {
        // Curving a facet keeps the flux through each piece of it.
        double outflow = 0;
        for (int i = 0; i < layout.normalModes(); i++) {
          outflow += unknowns[facet * layout.blockSize() + i] * onRule.get(q).psi()[i];
        }
        outflow *= geometry.outward() * geometry.area() * rule.weights()[q];
        sums[at + (outflow < 0 ? OPEN_IN : OPEN_OUT)] += Math.abs(outflow);
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    return IntStream.range(0, count)
        .map(label -> PASSAGE * label)
        .mapToObj(
            at ->
                new Passage(
                    sums[at + FLUX],
                    Balance.ratio(sums[at + PRESSURE], sums[at + AREA]),
                    sums[at + OPEN_IN],
                    sums[at + OPEN_OUT],
                    sums[at + TYPICAL]))
        .toList();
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

  private void addAreaAndPressure(int side, double[] sums, int at) {
    if (!geometry.isCurved()) {
      sums[at + AREA] += geometry.area();
      sums[at + PRESSURE] += geometry.area() * meanPressure(side);
      return;
    }
    trueFields.moveTo(sides.cell(side));
    for (int q = 0; q < rule.size(); q++) {
      geometry.moveTo(onRule.get(q));
      double area = geometry.area() * geometry.stretch() * rule.weights()[q];
      sums[at + AREA] += area;
      sums[at + PRESSURE] +=
          area * trueFields.pressure(onRule.get(q).inCell(geometry.numberInCell()));
    }
  }

  private double flux(int side) {
    double[] unknowns = fields.state().unknowns().facets();
    return geometry.outward()
        * geometry.area()
        * unknowns[mesh.facetOf(sides.facet(side)) * layout.blockSize()];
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
