package dev.solenoid.measure;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Resistivity;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PointSet;
import dev.solenoid.flow.Mismatch;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.ShearLaw;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The energy of the discretisation's error in one cell at a time:
 *
 * <pre>
 * eta^2 = integral of nu |stress / nu - strain|^2
 *       + integral of nu (r - 1)^2 |strain|^2 + drag (s - 1)^2 |u|^2
 *       + |integral of nu (r - 1) |strain|^2| / (1 + the slope of a shear law)
 *       + sum over the facets of (c drag t + density |u . n| / 2) integral of |u - u^|^2
 * </pre>
 *
 * <p>The mixed method has two strains: its stress over the cell's {@code nu}, and the velocity's
 * own. They agree where the solution is exact, as in the bound of Prager and Synge (1947). {@code
 * r} and {@code s} are the stated viscosity and drag at a point, over those that the cell took. A
 * pointwise method has neither of those two lines. A viscosity that jumps inside the cell adds a
 * term of its own.
 *
 * <p>{@code u - u^} is the slip between the tangential velocities of cell and facet. It costs the
 * drag of a layer of thickness {@code t}, and the upwind term's dissipation. On a wall or between
 * two media that layer is at most Brinkman's, the root of the permeability.
 *
 * <p>An instance is a workspace for one thread, and nothing here is collective.
 */
final class CellErrors {
  /** {@code c}. */
  private static final double DRAG_SHARE = 1.5;

  /** Where a coefficient jumps inside a cell, no more than the cell's own energy is in doubt. */
  private static final double MOST_RATIO = 2;

  /** The ratio of the shear rates between which a law's slope is taken. */
  private static final double RATES = 1.1;

  private static final double LEAST_STIFFENING = 0.15;

  /** The fluid beside a narrowed passage has slowed down too, so it understates what is lost. */
  private static final double INTERFACE_FACTOR = 2;

  /** About what a jump by a factor of five leaves of a logarithm's mean square. */
  private static final double ROUGHNESS_OF_A_JUMP = 0.1;

  private final Discretisation discretisation;
  private final Physics physics;
  private final Spaces spaces;
  private final Layout layout;
  private final int d;
  private final State state;
  private final CellValues values;
  private final Mismatch mismatch;
  private final CellGeometry geometry;
  private final PointSet<CellPoint> rule;
  private final PointSet<CellPoint> fineRule;
  private final IntFunction<ScalarField> viscosities;

  /** By facet, the greatest dissipation per volume of its cells. Empty if no viscosity can jump. */
  private final double[] densities;

  /** By facet, minus the least and the greatest resistivity of its cells. Empty without drag. */
  private final double[][] media;

  /** Collective. */
  CellErrors(Discretisation discretisation, Fields fields, Mismatch mismatch) {
    this.mismatch = mismatch;
    this.discretisation = discretisation;
    physics = discretisation.physics();
    spaces = physics.spaces();
    layout = spaces.layout();
    d = layout.dimension();
    state = fields.state();
    values = new CellValues(discretisation, fields);
    geometry = new CellGeometry(d);
    rule = CellPoint.rule(spaces, shape -> 2 * layout.order());
    fineRule = CellPoint.rule(spaces, shape -> layout.coefficientDegree());
    viscosities = discretisation.problem().viscosityAt(ShearLaw.FIRST_RATE);
    boolean varies =
        physics.nonlinearity().law() == null
            && IntStream.range(0, physics.viscosity().length)
                .anyMatch(
                    cell ->
                        discretisation
                            .problem()
                            .stated()
                            .apply(cell)
                            .dependsOn(Coefficient.Variable.POSITION));
    densities =
        spaces.mesh().communicator().max(varies ? 1L : 0L) == 0
            ? new double[0]
            : greatest(this::density);
    media =
        physics.porous().isNone()
            ? new double[0][]
            : new double[][] {greatest(cell -> -resistivity(cell)), greatest(this::resistivity)};
  }

  /** By facet, the greater value of its cells. Collective. */
  private double[] greatest(IntToDoubleFunction ofCell) {
    DistributedMesh mesh = spaces.mesh();
    double[] most = new double[mesh.facets().size()];
    Arrays.fill(most, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < mesh.cellCount() * layout.facets(); k++) {
      int facet = mesh.cellFacet(k / layout.facets(), k % layout.facets());
      most[facet] = Math.max(most[facet], ofCell.applyAsDouble(k / layout.facets()));
    }
    mesh.facets().maximiseEverywhere(most);
    return most;
  }

  private double resistivity(int cell) {
    Resistivity drag = physics.porous().of(cell);
    return drag == null ? 0 : drag.least();
  }

  double of(int cell) {
    return mismatch.energy(cell)
        + (spaces.method().pointwise() ? 0 : ofViscosity(cell) + ofPermeability(cell))
        + ofInterface(cell)
        + (mismatch.hasSlips() ? ofSlips(cell) : 0);
  }

  /**
   * Thin fluid that a jump leaves inside a thick cell is not sheared at all. It would dissipate as
   * under that cell's stress, but no more than the fluid beside it.
   */
  private double ofInterface(int cell) {
    if (densities.length == 0) {
      return 0;
    }
    ScalarField viscosity = viscosities.apply(cell);
    values.moveTo(cell);
    if (viscosity.isConstant() || !differsWidely(viscosity, cell)) {
      return 0;
    }
    double beside = 0;
    for (int f = 0; f < layout.facets(); f++) {
      beside = Math.max(beside, densities[spaces.mesh().cellFacet(cell, f)]);
    }
    double[] modes = new double[layout.cellModes()];
    double roughness = 0;
    double energy = 0;
    for (CellPoint point : values.points(fineRule)) {
      double ratio = physics.viscosity()[cell] / viscosity.at(values.place(point));
      double logarithm = ratio > 0 && Double.isFinite(ratio) ? Math.log(ratio) : 0;
      roughness += point.weight() * logarithm * logarithm;
      for (int i = 0; i < modes.length; i++) {
        modes[i] += point.weight() * logarithm * point.phi()[i];
      }
      if (logarithm > 0) {
        energy += values.weight(point) * Math.min(beside, density(cell) * (ratio - 1));
      }
    }
    // What the cell's polynomials miss of the logarithm tells a jump from a steep slope.
    roughness -= Arrays.stream(modes).map(mode -> mode * mode).sum();
    return INTERFACE_FACTOR * energy * Math.min(1, Math.max(0, roughness) / ROUGHNESS_OF_A_JUMP);
  }

  private boolean differsWidely(ScalarField viscosity, int cell) {
    for (CellPoint point : values.points(rule)) {
      if (MOST_RATIO * viscosity.at(values.place(point)) < physics.viscosity()[cell]) {
        return true;
      }
    }
    return false;
  }

  private double density(int cell) {
    return mismatch.dissipation(cell) / spaces.parts().cellVolume(cell);
  }

  private double ofViscosity(int cell) {
    Coefficient stated = discretisation.problem().stated().apply(cell);
    if (!stated.dependsOn(Coefficient.Variable.POSITION)
        && !stated.dependsOn(Coefficient.Variable.SHEAR_RATE)) {
      return 0;
    }
    values.moveTo(cell);
    double energy = 0;
    double change = 0;
    double squares = 0;
    for (CellPoint point : values.points(rule)) {
      double square = squaredStrain(values.gradient(point));
      double atPoint = stated.atRate(Math.sqrt(2 * square)).at(values.place(point));
      double excess = ratio(atPoint, physics.viscosity()[cell]) - 1;
      double share = values.weight(point) * square;
      energy += share;
      change += share * excess;
      squares += share * excess * excess;
    }
    double rate = Math.sqrt(2 * energy / spaces.parts().cellVolume(cell));
    return physics.nu(cell) * (squares + Math.abs(change) / stiffening(stated, cell, rate));
  }

  /** One plus the law's slope. A flow that a pressure drives answers its viscosity over this. */
  private double stiffening(Coefficient stated, int cell, double rate) {
    double[] centre = Centres.ofCell(spaces.mesh(), cell);
    double ratio = stated.atRate(RATES * rate).at(centre) / stated.atRate(rate).at(centre);
    double slope = Math.log(ratio) / Math.log(RATES);
    return slope < 0 ? Math.max(LEAST_STIFFENING, 1 + slope) : 1;
  }

  private double squaredStrain(double[] gradient) {
    boolean symmetric = spaces.method().scheme().isSymmetric();
    double square = 0;
    for (int x = 0; x < d; x++) {
      for (int y = 0; y < d; y++) {
        double entry = gradient[x * d + y];
        entry = symmetric ? (entry + gradient[y * d + x]) / 2 : entry;

        square += entry * entry;
      }
    }
    return square;
  }

  /** A coefficient was only checked where the cell took it, so elsewhere it may have no value. */
  private static double ratio(double atPoint, double taken) {
    return atPoint >= 0 ? Math.min(MOST_RATIO, atPoint / taken) : 1;
  }

  private double ofPermeability(int cell) {
    ScalarField permeability = physics.porous().permeability().apply(cell);
    double taken = resistivity(cell);
    if (taken == 0 || permeability.isConstant()) {
      return 0;
    }
    values.moveTo(cell);
    double sum = 0;
    for (CellPoint point : values.points(rule)) {
      double change = 1 - ratio(1 / permeability.at(values.place(point)), taken);
      double[] velocity = values.velocity(point);
      sum += values.weight(point) * change * change * Vectors.dot(velocity, velocity);
    }
    return physics.viscosity()[cell] * taken * sum;
  }

  private double ofSlips(int cell) {
    if (physics.porous().of(cell) != null) {
      MeshGeometry.place(spaces.mesh(), cell, geometry).update();
    }
    double[] unknowns = state.unknowns().facets();
    double sum = 0;
    for (int f = 0; f < layout.facets(); f++) {
      double crossing = 0;
      for (int i = 0; i < layout.normalModes(); i++) {
        crossing +=
            Math.pow(unknowns[spaces.mesh().cellFacet(cell, f) * layout.blockSize() + i], 2);
      }
      sum +=
          mismatch.slip(cell, f)
              * (physics.nonlinearity().density() * Math.sqrt(crossing) / 2
                  + (physics.porous().of(cell) == null ? 0 : dragOfLayer(cell, f)));
    }
    return sum;
  }

  private double dragOfLayer(int cell, int f) {
    DistributedMesh mesh = spaces.mesh();
    FacetFrame frame = geometry.facet(f);
    Resistivity drag = Objects.requireNonNull(physics.porous().of(cell));
    double along = 0;
    for (int t = 0; t < layout.tangents(); t++) {
      along += drag.between(frame.tangent(t), frame.tangent(t)) / layout.tangents();
    }
    int facet = mesh.cellFacet(cell, f);
    boolean hasLayer = mesh.isExterior(facet) || media[1][facet] > -MOST_RATIO * media[0][facet];
    // The trace inequality: no polynomial has more on the facet than this layer holds in the cell.
    double thickness =
        DRAG_SHARE
            * d
            * geometry.volume()
            / (frame.measure() * (layout.order() + 1) * (layout.order() + d));
    return physics.viscosity()[cell]
        * along
        * (mesh.gap(facet) + (hasLayer ? Math.min(thickness, 1 / Math.sqrt(along)) : thickness));
  }
}
