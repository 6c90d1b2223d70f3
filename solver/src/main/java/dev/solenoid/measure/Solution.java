package dev.solenoid.measure;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.FieldRange;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PlanarStream;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Mismatch;
import dev.solenoid.flow.ReynoldsNumber;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.locate.Locations;
import dev.solenoid.locate.Place;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A solved flow. Its figures are the same on every rank; its fields are this rank's part. */
public final class Solution {
  private static final double ROUND_OFF = 1e-13;

  private final Discretisation discretisation;
  private final Convergence convergence;
  private final Fields fields;
  private final Tractions tractions;
  private final Mismatch mismatch;
  private final double dissipation;
  private double divergence = Double.NaN;
  private Optional<CellField> streamFunction;
  private boolean integratesStream;
  private Optional<FieldRange> streamRange = Optional.empty();
  private @Nullable MeshError meshError;
  private final FlowScales scales;
  private final Scalars scalars;

  Solution(
      Discretisation discretisation,
      Convergence convergence,
      Fields fields,
      Optional<CellField> solvedStream,
      Tractions tractions,
      Mismatch mismatch,
      double dissipation) {
    this.discretisation = discretisation;
    this.convergence = convergence;
    this.fields = fields;
    this.streamFunction = solvedStream;
    integratesStream = solvedStream.isEmpty() && discretisation.mesh().dimension() == 2;
    this.tractions = tractions;
    this.mismatch = mismatch;
    this.dissipation = dissipation;

    scales = FlowScales.of(discretisation, fields, dissipation);
    scalars = Scalars.none(discretisation.spaces());
  }

  private Solution(Solution flow, Scalars scalars, ScalarEffort effort) {
    this.scalars = scalars;
    discretisation = flow.discretisation;
    convergence = flow.convergence.with(effort);
    fields = flow.fields;
    streamFunction = flow.streamFunction;
    integratesStream = flow.integratesStream;
    streamRange = flow.streamRange;
    tractions = flow.tractions;
    mismatch = flow.mismatch;
    dissipation = flow.dissipation;
    divergence = flow.divergence;
    meshError = flow.meshError;
    scales = flow.scales;
  }

  /** The same flow with what it carries. */
  public Solution with(Scalars solved, ScalarEffort effort) {
    return new Solution(this, solved, effort);
  }

  public Scalars scalars() {
    return scalars;
  }

  /**
   * Whether a scalar, or with -1 the flow, may have the errors of another scalar. Not collective.
   */
  boolean dependsOn(int scalar, int other) {
    return discretisation.problem().scalars().components() > 0
        || scalar == other
        || (scalar >= 0 && scalars.data(scalar).problem().source().followsScalars());
  }

  /** The mesh errors of the flow and of its scalars together. Collective. */
  public double totalMeshError() {
    return meshError().total() + scalars.totalError();
  }

  public Discretisation discretisation() {
    return discretisation;
  }

  public Convergence convergence() {
    return convergence;
  }

  /** What a later solve may start from. */
  public State state() {
    return fields.state();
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

  /** The range of that, where it is a scalar. Collective. */
  public Optional<FieldRange> streamRange() {
    if (streamRange.isEmpty()) {
      streamRange =
          streamFunction()
              .filter(psi -> psi.components() == 1)
              .map(
                  psi ->
                      FieldRange.of(
                          discretisation.mesh(), psi, discretisation.method().order() + 1));
    }
    return streamRange;
  }

  /** The power that viscosity and drag turn into heat. */
  public double dissipation() {
    return dissipation;
  }

  /** The L2 norm of the divergence over that of the gradient. Collective at the first call. */
  public double divergence() {
    if (Double.isNaN(divergence)) {
      divergence = new VolumeIntegrals(discretisation, fields).relativeDivergence();
    }
    return divergence;
  }

  /** It is found on first use, which is collective. */
  public MeshError meshError() {
    if (meshError == null) {
      meshError = new MeshError(this, mismatch);
    }
    return meshError;
  }

  /** The relative error that the solver and round-off leave. */
  public double solverError() {
    return Math.max(Math.max(ROUND_OFF, convergence.scalars().residual()), convergence.error());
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

  FlowScales scales() {
    return scales;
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
    Locations location = Locations.of(discretisation.mesh(), List.of(point));
    return location.isFound(0) ? Optional.of(probe(location).get(0)) : Optional.empty();
  }

  /** The solution at points; zero at those that were not found. Collective. */
  public List<Probe> probe(Locations locations) {
    DistributedMesh mesh = discretisation.mesh();
    int d = mesh.dimension();
    int count = locations.points().size();
    int size = d + 3 + 2 * scalars.count();
    double[] values = new double[count * size];
    meshError();
    scalars.errors();
    for (int i = 0; i < count; i++) {
      Place place = locations.place(i);
      if (place != null) {
        System.arraycopy(valuesAt(place), 0, values, i * size, size);
      }
    }
    mesh.communicator().allReduce(values, values.length, Reduction.SUM);
    return IntStream.range(0, count)
        .mapToObj(i -> probe(values, i * size, locations.distance(i)))
        .toList();
  }

  private Probe probe(double[] values, int at, double distance) {
    int end = at + discretisation.mesh().dimension();
    return new Probe(
        Arrays.copyOfRange(values, at, end),
        values[end],
        distance,
        values[end + 1],
        values[end + 2],
        Arrays.copyOfRange(values, end + 3, end + 3 + scalars.count()),
        Arrays.copyOfRange(values, end + 3 + scalars.count(), end + 3 + 2 * scalars.count()));
  }

  /**
   * The velocity's components, the pressure, and the errors of both that their cell suggests; then
   * the scalars, and theirs.
   */
  private double[] valuesAt(Place place) {
    int d = discretisation.mesh().dimension();
    int cell = place.cell();
    double[] values =
        Arrays.copyOf(
            CellValues.at(discretisation, fields, cell, place.reference()),
            d + 3 + 2 * scalars.count());
    values[d + 1] = meshError().velocity(cell);
    values[d + 2] = meshError().stress(cell);
    for (int s = 0; s < scalars.count(); s++) {
      values[d + 3 + s] =
          scalars
              .state()
              .cells()
              .value(cell, s, discretisation.reference().basis().values(place.reference()));
      values[d + 3 + scalars.count() + s] = scalars.errors().get(s).local(cell);
    }
    return values;
  }

  /** Not collective, once the {@link #meshError} is known. */
  Probe evaluate(Place place) {
    return probe(valuesAt(place), 0, place.distance());
  }
}
