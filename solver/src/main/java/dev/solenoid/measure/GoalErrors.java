package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Scheme;
import dev.solenoid.field.Fields;
import dev.solenoid.flow.Solved;
import dev.solenoid.locate.Locations;
import dev.solenoid.locate.Place;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.DualLoad;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Each cell's share of the relative error bars of some {@link Goal}s, which tells where to refine:
 *
 * <pre>eta(flow) eta(dual) + amplification * share of the mesh error + local errors</pre>
 *
 * <p>{@code eta^2} is a cell's energy in {@link CellErrors}. The first term bounds the figures' own
 * errors (Becker and Rannacher, 2001), and the other two are the floor of a {@link Comparison}. All
 * goals share one dual flow. For a force or a torque, that boundary moves rigidly; for a flow rate
 * it has a pressure, and for a mean pressure a flow rate; a probe has a point force or a source. A
 * scalar is taken as its own dual, as it is for its mixing and its fluxes.
 */
public final class GoalErrors {
  /** The goals' weights in the dual follow this ratio round a circle, so that none cancel. */
  private static final double GOLDEN = 0.6180339887498949;

  /** Of the cells along a boundary, only the worst count for its greatest shear. */
  private static final int PEAK_POWER = 4;

  private final Solution flow;
  private final MeshError error;
  private final DistributedMesh mesh;
  private final Map<String, int[]> groups;
  private final Survey survey;
  private final Locations probes;
  private final DualLoad dual;
  private final double[] errors;
  private @Nullable Fields dualFlow;
  private boolean hasDual;
  private boolean lacksDual;

  /** By scalar, the greatest amplification among its goals. */
  private final double[] ofScalars;

  private GoalErrors(Solution flow, Map<String, int[]> groups, Survey survey) {
    this.flow = flow;
    this.groups = groups;
    this.survey = survey;
    error = flow.meshError();
    mesh = flow.discretisation().mesh();
    probes = Locations.of(mesh, survey.probes());
    dual = new DualLoad(flow.discretisation());
    errors = new double[mesh.cellCount()];
    ofScalars = new double[flow.scalars().count()];
  }

  /**
   * Collective.
   *
   * @param shares each cell's share of the mesh error, summed over all flows of the study
   * @param solver solves a dual problem
   */
  public static GoalErrors of(
      Solution flow,
      Map<String, int[]> groups,
      Survey survey,
      List<Goal> goals,
      double[] shares,
      Function<Discretisation, Solved> solver) {
    GoalErrors sum = new GoalErrors(flow, groups, survey);
    for (int i = 0; i < goals.size(); i++) {
      if (goals.get(i).size() > 0) {
        sum.add(
            goals.get(i), (i % 2 == 0 ? 1 : -1) * (1 - i * GOLDEN % 1 / 2) / goals.get(i).size());
      }
    }
    // The stream function's solver has no iteration, and takes no point loads.
    boolean solves =
        sum.hasDual && flow.discretisation().method().scheme() != Scheme.STREAM_FUNCTION;
    if (solves) {
      sum.addProducts(solver.apply(sum.dual.discretisation()));
    }
    sum.addShares(
        shares,
        goals.stream().mapToDouble(Goal::amplification).max().orElse(1),
        sum.lacksDual || !solves);
    sum.addScalars();
    return sum;
  }

  public double[] byCell() {
    return errors;
  }

  /** The dual flow, if one was needed. */
  public Optional<Fields> dualFlow() {
    return Optional.ofNullable(dualFlow);
  }

  private void add(Goal goal, double weight) {
    double[] vector = new double[3];
    for (int column : goal.columns()) {
      vector[column] = weight * (1 - column * GOLDEN % 1 / 2);
    }
    int scalar = goal.sensitivity().scalar();
    for (int s = 0; s < ofScalars.length; s++) {
      ofScalars[s] = Math.max(ofScalars[s], flow.dependsOn(scalar, s) ? goal.amplification() : 0);
    }
    if (scalar >= 0) {
      Place place =
          goal.path().get(0).equals("probes")
              ? probes.place(Integer.parseInt(goal.path().get(1)))
              : null;
      if (place != null) {
        errors[place.cell()] += goal.local();
      }
      lacksDual = true;
      return;
    }
    switch (goal.path().get(0)) {
      case "boundaries" ->
          addBoundary(goal, Objects.requireNonNull(groups.get(goal.path().get(1))), vector);
      case "probes" -> addProbe(goal, probes.place(Integer.parseInt(goal.path().get(1))), vector);
      // The flow is its own dual for the dissipation, and so are those of a study for its matrix.
      default -> lacksDual = true;
    }
  }

  private void addBoundary(Goal goal, int[] sides, double[] vector) {
    String key = goal.figure().key();
    FacetFrame frame = new FacetFrame(mesh.dimension());
    double[] areas =
        Arrays.stream(sides)
            .mapToDouble(side -> MeshGeometry.frame(mesh, side, frame).measure())
            .toArray();
    switch (key) {
      case "force" ->
          dual.addVelocity(sides, Arrays.stream(vector).mapToObj(ScalarField::constant).toList());
      case "torque" -> dual.addVelocity(sides, rotation(vector));
      case "flux" -> dual.addPressure(sides, vector[0]);
      case "mean_pressure" ->
          dual.addOutflow(sides, vector[0] / mesh.communicator().sum(Arrays.stream(areas).sum()));
      default -> lacksDual = true;
    }
    hasDual |= !key.equals("area") && !key.endsWith("_shear_stress");
    double[] stresses =
        Arrays.stream(sides).mapToDouble(side -> error.stress(mesh.facetCell(side, 0))).toArray();
    double peak = mesh.communicator().max(Arrays.stream(stresses).max().orElse(0));
    double[] weights = new double[sides.length];
    Arrays.setAll(
        weights,
        i ->
            key.startsWith("max")
                ? Math.pow(stresses[i] / peak, PEAK_POWER)
                : areas[i] * stresses[i] / peak);
    double total = mesh.communicator().sum(Arrays.stream(weights).sum());
    for (int i = 0; i < sides.length && total > 0; i++) {
      errors[mesh.facetCell(sides[i], 0)] += goal.local() * weights[i] / total;
    }
  }

  private List<ScalarField> rotation(double[] rate) {
    double[] about = Arrays.copyOf(survey.torqueAbout(), 3);
    return List.of(
        (x, y, z) -> rate[1] * (z - about[2]) - rate[2] * (y - about[1]),
        (x, y, z) -> rate[2] * (x - about[0]) - rate[0] * (z - about[2]),
        (x, y, z) -> rate[0] * (y - about[1]) - rate[1] * (x - about[0]));
  }

  private void addProbe(Goal goal, @Nullable Place place, double[] vector) {
    hasDual = true;
    if (place == null) {
      return;
    }
    if (goal.figure().key().equals("velocity")) {
      dual.addForce(place.cell(), place.reference(), vector);
    } else {
      dual.addSource(place.cell(), vector[0]);
    }
    errors[place.cell()] += goal.local();
  }

  private void addProducts(Solved solved) {
    Physics physics = solved.physics();
    Physics creeping =
        new Physics(
            physics.spaces(), physics.samples(), physics.porous(), Nonlinearity.NONE, null, 0);
    CellField pressure =
        new CellField(
            1, physics.spaces().layout().pressureModes(), solved.state().unknowns().pressures());
    dualFlow = new Fields(creeping, solved.state(), pressure);
    CellErrors ofDual =
        new CellErrors(
            new Discretisation(
                dual.discretisation().problem(), creeping, dual.discretisation().load()),
            dualFlow,
            solved.mismatch());
    for (int cell = 0; cell < errors.length; cell++) {
      errors[cell] += finite(Math.sqrt(error.reducibleEnergy(cell)) * Math.sqrt(ofDual.of(cell)));
    }
  }

  /**
   * The mesh error leaves out the cells near a jump, whose energy never falls. Without a dual to
   * weigh them, they count by their squared size, as their pollution of a smooth figure does.
   */
  private void addShares(double[] shares, double amplification, boolean guessesNearJumps) {
    Parts parts = flow.discretisation().spaces().parts();
    for (int cell = 0; cell < errors.length; cell++) {
      double share = finite(shares[cell]);
      if (error.isNearJump(cell) && (guessesNearJumps || Double.isNaN(error.total()))) {
        double fraction = parts.cellVolume(cell) / parts.volume(mesh.component(cell));
        share +=
            finite(error.reducibleEnergy(cell) / flow.dissipation())
                * Math.pow(fraction, 2.0 / mesh.dimension());
      }
      errors[cell] = finite(errors[cell] + amplification * share);
    }
  }

  private void addScalars() {
    for (int s = 0; s < ofScalars.length; s++) {
      ScalarError own = flow.scalars().errors().get(s);
      for (int cell = 0; cell < errors.length; cell++) {
        errors[cell] += finite(ofScalars[s] * own.share(cell));
      }
    }
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }
}
