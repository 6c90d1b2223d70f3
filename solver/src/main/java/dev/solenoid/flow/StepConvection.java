package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Stepping;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import org.jspecify.annotations.Nullable;

/**
 * What convection costs the steps in time. A preconditioner without it needs iterations in
 * proportion to the cells that the flow crosses in a step, so beyond a few a longer step gains
 * nothing. Where steps are long anyway, the preconditioner gets the steady scheme's convection:
 * that is the worse for short steps, since it has rows for the facets' tangential unknowns. All
 * methods are collective.
 */
final class StepConvection {
  /**
   * The iterations at which steps stop growing: with multigrid, and with convection in the
   * preconditioner.
   */
  private static final double[] ENOUGH = {13, 30};

  /** Beyond so many iterations it gets convection: with multigrid, and with factors. */
  private static final int[] TOO_MANY = {25, 12};

  /** Below this {@link #strength}, convection is not why a step takes many iterations. */
  private static final double WEAK = 1.5;

  /** A step whose weight has grown by less than this has not been cut. */
  private static final double STEADY = 1.02;

  private final Discretisation problem;
  private final Spaces spaces;
  private final double density;

  /** For each facet of each cell, its area over the cell's volume. */
  private final double[] openness;

  private @Nullable Wind steady;

  /**
   * The weight of the new level at which the preconditioner got convection; zero while it has none.
   */
  private double since;

  /** The last step's weight, if that took too many iterations; else zero. */
  private double wasTooLong;

  StepConvection(Discretisation problem) {
    this.problem = problem;
    spaces = problem.spaces();
    density = problem.physics().nonlinearity().density();
    int facets = spaces.layout().facets();
    openness = new double[spaces.mesh().cellCount() * facets];
    CellGeometry geometry = new CellGeometry(spaces.mesh().dimension());
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      MeshGeometry.place(spaces.mesh(), cell, geometry).update();
      for (int f = 0; f < facets; f++) {
        openness[cell * facets + f] = geometry.facet(f).measure() / geometry.volume();
      }
    }
  }

  /** Readies a preconditioner for a step. */
  void prepare(Linearisation linear, State wind, double weight) {
    if (weight > 2 * since) {
      since = 0;
      steady = null;
      linear.dropWind();
      return;
    }
    steady =
        steady != null ? steady : new Wind(spaces, problem.problem().boundaries(), Stepping.NONE);
    steady.set(wind, density, null);
    linear.convectBy(steady);
  }

  /**
   * Takes a step that has been solved.
   *
   * @return its iterations over those at which steps should stop growing; zero if that would not
   *     help
   */
  double observe(State wind, double weight, double[] viscosity, int iterations, LinearSolver kind) {
    if (density == 0 || strength(wind, weight, viscosity) < WEAK) {
      wasTooLong = 0;
      return 0;
    }
    boolean isDirect = kind == LinearSolver.DIRECT;
    // With multigrid, chosen steps get shorter instead.
    boolean staysLong = wasTooLong > 0 && weight < STEADY * wasTooLong;
    boolean isTooLong = iterations > TOO_MANY[isDirect ? 1 : 0];
    since = since == 0 && isTooLong && (isDirect || staysLong) ? weight : since;
    wasTooLong = isTooLong ? weight : 0;
    return iterations / ENOUGH[since > 0 || isDirect ? 1 : 0];
  }

  /**
   * Convection over mass and viscosity, in the worst cell: about the least of its Courant and
   * Peclet numbers.
   */
  private double strength(State wind, double weight, double[] viscosity) {
    Layout layout = spaces.layout();
    double greatest = 0;
    for (int cell = 0; cell < viscosity.length; cell++) {
      double crossing = 0;
      double widest = 0;
      for (int f = 0; f < layout.facets(); f++) {
        double own = layout.order() * openness[cell * layout.facets() + f];
        crossing +=
            own
                * Math.abs(
                    wind.unknowns()
                        .facets()[spaces.mesh().cellFacet(cell, f) * layout.blockSize()]);
        widest = Math.max(widest, own);
      }
      greatest =
          Math.max(greatest, crossing / (weight + viscosity[cell] / density * widest * widest));
    }
    return spaces.mesh().communicator().max(greatest);
  }
}
