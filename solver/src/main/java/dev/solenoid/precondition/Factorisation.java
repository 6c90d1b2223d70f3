package dev.solenoid.precondition;

import dev.solenoid.assembly.FullBasis;
import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.direct.Dissection;
import dev.solenoid.direct.Multifrontal;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.ConvectionMatrix;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Preconditions with the {@link Multifrontal} factors of the whole saddle point matrix. Convection
 * is in it but for the neighbours' top modes, so only then does GMRES need more than two or three
 * iterations. The factors are in physical units, and so can serve on after the viscosity has
 * changed the system's basis.
 */
public final class Factorisation implements Operator {
  private final Spaces spaces;
  private final Layout layout;
  private final SaddlePattern pattern;
  private final FullBasis basis;
  private final Multifrontal factors;
  private final State state;
  private final double[] ofOutlets;
  private final Dense matrix;

  /** The pressure for a unit of its unknown, which makes the factors' entries pure numbers. */
  private double pressureUnit = 1;

  /** Lays out the memory. Not collective. */
  public Factorisation(Spaces spaces, SaddlePattern pattern, Dissection order, FullBasis basis) {
    this.spaces = spaces;
    this.pattern = pattern;
    this.basis = basis;
    layout = spaces.layout();
    factors = new Multifrontal(order);
    state = State.full(spaces);
    ofOutlets = new double[spaces.outlets().count()];
    matrix = Dense.zeros(pattern.height(), pattern.height());
  }

  /**
   * Factorises the matrix of some physics, with a wind's convection if there is one. Collective.
   */
  public void fill(Physics physics, @Nullable Wind wind) {
    DistributedMesh mesh = spaces.mesh();
    pressureUnit =
        mesh.communicator()
            .max(
                IntStream.range(0, mesh.cellCount())
                    .mapToDouble(
                        cell ->
                            physics.nu(cell)
                                / Math.pow(spaces.parts().cellVolume(cell), 1.0 / mesh.dimension()))
                    .max()
                    .orElse(0));
    CellForm form = physics.newForm();
    ConvectionMatrix convection =
        wind == null ? null : new ConvectionMatrix(spaces.reference(), mesh.curvature().shape());
    Dense velocities = matrix.part(0, 0, layout.unknowns(), layout.unknowns());

    factors.factor(
        cell -> {
          physics.moveTo(cell, form);
          matrix.clear();
          form.matrix(velocities);
          velocities.mirrorLower();
          if (convection != null) {
            convection.addTo(Objects.requireNonNull(wind).on(cell), wind.newton(), velocities);
          }
          addPressures(cell, form.element());
          return matrix;
        });
  }

  private void addPressures(int cell, Element element) {
    int level = layout.unknowns();
    for (int mode = 1; mode < layout.pressureModes(); mode++) {
      couple(level + mode, layout.carrier(mode), element.carrierEntry());
    }
    for (int f = 0; f < layout.facets(); f++) {
      couple(level, f * layout.blockSize(), element.fluxEntry(f));
      int facet = spaces.mesh().cellFacet(cell, f);
      int outlet = pattern.outletOf(facet);
      if (outlet >= 0) {
        int row = level + layout.pressureModes() + f;
        couple(row, f * layout.blockSize(), -element.fluxEntry(f));
        Outlets.Outlet whole = spaces.outlets().get(outlet);
        if (pattern.holds(outlet) && facet == whole.facets()[0]) {
          matrix.set(row, row, -pressureUnit * (pressureUnit / whole.resistance()));
        }
      }
    }
  }

  private void couple(int pressure, int velocity, double entry) {
    matrix.set(pressure, velocity, pressureUnit * entry);
    matrix.set(velocity, pressure, pressureUnit * entry);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    double[] vector = factors.vector();
    double[] pressures = state.unknowns().pressures();
    Outlets outlets = spaces.outlets();
    int ofCells = pattern.firstOutlet - pattern.firstPressure;
    int bubbles = pattern.unknowns() - pattern.firstBubble;
    basis.unscaleLoad(b, state);
    System.arraycopy(state.unknowns().facets(), 0, vector, 0, pattern.firstPressure);
    System.arraycopy(state.bubbles(), 0, vector, pattern.firstBubble, bubbles);
    for (int k = 0; k < ofCells; k++) {
      vector[pattern.firstPressure + k] = pressureUnit * pressures[k];
    }
    for (int i = 0; i < ofOutlets.length; i++) {
      ofOutlets[i] = i < outlets.owned() ? pressureUnit * pressures[outlets.place(i)] : 0;
    }
    outlets.sum(ofOutlets);
    for (int i = 0; i < ofOutlets.length; i++) {
      vector[pattern.firstOutlet + i] = pattern.holds(i) ? ofOutlets[i] : 0;
    }

    factors.solve();

    for (int i = 0; i < ofOutlets.length; i++) {
      ofOutlets[i] = pattern.holds(i) ? pressureUnit * vector[pattern.firstOutlet + i] : 0;
    }
    outlets.sum(ofOutlets);
    for (int i = 0; i < outlets.owned(); i++) {
      pressures[outlets.place(i)] = ofOutlets[i];
    }
    for (int k = 0; k < ofCells; k++) {
      pressures[k] = pressureUnit * vector[pattern.firstPressure + k];
    }
    System.arraycopy(vector, 0, state.unknowns().facets(), 0, pattern.firstPressure);
    System.arraycopy(vector, pattern.firstBubble, state.bubbles(), 0, bubbles);
    basis.scaleSolution(state, x);
  }
}
