package dev.solenoid.problem;

import dev.solenoid.element.CellGeometry;
import java.util.Arrays;
import java.util.List;

/**
 * Puts together the data of a dual flow: the Stokes flow whose work on the error of another is the
 * error of some figure. It has the other's spaces, and starts with no data at all. A part that is
 * enclosed need not balance its sources, as the solver takes out their mean. Only the constructor
 * is collective.
 */
public final class DualLoad {
  private final Spaces spaces;
  private final FacetMoments moments;
  private final Discretisation dual;

  public DualLoad(Discretisation flow) {
    spaces = flow.spaces();
    moments = new FacetMoments(spaces.reference());
    StokesProblem given = flow.problem();
    Coefficient uniform = Coefficient.of(ScalarField.constant(1));
    StokesProblem still =
        new StokesProblem(
            given.mesh(),
            flow.physics().samples(),
            cell -> uniform,
            List.of(),
            given.boundaries().stream()
                .map(
                    each ->
                        new Boundary(each.name(), each.facets(), each.condition().withoutData()))
                .toList(),
            given.mayCurve(),
            given.porous(),
            new double[given.pressureDrops().length],
            Nonlinearity.NONE,
            given.scalars());
    dual = new Discretisation(still, flow.physics(), new Load(spaces, still));
  }

  /** With the flow's own physics, so that its matrices serve. */
  public Discretisation discretisation() {
    return dual;
  }

  /** Moves some sides, as far as their velocity is given. */
  public void addVelocity(int[] sides, List<ScalarField> velocity) {
    Arrays.stream(sides).forEach(side -> add(side, BoundaryCondition.velocity(velocity)));
  }

  /** Lets fluid out at some speed, through those of some sides whose flow rate is given. */
  public void addOutflow(int[] sides, double speed) {
    CellGeometry geometry = new CellGeometry(spaces.mesh().dimension());
    for (int side : sides) {
      double[] normal = Surface.outwardNormal(spaces.mesh(), side, geometry);
      add(
          side,
          BoundaryCondition.velocity(
              Arrays.stream(normal).mapToObj(x -> ScalarField.constant(speed * x)).toList()));
    }
  }

  /** Presses on those of some sides that are open. */
  public void addPressure(int[] sides, double pressure) {
    Arrays.stream(sides)
        .forEach(side -> add(side, BoundaryCondition.pressure(ScalarField.constant(pressure))));
  }

  private void add(int side, BoundaryCondition data) {
    // A periodic side has no data.
    if (spaces.mesh().facetOf(side) == side) {
      dual.load().boundary().add(side, data, moments, dual.load().hydrostatics());
    }
  }

  /** A force at a point, given in a cell's reference coordinates. */
  public void addForce(int cell, double[] reference, double[] force) {
    double volume = spaces.parts().cellVolume(cell);
    dual.load()
        .force()
        .add(
            cell,
            force,
            Arrays.stream(spaces.reference().basis().values(reference))
                .map(phi -> phi / volume)
                .toArray());
  }

  /** A source of some flow rate, spread over a cell. */
  public void addSource(int cell, double rate) {
    dual.load().sources.addTo(cell, rate);
  }
}
