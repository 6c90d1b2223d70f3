package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Reduction;
import java.util.List;
import java.util.function.IntPredicate;

/** A problem with its data turned into numbers for one method. All that follows reads from here. */
public final class Discretisation {
  private final StokesProblem problem;
  private final Method method;
  private final ReferenceElement reference;
  private final FacetConditions conditions;
  private final boolean[] enclosed;
  private final List<String> notes;

  /** The cell modes of the body force's components, cell after cell. */
  private final double[] force;

  /** Integrates the data, and refuses a problem with no solution or many. Collective. */
  public Discretisation(StokesProblem problem, Method method) {
    this.problem = problem;
    this.method = method;
    reference = ReferenceElement.of(Layout.of(problem.mesh().dimension(), method));
    conditions = new FacetConditions(problem, reference);
    enclosed = componentsWithout(conditions::isOpen);
    boolean[] wallless = componentsWithout(conditions::isFixed);
    for (int component = 0; component < wallless.length; component++) {
      if (wallless[component]) {
        FreeMotion.refuse(problem.mesh(), conditions, component, method.scheme().isSymmetric());
      }
    }
    notes = new FluxBalance(problem, conditions, layout()).enforce(enclosed);
    force = problem.force().isEmpty() ? new double[0] : projectForce();
  }

  /**
   * The degree to which data are integrated. With a weaker rule, a gradient force would leak into
   * the velocity.
   */
  public static int dataDegree(Layout layout) {
    return 2 * layout.order() + 6;
  }

  /** For each connected component, whether none of its facets passes a test. Collective. */
  public boolean[] componentsWithout(IntPredicate facetTest) {
    DistributedMesh mesh = mesh();
    long[] found = new long[mesh.componentCount()];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      if (facetTest.test(facet)) {
        found[mesh.component(mesh.facetCell(facet, 0))] = 1;
      }
    }
    mesh.communicator().allReduce(found, found.length, Reduction.MAX);
    boolean[] without = new boolean[found.length];
    for (int component = 0; component < found.length; component++) {
      without[component] = found[component] == 0;
    }
    return without;
  }

  private double[] projectForce() {
    DistributedMesh mesh = mesh();
    int d = mesh.dimension();
    int modes = layout().cellModes();
    Quadrature rule = Quadrature.of(d, dataDegree(layout()));
    double[][] phi = new double[rule.size()][];
    for (int q = 0; q < rule.size(); q++) {
      phi[q] = reference.basis().values(rule.points()[q]);
    }
    List<ScalarField> components = problem.force();
    double[] result = Storage.doubles((long) mesh.cellCount() * d * modes);
    CellGeometry geometry = new CellGeometry(d);
    double[] point = new double[3];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, geometry);
      for (int q = 0; q < rule.size(); q++) {
        geometry.toPhysical(rule.points()[q], point);
        for (int x = 0; x < d; x++) {
          double value = rule.weights()[q] * components.get(x).at(point);
          for (int i = 0; i < modes && value != 0; i++) {
            result[(cell * d + x) * modes + i] += value * phi[q][i];
          }
        }
      }
    }
    return result;
  }

  public Element newElement() {
    return new Element(mesh().dimension(), method);
  }

  /** Moves an element to a cell. Writes the body load, or leaves it zero where there is none. */
  public void visit(int cell, Element element, double[] load) {
    MeshGeometry.place(mesh(), cell, element.geometry());
    element.update(nu(cell));
    if (force.length > 0) {
      element.bodyLoad(force, cell * mesh().dimension() * layout().cellModes(), load);
    }
  }

  /** What the user should know was changed, in sentences. */
  public List<String> notes() {
    return notes;
  }

  public StokesProblem problem() {
    return problem;
  }

  public DistributedMesh mesh() {
    return problem.mesh();
  }

  public Method method() {
    return method;
  }

  public ReferenceElement reference() {
    return reference;
  }

  public Layout layout() {
    return reference.layout();
  }

  public FacetConditions conditions() {
    return conditions;
  }

  /** The factor on a cell's viscous term. */
  public double nu(int cell) {
    return method.scheme().nu(problem.viscosity()[cell]);
  }

  /** Whether a component has no open boundary, so that its pressure has a free constant. */
  public boolean isEnclosed(int component) {
    return enclosed[component];
  }

  /** Each cell's facets, with -1 for those whose unknowns are all fixed. */
  public int[] freeFacets() {
    int perCell = layout().facets();
    int[] facets = new int[mesh().cellCount() * perCell];
    for (int k = 0; k < facets.length; k++) {
      int facet = mesh().cellFacet(k / perCell, k % perCell);
      facets[k] = conditions.isFixed(facet) ? -1 : facet;
    }
    return facets;
  }

  /** For each local facet with free unknowns, its local cells. */
  public BlockPattern cellsOfFreeFacets() {
    return BlockPattern.ofTable(freeFacets(), layout().facets()).transposed(mesh().facets().size());
  }

  /** Stores the transpose of a cell's rows in a matrix with that pattern, facet by facet. */
  void storeByFacet(int cell, Dense rows, DoublePanels matrix) {
    int size = layout().blockSize();
    for (int f = 0; f < layout().facets(); f++) {
      int facet = mesh().cellFacet(cell, f);
      if (!conditions.isFixed(facet)) {
        matrix.block(facet, cell).transposed().copyFrom(rows.part(0, f * size, rows.rows(), size));
      }
    }
  }
}
