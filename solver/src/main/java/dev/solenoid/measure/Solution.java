package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.field.CellField;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PlanarStream;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.ReynoldsNumber;
import dev.solenoid.locate.Locations;
import dev.solenoid.locate.Place;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** A solved flow. Its figures are the same on every rank; its fields are this rank's part. */
public final class Solution {
  private final Discretisation discretisation;
  private final Convergence convergence;
  private final Fields fields;
  private final Tractions tractions;
  private final double dissipation;
  private final double divergence;
  private Optional<CellField> streamFunction;
  private boolean integratesStream;

  Solution(
      Discretisation discretisation,
      Convergence convergence,
      Fields fields,
      Optional<CellField> solvedStream,
      Tractions tractions,
      double dissipation,
      double divergence) {
    this.discretisation = discretisation;
    this.convergence = convergence;
    this.fields = fields;
    this.streamFunction = solvedStream;
    integratesStream = solvedStream.isEmpty() && discretisation.mesh().dimension() == 2;
    this.tractions = tractions;
    this.dissipation = dissipation;
    this.divergence = divergence;
  }

  public Discretisation discretisation() {
    return discretisation;
  }

  public Convergence convergence() {
    return convergence;
  }

  public Fields fields() {
    return fields;
  }

  /**
   * The field whose curl is the velocity, with one degree more: that of the stream-function scheme,
   * or in 2D of any flow where it is single-valued. Collective.
   */
  public Optional<CellField> streamFunction() {
    if (integratesStream) {
      integratesStream = false;
      streamFunction =
          PlanarStream.of(discretisation, fields.straightVelocity(), convergence.residual());
    }
    return streamFunction;
  }

  /** The power that viscosity and drag turn into heat. */
  public double dissipation() {
    return dissipation;
  }

  /** The L2 norm of the divergence over that of the gradient. */
  public double divergence() {
    return divergence;
  }

  /** The load on this rank's boundary sides. */
  public Tractions tractions() {
    return tractions;
  }

  /** The outward flow rate of each of this rank's boundary sides. Not collective. */
  public double[] sideFluxes() {
    return integrator().fluxes();
  }

  /**
   * The figures of the facets that the ranks name, which must have a condition. Each counts with
   * the sides that the rank has of it. Collective.
   */
  public BoundaryIntegrals integrate(int[] facets) {
    return integrator().integrate(facets);
  }

  /** The same for several groups of facets, in their order. Collective. */
  public Map<String, BoundaryIntegrals> integrate(Map<String, int[]> groups) {
    BoundaryIntegrator integrator = integrator();
    Map<String, BoundaryIntegrals> integrals = new LinkedHashMap<>();
    groups.forEach((name, facets) -> integrals.put(name, integrator.integrate(facets)));
    return integrals;
  }

  BoundaryIntegrator integrator() {
    return new BoundaryIntegrator(discretisation, fields, tractions);
  }

  /** The flow's {@link ReynoldsNumber}, if it has inertia. Collective. */
  public OptionalDouble reynoldsNumber() {
    Physics physics = discretisation.physics();
    double density = physics.nonlinearity().density();
    return density == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            ReynoldsNumber.of(
                physics.spaces(), fields.state().unknowns(), physics.viscosity(), density));
  }

  /** The force of the fluid on each porous region. Collective. */
  public Map<String, double[]> regionForces() {
    Map<String, double[]> forces = new LinkedHashMap<>();
    VolumeIntegrals integrals = new VolumeIntegrals(discretisation, fields);
    discretisation
        .physics()
        .porous()
        .regions()
        .forEach((name, cells) -> forces.put(name, integrals.drag(cells)));
    return forces;
  }

  /** The solution at a point, or nothing if that is not found in the mesh. Collective. */
  public Optional<Probe> probe(double[] point) {
    Locations location =
        Locations.of(discretisation.mesh(), discretisation.problem().refinements(), List.of(point));
    return location.isFound(0) ? Optional.of(probe(location).get(0)) : Optional.empty();
  }

  /** The solution at points; zero at those that were not found. Collective. */
  public List<Probe> probe(Locations locations) {
    DistributedMesh mesh = discretisation.mesh();
    int d = mesh.dimension();
    int count = locations.points().size();
    double[] values = new double[count * (d + 1)];
    for (int i = 0; i < count; i++) {
      Place place = locations.place(i);
      if (place != null) {
        Probe probe = evaluate(place);
        System.arraycopy(probe.velocity(), 0, values, i * (d + 1), d);
        values[i * (d + 1) + d] = probe.pressure();
      }
    }
    mesh.communicator().allReduce(values, values.length, Reduction.SUM);
    List<Probe> probes = new ArrayList<>(count);
    for (int i = 0, at = 0; i < count; i++, at += d + 1) {
      probes.add(
          new Probe(Arrays.copyOfRange(values, at, at + d), values[at + d], locations.distance(i)));
    }
    return probes;
  }

  /** Not collective. */
  Probe evaluate(Place place) {
    int d = discretisation.mesh().dimension();
    double[] values = CellValues.at(discretisation, fields, place.cell(), place.reference());
    return new Probe(Arrays.copyOf(values, d), values[d], place.distance());
  }
}
