package dev.solenoid.transport;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.ScalarForm;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.SmallInverse;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.BadValue;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The linearised equations of a group of scalars on one cell, and their condensation to its facets.
 * The unknowns are the cell's modes of each member, and then for each facet the modes of each
 * member. A source's derivatives are difference quotients.
 *
 * <p>An instance is a workspace for one thread, and nothing here is collective.
 */
final class CellEquations {
  private static final double STEP = 1e-7;

  /** A rate of growth below this share of those of decay is the quotients' error. */
  private static final double LEAST_GROWTH = 1e-5;

  private final DistributedMesh mesh;
  private final int[] members;
  private final ScalarForm form;
  private final int n;
  private final int m;
  private final int inner;
  private final int outer;
  private final Dense single;
  private final Dense matrix;
  private final Dense inverse;
  private final Dense lifted;
  private final Dense mass;
  private final double[] residual;
  private final double[] unknowns;
  private final double[] product;
  private final double[] step;

  /** At the form's points: each scalar, one source, and its slope. */
  private final double[][] scalars;

  private final double[] sources;
  private final double[] slopes;
  private final double[] atPoint;

  /** By member, the size of its source and its rate of change on the cell. */
  private final double[] made;

  /** The derivatives of the members' rates, in the mean over the cell. */
  private final DMatrixRMaj rates;

  private final EigenDecomposition_F64<DMatrixRMaj> eigenvalues;

  /**
   * By member: the squares of the facets' distances from the cell's mean, times their {@link
   * #conductance}.
   */
  final double[] variation;

  /**
   * By member, about how much the cell makes, stores, or passes to the boundary, beside an offset.
   */
  final double[] passing;

  /** Whether a source has grown with its own scalar on any cell. */
  boolean grows;

  CellEquations(Spaces spaces, int[] members, int count) {
    this.members = members;
    mesh = spaces.mesh();
    form = new ScalarForm(spaces.reference(), mesh.curvature().shape());
    n = spaces.layout().cellModes();
    m = spaces.layout().normalModes();
    inner = members.length * n;
    outer = members.length * m * spaces.layout().facets();
    matrix = Dense.zeros(inner + outer, inner + outer);
    single = members.length == 1 ? matrix : Dense.zeros(form.size(), form.size());
    inverse = Dense.zeros(inner, inner);
    lifted = Dense.zeros(inner, outer);
    mass = Dense.zeros(n, n);
    residual = Storage.doubles(inner + outer);
    unknowns = Storage.doubles(form.size());
    product = Storage.doubles(inner + outer);
    step = Storage.doubles(inner + outer);

    int points = CellQuadrature.ofCoefficients(spaces.reference(), mesh.curvature().shape()).size();
    scalars = new double[count][points];
    sources = new double[points];
    slopes = new double[points];
    atPoint = new double[count];
    variation = new double[members.length];
    passing = new double[members.length];
    made = new double[members.length];
    rates = new DMatrixRMaj(members.length, members.length);
    eigenvalues = DecompositionFactory_DDRM.eig(members.length, false);
  }

  /** Moves the form alone. */
  ScalarForm moveTo(ScalarTask task, int cell) {
    MeshGeometry.place(mesh, cell, form.geometry());
    form.moveTo(task.velocity(), cell);
    return form;
  }

  /** About what the present cell adds to the diagonal of one of its facets. */
  double conductance(ScalarProblem problem, int cell, int f) {
    double squares = 0;
    for (int r = 0; r < m; r++) {
      squares += form.flow(f, r) * form.flow(f, r);
    }
    return problem.diffusivity().means()[cell] * form.penalty(f)
        + problem.capacity() * Math.sqrt(squares) / 2;
  }

  /**
   * Forms a cell's matrix and residual. Throws if a source is not finite.
   *
   * @param sizes each scalar's typical variation
   */
  void linearise(ScalarTask task, ScalarState state, double[] sizes, int cell) {
    moveTo(task, cell);
    Arrays.fill(made, 0);
    rates.zero();
    if (members.length > 1) {
      matrix.clear();
    }
    for (int i = 0; i < members.length; i++) {
      addTransport(task, state, cell, i);
      addBoundaries(task.data().get(members[i]), state, cell, i);
      if (task.weight() > 0) {
        addRate(task, state, cell, i);
      }
    }
    boolean hasScalars = false;
    for (int i = 0; i < members.length; i++) {
      ScalarProblem problem = task.problem(members[i]);
      for (int s = 0; s < scalars.length && !hasScalars && problem.source().followsScalars(); s++) {
        form.points()
            .evaluate(state.cells().coefficients(), state.cells().start(cell, s), scalars[s]);
      }
      hasScalars |= problem.source().followsScalars();
      addSource(problem, i);
      for (int j = 0; j < members.length; j++) {
        if (problem.source().follows(members[j])) {
          addSlope(problem, i, j, sizes[members[j]], task.isPseudo());
        }
      }
    }
    if (task.isPseudo() && members.length > 1) {
      lagMutualGrowth(task);
    }
    survey(task, state, cell, false);
  }

  /**
   * Scalars may also grow by feeding each other. Adding that rate to the diagonal makes it explicit
   * too.
   */
  private void lagMutualGrowth(ScalarTask task) {
    double growth = 0;
    double least = 0;
    for (int i = 0; i < members.length; i++) {
      least -= LEAST_GROWTH * rates.get(i, i);
    }
    boolean isKnown = eigenvalues.decompose(rates);
    for (int k = 0; isKnown && k < members.length; k++) {
      growth = Math.max(growth, eigenvalues.getEigenvalue(k).real);
    }
    for (int i = 0; i < members.length && growth > least; i++) {
      grows = true;
      form.addMass(growth * task.problem(members[i]).capacity(), matrix.part(i * n, i * n, n, n));
    }
  }

  /** Where a member's modes start on the cell, or on one of its facets. */
  private int start(int member, int f) {
    return f < 0 ? member * n : inner + (f * members.length + member) * m;
  }

  private void addTransport(ScalarTask task, ScalarState state, int cell, int i) {
    ScalarProblem problem = task.problem(members[i]);
    form.write(
        problem.diffusivity().means()[cell],
        problem.diffusivity().within(cell),
        problem.capacity(),
        single);
    state.gather(cell, members[i], unknowns);
    Kernels.get().multiply(single, unknowns, product);

    for (int f = -1; f <= mesh.dimension(); f++) {
      int from = f < 0 ? 0 : n + f * m;
      int rows = f < 0 ? n : m;
      for (int r = 0; r < rows; r++) {
        residual[start(i, f) + r] = -product[from + r];
      }

      for (int g = -1; g <= mesh.dimension() && members.length > 1; g++) {
        matrix
            .part(start(i, f), start(i, g), rows, g < 0 ? n : m)
            .copyFrom(single.part(from, g < 0 ? 0 : n + g * m, rows, g < 0 ? n : m));
      }
    }
  }

  private void addBoundaries(ScalarData data, ScalarState state, int cell, int i) {
    for (int f = 0; f <= mesh.dimension(); f++) {
      int facet = mesh.cellFacet(cell, f);
      ScalarData.Datum datum = mesh.isExterior(facet) ? data.on(facet) : null;
      int at = start(i, f);

      if (datum != null && datum.kind() == ScalarCondition.Kind.VALUE) {
        matrix.rowRange(at, m).clear();
        matrix.part(0, at, matrix.rows(), m).clear();
        Arrays.fill(residual, at, at + m, 0);
      } else if (datum != null) {
        for (int r = 0; r < m; r++) {
          residual[at + r] -= data.flux(facet, r, state, members[i]);
        }
        for (int k = 0; k < datum.transfer().length; k++) {
          matrix.add(at + k / m, at + k % m, datum.transfer()[k]);
        }
      }
    }
  }

  /**
   * Finds the {@link #variation} and the {@link #passing} of a state, with the correction of its
   * facets in the {@link #step}.
   */
  private void survey(ScalarTask task, ScalarState state, int cell, boolean isCorrected) {
    for (int i = 0; i < members.length; i++) {
      ScalarData data = task.data().get(members[i]);
      double mean = state.gather(cell, members[i], unknowns);
      variation[i] = 0;
      passing[i] = made[i];
      for (int f = 0, at = n; f <= mesh.dimension(); f++, at += m) {
        if (isCorrected) {
          Kernels.get().addScaled(1, step, start(i, f), unknowns, at, m);
        }
        double conductance = conductance(data.problem(), cell, f);
        variation[i] += conductance * Kernels.get().dot(unknowns, at, unknowns, at, m);
        if (mesh.isExterior(mesh.cellFacet(cell, f))) {
          double beyond = Math.min(Math.abs(mean - data.least()), Math.abs(mean - data.greatest()));
          passing[i] +=
              (data.on(mesh.cellFacet(cell, f)) == null ? 0 : conductance * Math.abs(unknowns[at]))
                  + (Double.isFinite(beyond)
                      ? data.problem().capacity() * Math.abs(form.flow(f, 0)) * beyond
                      : 0);
        }
      }
    }
  }

  private void addRate(ScalarTask task, ScalarState state, int cell, int i) {
    mass.clear();
    form.addMass(task.weight() * task.problem(members[i]).capacity(), mass);
    matrix.part(i * n, i * n, n, n).add(1, mass);
    for (int k = 0, at = state.cells().start(cell, members[i]); k < n; k++) {
      unknowns[k] = state.cells().coefficients()[at + k] - task.base().coefficients()[at + k];
    }
    for (int k = 0; k < n; k++) {
      residual[i * n + k] -= mass.dotRow(k, unknowns);
    }
    made[i] += Math.abs(mass.dotRow(0, unknowns));
  }

  private void addSource(ScalarProblem problem, int i) {
    ScalarField source = problem.source();
    if (source.isZero() || (source.isConstant() && !form.geometry().isCurved())) {
      double amount = source.at(0, 0, 0) * form.geometry().volume();
      residual[i * n] += amount;
      made[i] += Math.abs(amount);
      return;
    }

    for (int q = 0; q < sources.length; q++) {
      sources[q] = source.at(form.points().place(q), scalarsAt(q));
      if (!Double.isFinite(sources[q])) {
        throw BadValue.of(
            problem.key() + ".source",
            sources[q],
            mesh.dimension(),
            form.points().place(q),
            atPoint,
            "finite");
      }
      made[i] += form.volumeAt(q) * Math.abs(sources[q]);
    }
    form.addMoments(sources, residual, i * n);
  }

  private double[] scalarsAt(int q) {
    for (int s = 0; s < atPoint.length; s++) {
      atPoint[s] = scalars[s][q];
    }
    return atPoint;
  }

  private void addSlope(ScalarProblem problem, int i, int j, double size, boolean lagsGrowth) {
    for (int q = 0; q < slopes.length; q++) {
      double value = scalarsAt(q)[members[j]];
      atPoint[members[j]] = value + STEP * Math.max(size, Math.abs(value));
      double decay =
          (sources[q] - problem.source().at(form.points().place(q), atPoint))
              / (atPoint[members[j]] - value);
      boolean isGrowth = i == j && decay < 0;
      grows |= isGrowth;
      slopes[q] = !Double.isFinite(decay) || (isGrowth && lagsGrowth) ? 0 : decay;
    }
    rates.set(i, j, -form.points().mean(slopes) / problem.capacity());
    form.addMass(slopes, matrix.part(i * n, j * n, n, n));
  }

  /**
   * Eliminates the cell's own unknowns from the residual, and returns that. Its part on the facets
   * starts at {@link #inner}.
   */
  double[] condenseResidual() {
    inverse.copyFrom(matrix.part(0, 0, inner, inner));
    SmallInverse.invert(inverse);
    Kernels.get().multiply(inverse, residual, step);
    Kernels.get().multiply(matrix.part(inner, 0, outer, inner), step, product);
    Kernels.get().addScaled(-1, product, 0, residual, inner, outer);
    return residual;
  }

  /** After {@link #condenseResidual}: the energy of a member's correction within the cell. */
  double innerEnergy(int i) {
    return Math.abs(Kernels.get().dot(step, i * n, residual, i * n, n));
  }

  /** After {@link #condenseResidual}, the matrix on the facets. It lasts until the next cell. */
  Dense condenseMatrix() {
    lifted.setProduct(inverse, matrix.part(0, inner, inner, outer));
    Dense condensed = matrix.part(inner, inner, outer, outer);
    condensed.addProduct(-1, matrix.part(inner, 0, outer, inner), lifted);
    return condensed;
  }

  int inner() {
    return inner;
  }

  /**
   * Adds to a state what a correction of the facets makes of the cell's own unknowns. Returns the
   * residual that is left, as {@link #condenseResidual} does.
   */
  double[] recover(ScalarTask task, int cell, double[] correction, ScalarState state) {
    int block = members.length * m;
    Arrays.fill(step, 0, inner, 0);
    for (int f = 0; f <= mesh.dimension(); f++) {
      System.arraycopy(correction, mesh.cellFacet(cell, f) * block, step, inner + f * block, block);
    }
    Kernels.get().multiply(matrix, step, product);
    Kernels.get().addScaled(-1, product, 0, residual, 0, inner + outer);
    condenseResidual();
    for (int i = 0; i < members.length; i++) {
      Kernels.get()
          .addScaled(
              1,
              step,
              i * n,
              state.cells().coefficients(),
              state.cells().start(cell, members[i]),
              n);
    }
    survey(task, state, cell, true);
    return residual;
  }
}
