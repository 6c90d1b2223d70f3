package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Sensitivity;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Table;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The resistance {@code R} of some rigid bodies in creeping flow: for their velocities and rates of
 * turning {@code U}, the fluid exerts the forces and torques {@code -R U}. Each column is one flow,
 * in which one body has a unit motion and all other data are zero. The mobility is its inverse.
 */
public final class MobilityStudy implements Study {
  /**
   * A motion meets no resistance if it dissipates less than this times the viscosity, its mean
   * squared speed, and in 3D the body's size. A body in an open ocean has about 1 or more, and
   * curved cells leave a little of what should be nothing.
   */
  private static final double FREE = 1e-3;

  private static final double NOISE_PER_SKEW = 10;

  private static final Origin BODY = new Origin("the body", 0);

  private final Statement given;
  private final int d;
  private final List<String> names;
  private final List<BoundaryRule> rules = new ArrayList<>();
  private final Statement still;
  private List<RigidBody> bodies = List.of();

  /** Whether the velocity of any motion so far jumps, where a body meets another boundary. */
  private boolean touchesWall;

  /** Takes the statement's mesh, and the boundaries that move. Not collective. */
  public MobilityStudy(Statement given, DistributedMesh mesh, List<String> names) {
    this.given = given;
    this.names = names;
    d = mesh.dimension();
    if (given.fluid().followsShear()) {
      throw new InputException(
          "a mobility needs a fluid that answers in proportion, but fluid.viscosity depends on shear_rate.");
    }
    Statement undriven = given.undriven(d);
    for (String name : names) {
      BoundaryRule rule = ruleFor(name, undriven.rules(d), mesh);
      if (rules.stream()
          .anyMatch(other -> other.selector().name().equals(rule.selector().name()))) {
        throw new InputException("the body \"" + name + "\" is named twice.");
      }
      rules.add(rule);
      undriven = undriven.with(rule);
    }
    still = undriven;
  }

  /** A group that the statement leaves to "*" gets a rule of its own. */
  private static BoundaryRule ruleFor(String name, List<BoundaryRule> all, DistributedMesh mesh) {
    Optional<String> label = mesh.boundaryLabel(name);
    BoundaryRule rule =
        all.stream()
            .filter(
                each ->
                    each.selector().name().equals(name)
                        || (label.isPresent()
                            && label.equals(mesh.boundaryLabel(each.selector().name()))))
            .findFirst()
            .or(
                () ->
                    all.stream()
                        .filter(
                            each ->
                                label.isPresent() && each.selector() instanceof FacetSelector.Rest)
                        .map(
                            rest ->
                                new BoundaryRule(
                                    new FacetSelector.Group(name), rest.condition(), BODY))
                        .findFirst())
            .orElseThrow(() -> unknown(name, all, mesh));
    boolean periodic =
        mesh.periods().stream()
            .flatMap(period -> Stream.of(period.name(), period.partner()))
            .anyMatch(side -> mesh.boundaryLabel(side).equals(label));
    if (periodic || rule.condition().type() != BoundaryCondition.Type.VELOCITY) {
      throw new InputException(
          "the body \"" + name + "\" must carry the fluid with it. Give it the type \"wall\".");
    }
    return rule;
  }

  private static InputException unknown(String name, List<BoundaryRule> all, DistributedMesh mesh) {
    List<String> known =
        Stream.concat(
                all.stream().map(rule -> rule.selector().name()), mesh.boundaryNames().stream())
            .distinct()
            .toList();
    return new InputException(
        "the body \"%s\" is no boundary with a condition.%s\n  The boundaries are: %s"
            .formatted(name, Wording.suggestion(name, known), String.join(", ", known)));
  }

  /** A translation needs no centre, which is found only once the facets are known. */
  @Override
  public Statement first() {
    List<ScalarField> alongX =
        IntStream.range(0, d).mapToObj(x -> ScalarField.constant(x == 0 ? 1 : 0)).toList();
    return moving(0, alongX);
  }

  private Statement moving(int body, List<ScalarField> velocity) {
    BoundaryRule rule = rules.get(body);
    return still.with(rule.with(rule.condition().withValue(velocity)));
  }

  @Override
  public List<String> check(Simulation simulation) {
    simulation.solver().expectMoreLoads();
    Spaces spaces = simulation.problem().physics().spaces();
    bodies =
        IntStream.range(0, names.size())
            .mapToObj(b -> RigidBody.of(names.get(b), spaces.mesh(), facetsOf(b, simulation)))
            .toList();
    for (RigidBody body : bodies) {
      if (body.area() == 0) {
        throw new InputException("the body \"" + body.name() + "\" has no facets.");
      }
      body.requireRoomToMove(spaces);
    }
    return Responses.ignored("The mobility is that of creeping flow under unit motions", given, d);
  }

  private int[] facetsOf(int body, Simulation simulation) {
    return simulation.problem().boundaries().conditions().stream()
        .filter(boundary -> boundary.name().equals(rules.get(body).selector().name()))
        .flatMapToInt(boundary -> Arrays.stream(boundary.facets()))
        .toArray();
  }

  @Override
  public Result run(Simulation simulation, @Nullable State guess, Monitor monitor) {
    List<Statement> loads = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    for (int b = 0; b < bodies.size(); b++) {
      for (int motion = 0; motion < bodies.get(b).motions(); motion++) {
        loads.add(moving(b, bodies.get(b).velocity(motion)));
        labels.add(bodies.get(b).label(motion));
      }
    }
    Responses columns =
        Responses.of(simulation, loads, guess, flow -> column(flow, simulation), monitor);
    Sensitivity sensitivity = touchesWall ? Sensitivity.UNBOUNDED : Sensitivity.OWN_SIZE;
    Figures figures = new Figures();
    if (!columns.convergence().converged()) {
      return columns.with(figures, List.of());
    }
    DMatrixRMaj resistance =
        CommonOps_DDRM.transpose(new DMatrixRMaj(columns.values().toArray(double[][]::new)), null);
    double[][] mobility =
        inverse(resistance, simulation.problem().physics(), columns.convergence());
    double length = Math.pow(bodies.stream().mapToDouble(RigidBody::area).sum(), 1.0 / (d - 1));
    double[][] centres =
        bodies.stream().map(body -> Arrays.copyOf(body.centre(), d)).toArray(double[][]::new);
    figures
        .group("mobility")
        .add(
            Figure.list("resistance", Figure.Shape.MATRIX, resistance.get2DData(), labels)
                .in(Table.RESISTANCE, "resistance")
                .with(sensitivity))
        .add(
            Figure.list("matrix", Figure.Shape.MATRIX, mobility, labels)
                .in(Table.MOBILITY, "mobility")
                .with(sensitivity))
        .add(
            Figure.list("centres", Figure.Shape.VECTORS, centres, names)
                .in(Table.CENTRES, "centre")
                .with(new Sensitivity(length, 0, Sensitivity.Kind.CONSERVED)));
    figures.remark(
        Table.RESISTANCE,
        "A column is minus the forces and torques of the fluid under one unit motion. The flow below is that of the first.");
    List<String> notes = new ArrayList<>();
    if (mobility.length == 0) {
      notes.add(
          "The bodies have a motion that the fluid does not resist, as when all walls move together, or resists by less than the solver's error. So the resistance has no inverse, and mobility.matrix is null.");
    }
    if (touchesWall) {
      notes.add(
          "A body touches another boundary, so the velocity jumps there when it moves. The resistance has no finite value, and depends on the mesh.");
    }
    return columns.with(figures, notes);
  }

  private double[] column(Solution flow, Simulation simulation) {
    touchesWall |= flow.meshError().jumps().exist();
    DoubleArrayList column = new DoubleArrayList();
    for (int b = 0; b < bodies.size(); b++) {
      bodies
          .get(b)
          .resistance(flow.tractions().resultant(facetsOf(b, simulation)))
          .forEach(column::add);
    }
    return column.toDoubleArray();
  }

  /** No rows if there is none. It is found in a basis that has no units. Collective. */
  private double[][] inverse(DMatrixRMaj resistance, Physics physics, Convergence convergence) {
    Communicator communicator = physics.spaces().mesh().communicator();
    double viscosity =
        communicator.min(Arrays.stream(physics.viscosity()).min().orElse(Double.MAX_VALUE));
    DMatrixRMaj basis = resistance.createLike();
    int first = 0;
    for (RigidBody body : bodies) {
      DMatrixRMaj factor = new DMatrixRMaj(body.products(communicator));
      DecompositionFactory_DDRM.chol(body.motions(), true).decompose(factor);
      TriangularSolver_DDRM.invertLower(factor.data, body.motions());
      double scale = viscosity * (d == 2 ? 1 : Math.sqrt(body.area()));
      CommonOps_DDRM.divide(factor, Math.sqrt(scale));
      CommonOps_DDRM.insert(factor, basis, first, first);
      first += body.motions();
    }
    DMatrixRMaj plain =
        CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(basis, resistance, null), basis, null);
    double[] values = SingularOps_DDRM.singularValues(plain);
    // The true matrix is symmetric, so what it lacks of that is the solver's error too.
    double skew =
        NormOps_DDRM.normF(
            CommonOps_DDRM.subtract(plain, CommonOps_DDRM.transpose(plain, null), null));

    double noise =
        Math.max(
            NOISE_PER_SKEW * skew, convergence.error() * Arrays.stream(values).max().orElseThrow());
    if (!Arrays.stream(values).allMatch(value -> value > Math.max(FREE, noise))) {
      return new double[0][];
    }
    CommonOps_DDRM.invert(plain);
    return CommonOps_DDRM.mult(CommonOps_DDRM.multTransA(basis, plain, null), basis, null)
        .get2DData();
  }
}
