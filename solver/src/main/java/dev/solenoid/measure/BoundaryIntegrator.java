package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.Layout;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.flow.Balance;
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

  // A passage has these after its pressure.
  private static final int OPEN_IN = 3;
  private static final int OPEN_OUT = 4;
  private static final int TYPICAL = 5;
  private static final int PASSAGE = 6;

  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Fields fields;
  private final Tractions tractions;
  private final BoundarySides sides;
  private final SideValues values;

  /** For the area and the pressure. */
  private final PointSet<SidePoint> rule;

  /** For the length of the shear and the flow each way, which are no polynomials. */
  private final PointSet<SidePoint> dataRule;

  /** The points that are searched for the peak of the shear. */
  private final PointSet<SidePoint> lattice;

  BoundaryIntegrator(Discretisation discretisation, Fields fields, Tractions tractions) {
    this.discretisation = discretisation;
    this.fields = fields;
    this.tractions = tractions;
    mesh = discretisation.mesh();
    sides = tractions.sides();
    values = new SideValues(discretisation, fields, sides);
    Spaces spaces = discretisation.spaces();
    Layout layout = spaces.layout();
    rule = SidePoint.rule(spaces, shape -> shape == 1 ? layout.order() - 1 : layout.dataDegree());
    dataRule = SidePoint.rule(spaces, shape -> layout.dataDegree());
    lattice = new PointSet<>(shape -> lattice(spaces, shape));
  }

  private static List<SidePoint> lattice(Spaces spaces, int shape) {
    int degree = spaces.layout().order() - (shape == 1 ? 1 : 0);
    // A linear shear on a straight side peaks at a corner.
    int steps = shape == 1 && degree <= 1 ? 1 : 4 * degree;
    return Bernstein.all(spaces.layout().dimension(), steps).stream()
        .map(node -> Arrays.stream(node.powers()).skip(1).mapToDouble(i -> (double) i / steps))
        .map(point -> new SidePoint(spaces, point.toArray()))
        .toList();
  }

  /** The figures of all sides of the facets that the ranks name. Collective. */
  BoundaryIntegrals integrate(int[] facets) {
    double[] sums = new double[SHEAR + 1];
    double peak = 0;
    for (int side : sides.of(facets)) {
      values.moveTo(side);
      sums[FLUX] += values.flux();
      addAreaAndPressure(sums, 0);
      for (SidePoint point : values.points(dataRule)) {
        double shear = tractions.shearStress(values, point);
        sums[SHEAR] += values.weight(point) * shear;
        peak = Math.max(peak, shear);
      }
      for (SidePoint point : values.points(lattice)) {
        peak = Math.max(peak, tractions.shearStress(values, point));
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    Resultant resultant = tractions.resultant(facets);
    double area = sums[AREA];
    return new BoundaryIntegrals(
        area,
        sums[FLUX],
        resultant,
        area == 0 ? 0 : sums[PRESSURE] / area,
        area == 0 ? 0 : sums[SHEAR] / area,
        mesh.communicator().max(peak));
  }

  /** The flow through the sides of each label below a count. Collective. */
  List<Passage> passages(int[] labels, int count) {
    Spaces spaces = discretisation.spaces();
    double[] speeds = Balance.meanSpeeds(spaces, fields.state().unknowns().facets());
    double[] sums = new double[PASSAGE * count];
    for (int side = 0; side < labels.length; side++) {
      if (labels[side] == BoundarySides.IN_NO_GROUP) {
        continue;
      }
      int at = PASSAGE * labels[side];
      values.moveTo(side);
      sums[at + FLUX] += values.flux();
      sums[at + TYPICAL] += values.frame().measure() * speeds[mesh.component(sides.cell(side))];
      addAreaAndPressure(sums, at);
      if (spaces.isOpen(mesh.facetOf(sides.facet(side)))) {
        for (SidePoint point : values.points(dataRule)) {
          double outflow = values.flux(point);
          sums[at + (outflow < 0 ? OPEN_IN : OPEN_OUT)] += Math.abs(outflow);
        }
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
      values.moveTo(side);
      fluxes[side] = values.flux();
    }
    return fluxes;
  }

  private void addAreaAndPressure(double[] sums, int at) {
    for (SidePoint point : values.points(rule)) {
      double area = values.weight(point);
      sums[at + AREA] += area;
      sums[at + PRESSURE] += area * values.pressure(point);
    }
  }
}
