package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.CellVelocities;
import dev.solenoid.element.DragTerm;
import dev.solenoid.element.Element;
import dev.solenoid.element.PointwiseTangent;
import dev.solenoid.element.Resistivity;
import dev.solenoid.element.ShearTangent;
import dev.solenoid.element.TangentTerm;
import dev.solenoid.element.Term;
import dev.solenoid.element.ViscousTerm;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The terms of the momentum equation, and their coefficients.
 *
 * @param samples the dynamic viscosity of the local cells
 * @param tangent for the matrices of a step of Newton's method on a {@link ShearLaw}; else null
 * @param mass for the matrices of a step in time, the multiple of the mass matrix; else zero
 */
public record Physics(
    Spaces spaces,
    CellSamples samples,
    Porous porous,
    Nonlinearity nonlinearity,
    @Nullable Tangent tangent,
    double mass) {
  /** The share of the drag, times a cell's squared size, that counts as viscosity. */
  private static final double DRAG_SHARE = 0.15;

  /** Under a law, the flows before and after a step each have their viscosity and their stress. */
  private static final int ITERATES = 2;

  /**
   * The arguments of a {@link ShearTangent}; a {@link PointwiseTangent} asks the law for slopes.
   *
   * @param stresses empty for the plain method
   */
  public record Tangent(double[] slopes, CellVelocities velocities, double[] stresses) {}

  /** Refuses terms that leave the fluid free to move. Collective. */
  public static Physics of(
      Spaces spaces, CellSamples viscosity, Porous porous, Nonlinearity nonlinearity, double mass) {
    Physics physics = new Physics(spaces, viscosity, porous, nonlinearity, null, mass);
    FreeMotion.refuse(spaces, physics.partsWithoutWallOrDrag());
    return physics;
  }

  /** The dynamic viscosity of each local cell, or its mean there. */
  public double[] viscosity() {
    return samples.means();
  }

  public Physics with(CellSamples newViscosity, @Nullable Tangent newTangent) {
    return new Physics(spaces, newViscosity, porous, nonlinearity, newTangent, mass);
  }

  public Physics withMass(double multiple) {
    return new Physics(spaces, samples, porous, nonlinearity, tangent, multiple);
  }

  /** Whether the bubbles stay unknowns, since the cell form alone does not decide them. */
  public boolean keepsBubbles() {
    return !nonlinearity.isNone() || mass > 0;
  }

  /** Whether any rank's matrices have drag, or the mass that acts like it. */
  public boolean hasDrag() {
    return !porous.isNone() || mass > 0;
  }

  /** That of a cell's drag and mass together; null if it has neither. */
  public @Nullable Resistivity resistivity(int cell) {
    Resistivity drag = porous.of(cell);
    if (mass == 0) {
      return drag;
    }
    double more = mass / viscosity()[cell];
    return drag == null ? Resistivity.isotropic(1 / more) : drag.plus(more);
  }

  /**
   * Whether another has the very same coefficients in its matrices, of which the density is none.
   */
  @SuppressWarnings("ReferenceEquality") // Problem keeps what has not changed.
  public boolean hasMatricesOf(Physics other) {
    return spaces == other.spaces
        && samples.isSameAs(other.samples)
        && porous == other.porous
        && tangent == other.tangent
        && mass == other.mass
        && nonlinearity.isNone() == other.nonlinearity.isNone();
  }

  /** Collective. */
  public boolean[] partsWithoutWallOrDrag() {
    DistributedMesh mesh = spaces.mesh();
    // A rank's cell may have none but ghost facets, so the cells are asked themselves.
    double[] dragged = new double[mesh.componentCount()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      dragged[mesh.component(cell)] += resistivity(cell) == null ? 0 : 1;
    }
    if (hasDrag()) {
      spaces.parts().max(dragged);
    }
    boolean[] loose = spaces.componentsWithout(spaces::isFixed);
    for (int part = 0; part < loose.length; part++) {
      loose[part] &= dragged[part] == 0;
    }
    return loose;
  }

  /** A workspace for the equations of the cells. A new term is added here. */
  public CellForm newForm() {
    Element element = new Element(spaces.reference());
    ViscousTerm viscous = newViscousTerm(element);
    List<Term> terms = new ArrayList<>(List.of(viscous));
    if (tangent != null) {
      terms.add(newTangentTerm(viscous));
    }
    if (!porous.isNone()) {
      terms.add(new DragTerm(element, samples, porous::of, porous.variation(), spaces.newPoints()));
    }
    if (mass > 0) {
      terms.add(DragTerm.ofMass(element, mass, viscosity().length));
    }
    return new CellForm(element, terms);
  }

  private TangentTerm newTangentTerm(ViscousTerm viscous) {
    Tangent given = Objects.requireNonNull(tangent);
    ShearLaw law = Objects.requireNonNull(nonlinearity.law());
    return spaces.method().pointwise()
        ? new PointwiseTangent(
            viscous, spaces.layout(), law::slope, given.velocities(), given.stresses())
        : new ShearTangent(
            viscous, spaces.layout(), given.slopes(), given.velocities(), given.stresses());
  }

  /**
   * The stresses for the next {@link Tangent}, after a step from this one's flow. Not collective.
   */
  public double[] stressesAfter(CellVelocities step) {
    Element element = new Element(spaces.reference());
    ViscousTerm viscous = newViscousTerm(element);
    TangentTerm term = newTangentTerm(viscous);
    CellForm form = new CellForm(element, List.of(viscous, term));
    double[] stresses = Storage.doubles((long) viscosity().length * term.stressSize());
    double[] change = Storage.doubles(spaces.layout().unknowns());
    for (int cell = 0; cell < viscosity().length; cell++) {
      moveTo(cell, form);
      step.gather(cell, change);
      term.writeStress(change, stresses, cell * term.stressSize());
    }
    return stresses;
  }

  public ViscousTerm newViscousTerm(Element element) {
    return new ViscousTerm(
        element, spaces.method(), samples, spaces.newPoints(), spaces.keptStrains());
  }

  /** What this rank keeps of the coefficients at points while it solves. */
  public double bytesAtPoints() {
    CellQuadrature points = spaces.newPoints();
    int d = spaces.mesh().dimension();
    double arrays = 0;
    for (int cell = 0; points != null && cell < viscosity().length; cell++) {
      arrays += samples.within(cell) == null ? 0 : 1;
      arrays += porous.variation().within(cell) == null ? 0 : 1;
      arrays += nonlinearity.law() == null ? 0 : ITERATES * (2 + d * (d + 1) / 2.0);
    }
    return points == null ? 0 : arrays * points.size() * Double.BYTES;
  }

  public void moveTo(int cell, CellForm form) {
    MeshGeometry.place(spaces.mesh(), cell, form.element().geometry());
    form.moveTo(cell);
  }

  /** The factor on a cell's viscous term. */
  public double nu(int cell) {
    return spaces.method().scheme().nu(viscosity()[cell]);
  }

  public boolean dragVaries(int cell) {
    return samples.within(cell) != null || porous.variation().within(cell) != null;
  }

  /** The drag at one of a cell's points, over that of its mean viscosity and resistivity. */
  public double relativeDrag(int cell, int point) {
    return samples.within(cell, point) * porous.variation().within(cell, point);
  }

  /** How hard a cell resists a pressure's shortest waves: {@code nu}, and a share of its drag. */
  public double stiffness(int cell, CellGeometry geometry) {
    Resistivity drag = resistivity(cell);
    return nu(cell)
        + (drag == null ? 0 : DRAG_SHARE * viscosity()[cell] / drag.conductance(geometry));
  }

  /** The greatest viscosity over the least. Collective. */
  public double contrast() {
    Communicator communicator = spaces.mesh().communicator();
    DoubleSummaryStatistics range = samples.values().summaryStatistics();
    return communicator.max(range.getMax()) / communicator.min(range.getMin());
  }
}
