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
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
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
 *
 * <p>Of a {@link SaddlePattern} in subdomains, this is Schwarz's method. A facet on a cut stands in
 * for its other cell with its own viscous block once more, and with the upwind term of what enters
 * there. It gets the whole load in both subdomains, and the mean of their answers.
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
  private final Halo halo;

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
    halo = new Halo(spaces.mesh().facets(), layout.blockSize());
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
          for (int f = 0, size = layout.blockSize(); f < layout.facets(); f++) {
            if (pattern.isCut(mesh.cellFacet(cell, f))) {
              Dense own = velocities.part(f * size, f * size, size, size);
              own.add(1, own);
              if (convection != null) {
                convection.addInflow(Objects.requireNonNull(wind).on(cell), f, 1, velocities);
              }
            }
          }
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
        if (facet == whole.facets()[0]) {
          matrix.set(
              row,
              row,
              -pattern.share(outlet)
                  * pressureUnit
                  * (pressureUnit / spaces.outlets().resistances()[outlet]));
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
    loadFacets(state.unknowns().facets(), vector);
    System.arraycopy(state.bubbles(), 0, vector, pattern.firstBubble, bubbles);
    for (int k = 0; k < ofCells; k++) {
      vector[pattern.firstPressure + k] = pressureUnit * pressures[k];
    }
    for (int i = 0; i < ofOutlets.length; i++) {
      ofOutlets[i] = i < outlets.owned() ? pressureUnit * pressures[outlets.place(i)] : 0;
    }
    outlets.sum(ofOutlets);
    for (int i = 0; i < ofOutlets.length; i++) {
      vector[pattern.firstOutlet + i] = pattern.share(i) * ofOutlets[i];
    }

    factors.solve();

    for (int i = 0; i < ofOutlets.length; i++) {
      ofOutlets[i] = pattern.share(i) * pressureUnit * vector[pattern.firstOutlet + i];
    }
    outlets.sum(ofOutlets);
    for (int i = 0; i < outlets.owned(); i++) {
      pressures[outlets.place(i)] = ofOutlets[i];
    }
    for (int k = 0; k < ofCells; k++) {
      pressures[k] = pressureUnit * vector[pattern.firstPressure + k];
    }
    readFacets(vector, state.unknowns().facets());
    System.arraycopy(vector, pattern.firstBubble, state.bubbles(), 0, bubbles);
    basis.scaleSolution(state, x);
  }

  private void loadFacets(double[] facets, double[] vector) {
    int size = layout.blockSize();
    int first = pattern.firstPressure - pattern.copies.length * size;
    if (!pattern.isWhole) {
      halo.update(facets);
    }
    System.arraycopy(facets, 0, vector, 0, first);
    for (int i = 0; i < pattern.copies.length; i++) {
      System.arraycopy(facets, pattern.copies[i] * size, vector, first + i * size, size);
    }
  }

  private void readFacets(double[] vector, double[] facets) {
    int size = layout.blockSize();
    int first = pattern.firstPressure - pattern.copies.length * size;
    System.arraycopy(vector, 0, facets, 0, first);
    if (pattern.isWhole) {
      return;
    }
    for (int i = 0; i < pattern.copies.length; i++) {
      Kernels.get().addScaled(1, vector, first + i * size, facets, pattern.copies[i] * size, size);
    }
    halo.addToOwners(facets);
    for (int facet = 0; facet < first / size; facet++) {
      if (pattern.isCut(facet)) {
        Kernels.get().addScaled(-0.5, facets, facet * size, facets, facet * size, size);
      }
    }
  }
}
