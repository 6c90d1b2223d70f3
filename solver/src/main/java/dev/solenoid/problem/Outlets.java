package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Layout;
import dev.solenoid.fault.InputException;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;

/**
 * The open boundaries with a resistance {@code R}. The pressure on each is its given one plus an
 * unknown {@code P}, with the equation {@code Q - P / R = 0} for its outflow {@code Q}. Unlike
 * {@code P = R Q} put into the momentum equation, that stays well conditioned however large {@code
 * R} is.
 *
 * <p>A step in time gives a Windkessel another {@code R}, and an offset that is taken from {@code
 * P} in that equation.
 *
 * <p>Rank 0 holds these unknowns. Each follows its cells' pressures as the first mode of one more
 * cell.
 */
public final class Outlets {
  /**
   * One such boundary.
   *
   * @param facets this rank's share
   * @param outflows what a unit of each facet's first unknown adds to {@code Q}
   * @param part the connected part that it lies on
   */
  public record Outlet(int[] facets, double[] outflows, double area, int part) {}

  private final Communicator communicator;
  private final Layout layout;
  private final int cells;
  private final Outlet[] outlets;
  private final double[] steadyResistances;
  private double[] resistances;
  private double[] offsets;

  /** Collective. */
  Outlets(DistributedMesh mesh, Layout layout, List<Boundary> boundaries) {
    communicator = mesh.communicator();
    this.layout = layout;
    cells = mesh.cellCount();
    outlets =
        among(boundaries).stream().map(boundary -> measure(mesh, boundary)).toArray(Outlet[]::new);
    steadyResistances =
        among(boundaries).stream().mapToDouble(each -> each.condition().resistance()).toArray();
    resistances = steadyResistances;
    offsets = new double[outlets.length];
  }

  /** The boundaries that are outlets, in their order. */
  public static List<Boundary> among(List<Boundary> boundaries) {
    return boundaries.stream().filter(boundary -> boundary.condition().resistance() > 0).toList();
  }

  /** Takes the equations of a step in time. */
  public void set(double[] newResistances, double[] newOffsets) {
    resistances = newResistances;
    offsets = newOffsets;
  }

  /** Goes back to those of a steady flow. */
  public void settle() {
    set(steadyResistances, new double[count()]);
  }

  /** The present {@code R} of each. They are not to be changed. */
  public double[] resistances() {
    return resistances;
  }

  /** Each one's {@code P}, on every rank. Collective. */
  public double[] rises(double[] pressures) {
    double[] rises = new double[count()];
    Arrays.setAll(rises, i -> i < owned() ? pressures[place(i)] : 0);
    sum(rises);
    return rises;
  }

  /** Each one's {@code Q}. Collective. */
  public double[] flows(double[] facets) {
    double[] flows = new double[count()];
    for (int i = 0; i < count(); i++) {
      for (int k = 0; k < outlets[i].facets().length; k++) {
        flows[i] += outlets[i].outflows()[k] * facets[outlets[i].facets()[k] * layout.blockSize()];
      }
    }
    sum(flows);
    return flows;
  }

  private static Outlet measure(DistributedMesh mesh, Boundary boundary) {
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    int[] facets = boundary.facets();
    double[] outflows = new double[facets.length];
    for (int k = 0; k < facets.length; k++) {
      int side = MeshGeometry.placeAtFacet(mesh, facets[k], geometry);
      outflows[k] = geometry.outward(side) * geometry.facet(side).measure();
    }
    IntSummaryStatistics parts =
        Arrays.stream(facets)
            .map(facet -> mesh.component(mesh.facetCell(facet, 0)))
            .summaryStatistics();
    Communicator communicator = mesh.communicator();
    long part = communicator.max((long) parts.getMax());
    if (communicator.min((long) parts.getMin()) != part) {
      throw new InputException(
          "boundary \""
              + boundary.name()
              + "\" has a resistance, but lies on several separate parts of the mesh. Give each part a boundary of its own.");
    }
    double area = communicator.sum(Arrays.stream(outflows).map(Math::abs).sum());
    return new Outlet(facets, outflows, area, (int) part);
  }

  public int count() {
    return outlets.length;
  }

  /** How many of the unknowns this rank holds: all or none. */
  public int owned() {
    return communicator.rank() == 0 ? count() : 0;
  }

  public Outlet get(int outlet) {
    return outlets[outlet];
  }

  /** Where an unknown is among rank 0's pressures. */
  public int place(int outlet) {
    return (cells + outlet) * layout.pressureModes();
  }

  /** Gives every rank the sums of all ranks' figures, one for each outlet. Collective. */
  public void sum(double[] figures) {
    if (count() > 0) {
      communicator.allReduce(figures, count(), Reduction.SUM);
    }
  }

  /**
   * Subtracts the terms with {@code P} and {@code Q} from a residual in physical units. Collective.
   */
  public void subtractProduct(
      double[] facets, double[] pressures, double[] momentum, double[] mass) {
    double[] rises = rises(pressures);
    double[] flows = flows(facets);
    for (int i = 0; i < count(); i++) {
      for (int k = 0; k < outlets[i].facets().length; k++) {
        int at = outlets[i].facets()[k] * layout.blockSize();
        momentum[at] -= outlets[i].outflows()[k] * rises[i];
      }
    }
    for (int i = 0; i < owned(); i++) {
      mass[place(i)] -= flows[i] - (rises[i] - offsets[i]) / resistances[i];
    }
  }
}
