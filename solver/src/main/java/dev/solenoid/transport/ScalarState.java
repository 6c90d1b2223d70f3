package dev.solenoid.transport;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.ScalarForm;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The values of all scalars on a rank's cells and facets. No method is collective, unless it says
 * so.
 *
 * @param cells has a component for each scalar
 * @param facets the same on each facet, ghosts included
 */
public record ScalarState(Spaces spaces, CellField cells, CellField facets) {
  public static ScalarState zeros(Spaces spaces, int count) {
    DistributedMesh mesh = spaces.mesh();
    return new ScalarState(
        spaces,
        CellField.zeros(mesh.cellCount(), count, spaces.layout().cellModes()),
        CellField.zeros(mesh.facets().size(), count, spaces.layout().normalModes()));
  }

  /** The projection of each scalar's {@code initial}. Collective. */
  public static ScalarState initial(Spaces spaces, List<ScalarProblem> problems) {
    CellField cells = zeros(spaces, problems.size()).cells();
    DistributedMesh mesh = spaces.mesh();
    if (problems.isEmpty()) {
      return zeros(spaces, 0);
    }
    CellQuadrature points =
        CellQuadrature.ofCoefficients(spaces.reference(), mesh.curvature().shape());
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    double[] values = new double[points.size()];
    mesh.communicator()
        .together(
            () -> {
              for (int k = 0; k < mesh.cellCount() * problems.size(); k++) {
                ScalarField field = problems.get(k % problems.size()).initial();
                if (field.isConstant()) {
                  cells.coefficients()[k * cells.modes()] = field.at(0, 0, 0);
                  continue;
                }
                MeshGeometry.place(mesh, k / problems.size(), geometry).updateMap();
                points.moveTo(geometry);
                Arrays.setAll(values, q -> field.at(points.place(q)));
                points.project(values, cells.coefficients(), k * cells.modes());
              }
            });
    return of(spaces, cells);
  }

  /**
   * Takes the modes of any order on the same cells, and gives each facet the mean of its cells'
   * traces. Collective.
   */
  public static ScalarState of(Spaces spaces, CellField given) {
    ScalarState state = zeros(spaces, given.components());
    DistributedMesh mesh = spaces.mesh();
    int modes = state.cells.modes();
    int each = state.facets.modes();
    for (int k = 0; k < mesh.cellCount() * state.count(); k++) {
      double[] own =
          Arrays.copyOf(
              Arrays.copyOfRange(given.coefficients(), k * given.modes(), (k + 1) * given.modes()),
              modes);
      System.arraycopy(own, 0, state.cells.coefficients(), k * modes, modes);
      // The mean goes round the table, whose rounding would spoil a constant.
      double mean = own[0];
      own[0] = 0;
      for (int f = 0; f <= mesh.dimension(); f++) {
        int facet = mesh.cellFacet(k / state.count(), f);
        for (int r = 0, at = state.facets.start(facet, k % state.count()); r < each; r++) {
          state.facets.coefficients()[at + r] +=
              (mesh.isExterior(facet) ? 1 : 0.5)
                  * (spaces.reference().trace(f).dotRow(r, own) + (r == 0 ? mean : 0));
        }
      }
    }
    if (state.count() > 0) {
      Halo halo = new Halo(mesh.facets(), state.count() * each);
      halo.addToOwners(state.facets.coefficients());
      halo.update(state.facets.coefficients());
    }
    return state;
  }

  public int count() {
    return cells.components();
  }

  public ScalarState copy() {
    return zeros(spaces, count()).add(1, this);
  }

  /** Adds a multiple of another, and returns this. */
  public ScalarState add(double factor, ScalarState other) {
    Kernels.get()
        .addScaled(
            factor,
            other.cells.coefficients(),
            0,
            cells.coefficients(),
            0,
            cells.start(spaces.mesh().cellCount(), 0));
    Kernels.get()
        .addScaled(
            factor,
            other.facets.coefficients(),
            0,
            facets.coefficients(),
            0,
            facets.start(spaces.mesh().facets().size(), 0));
    return this;
  }

  /** Makes one scalar constant. */
  void fill(int scalar, double value) {
    fill(cells, spaces.mesh().cellCount(), scalar, value);
    fill(facets, spaces.mesh().facets().size(), scalar, value);
  }

  private static void fill(CellField field, int count, int scalar, double value) {
    for (int i = 0; i < count; i++) {
      Arrays.fill(field.coefficients(), field.start(i, scalar), field.start(i, scalar + 1), 0);
      field.coefficients()[field.start(i, scalar)] = value;
    }
  }

  /**
   * Writes one scalar's unknowns of a {@link ScalarForm}, less the cell's mean, which it returns.
   * So a large offset costs no digits.
   */
  public double gather(int cell, int scalar, double[] unknowns) {
    System.arraycopy(cells.coefficients(), cells.start(cell, scalar), unknowns, 0, cells.modes());
    double mean = unknowns[0];
    unknowns[0] = 0;
    for (int f = 0, at = cells.modes(); f <= spaces.mesh().dimension(); f++, at += facets.modes()) {
      System.arraycopy(
          facets.coefficients(),
          facets.start(spaces.mesh().cellFacet(cell, f), scalar),
          unknowns,
          at,
          facets.modes());
      unknowns[at] -= mean;
    }
    return mean;
  }

  /** Each scalar's mean over the straight cells. Collective. */
  public double[] means() {
    double[] sums = new double[count() + 1];
    for (int cell = 0; cell < spaces.mesh().cellCount() && count() > 0; cell++) {
      double volume = spaces.parts().cellVolume(cell);
      for (int s = 0; s < count(); s++) {
        sums[s] += volume * cells.coefficients()[cells.start(cell, s)];
      }
      sums[count()] += volume;
    }
    spaces.parts().sum(sums);
    return IntStream.range(0, count()).mapToDouble(s -> sums[s] / sums[count()]).toArray();
  }

  /** Each scalar's root mean square distance from a constant. Collective. */
  public double[] spreads(double[] levels) {
    double volume = spaces.parts().volume();
    double[] sums = new double[count()];
    for (int k = 0; k < spaces.mesh().cellCount() * count(); k++) {
      double share = spaces.parts().cellVolume(k / count()) / volume;
      for (int i = 0; i < cells.modes(); i++) {
        double mode =
            cells.coefficients()[k * cells.modes() + i] - (i == 0 ? levels[k % count()] : 0);
        sums[k % count()] += share * mode * mode;
      }
    }
    return Arrays.stream(spaces.parts().sum(sums)).map(Math::sqrt).toArray();
  }

  /** The same from another state. Collective. */
  public double[] distances(ScalarState other) {
    return copy().add(-1, other).spreads(new double[count()]);
  }
}
