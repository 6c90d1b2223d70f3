package dev.solenoid.transport;

import dev.solenoid.direct.Multifrontal;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.ScalarForm;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.GeneralAssembler;
import dev.solenoid.linalg.GeneralMatrix;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import dev.solenoid.precondition.ScalarCycle;
import dev.solenoid.precondition.ScalarFactors;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The condensed matrix of a group of scalars, with its preconditioner and GMRES. Each unknown is
 * scaled so that its diagonal entry has about the size one. Scales and the costly parts of the
 * preconditioner serve on until they are {@linkplain #renew renewed}. All methods are collective,
 * unless they say otherwise.
 */
final class FacetMatrix {
  /**
   * Beyond this contrast in the diffusivity, single precision would lose a good conductor's level.
   */
  private static final double CONTRAST = 1e3;

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final int[] members;
  private final Precision precision;
  private final int modes;
  private final int block;
  private final int unknowns;
  private final int[] freeFacets;
  private final BitSet fixed = new BitSet();
  private @Nullable GeneralAssembler assembler;
  private final Gmres gmres;
  private final double[] ofCell;

  /** By facet and member, the value for a unit of the unknowns; zero where it is fixed. */
  final double[] scales;

  /** By member, the unit of its residual within GMRES, so that all count alike. */
  private double[] units = new double[0];

  private final WorkVector load;
  private @Nullable ScalarCycle cycle;
  private @Nullable ScalarFactors factors;
  private boolean isRenewed;
  private Operator product = (x, y) -> {};
  private Operator preconditioner = (b, x) -> {};

  FacetMatrix(Spaces spaces, int[] members, List<ScalarData> data, int restart) {
    this.spaces = spaces;
    this.members = members;
    mesh = spaces.mesh();
    modes = spaces.layout().normalModes();
    block = members.length * modes;
    unknowns = mesh.facets().ownedCount() * block;
    int sides = spaces.layout().facets();
    scales = new double[mesh.facets().size() * members.length];
    for (int k = 0; k < scales.length; k++) {
      fixed.set(
          k,
          mesh.isExterior(k / members.length)
              && data.get(members[k % members.length]).isFixed(k / members.length));
    }
    freeFacets =
        IntStream.range(0, mesh.cellCount() * sides)
            .map(k -> mesh.cellFacet(k / sides, k % sides))
            .map(
                facet ->
                    fixed.nextClearBit(facet * members.length) < (facet + 1) * members.length
                        ? facet
                        : -1)
            .toArray();

    precision =
        Arrays.stream(members)
                .mapToObj(data::get)
                .map(this::isTied)
                .reduce(true, Boolean::logicalAnd)
            ? Precision.SINGLE
            : Precision.DOUBLE;
    ofCell = new double[sides * block];
    load = WorkVector.zeros(precision, unknowns);
    gmres =
        new Gmres(
            mesh.communicator(),
            unknowns,
            (x, y) -> product.apply(x, y),
            this::precondition,
            precision,
            restart);
  }

  /** Whether fixed values hold a scalar's level firmly everywhere. */
  private boolean isTied(ScalarData data) {
    DoubleSummaryStatistics range =
        Arrays.stream(data.problem().diffusivity().means()).summaryStatistics();
    boolean[] loose = spaces.componentsWithout(data::isFixed);
    double contrast =
        mesh.communicator().max(range.getMax()) / mesh.communicator().min(range.getMin());
    return contrast <= CONTRAST && IntStream.range(0, loose.length).noneMatch(part -> loose[part]);
  }

  /**
   * Turns to factors, unless they need more than a share of the heap. Returns whether it has them.
   */
  boolean factorise(SharedHeap heap, double share) {
    ScalarFactors found = new ScalarFactors(spaces, members.length, fixed::get);
    if (mesh.communicator().max(heap.total(found.bytes()) / MemoryEstimate.heap()) <= share) {
      factors = found;
      cycle = null;
    }
    return isDirect();
  }

  /** Not collective. */
  boolean isDirect() {
    return factors != null;
  }

  /** Finds the scales, and lays out the preconditioner for the next filling. */
  void renew(ScalarTask task, CellEquations cells) {
    int count = members.length;
    int sides = spaces.layout().facets();
    double[] flows = new double[freeFacets.length];
    ScalarCycle.Coefficients coefficients =
        new ScalarCycle.Coefficients(
            count,
            new double[mesh.cellCount() * count],
            new double[mesh.cellCount() * count],
            new double[flows.length * count]);
    Arrays.fill(scales, 0);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      ScalarForm form = cells.moveTo(task, cell);
      for (int f = 0; f < sides; f++) {
        flows[cell * sides + f] = form.flow(f, 0);
      }
      for (int i = 0; i < count; i++) {
        survey(task, cells, form.geometry(), cell, i, coefficients);
      }
    }
    Halo halo = new Halo(mesh.facets(), count);
    halo.addToOwners(scales);
    halo.update(scales);
    Arrays.setAll(scales, k -> fixed.get(k) ? 0 : 1 / Math.sqrt(scales[k]));
    product = (x, y) -> {};
    preconditioner = (b, x) -> {};
    assembler =
        new GeneralAssembler(
            Precision.DOUBLE, mesh.facets(), block, freeFacets, sides, FlowOrder.of(mesh, flows));
    cycle =
        isDirect()
            ? null
            : new ScalarCycle(
                spaces,
                precision,
                freeFacets,
                scales,
                FlowOrder.circles(mesh, flows),
                coefficients);
    isRenewed = true;
  }

  private void survey(
      ScalarTask task,
      CellEquations cells,
      CellGeometry geometry,
      int cell,
      int i,
      ScalarCycle.Coefficients coefficients) {
    int d = mesh.dimension();
    int count = members.length;
    ScalarData data = task.data().get(members[i]);
    ScalarProblem problem = data.problem();
    CellField velocity = task.velocity();
    double speed =
        Math.sqrt(
            Kernels.get()
                .dot(
                    velocity.coefficients(),
                    velocity.start(cell, 0),
                    velocity.coefficients(),
                    velocity.start(cell, 0),
                    d * velocity.modes()));
    coefficients.diffusivities()[cell * count + i] = problem.diffusivity().means()[cell];
    coefficients.winds()[cell * count + i] = problem.capacity() * speed * geometry.length();
    for (int f = 0; f <= d; f++) {
      int facet = mesh.cellFacet(cell, f);
      ScalarData.Datum datum = mesh.isExterior(facet) ? data.on(facet) : null;
      double transfer = datum == null || datum.transfer().length == 0 ? 0 : datum.transfer()[0];
      double own = cells.conductance(problem, cell, f);
      scales[facet * count + i] += own + transfer;
      double tie = fixed.get(facet * count + i) ? own : transfer;
      for (int corner = 0; corner <= d; corner++) {
        coefficients.sinks()[(cell * (d + 1) + corner) * count + i] +=
            corner == f
                ? task.weight() * problem.capacity() * geometry.volume() / (d + 1)
                : tie / d;
      }
    }
  }

  private GeneralAssembler assembler() {
    return Objects.requireNonNull(assembler, "it has not been renewed");
  }

  /** Starts a filling. Not collective. */
  void clear() {
    if (!isRenewed) {
      assembler().clear();
    }
  }

  /** Takes a cell's matrix, and spoils it. Not collective. */
  void add(int cell, Dense condensed) {
    assembler().add(cell, scale(cell, condensed));
    if (isRenewed && cycle != null) {
      cycle.add(cell, condensed);
    }
  }

  private Dense scale(int cell, Dense condensed) {
    for (int k = 0; k < ofCell.length; k += modes) {
      Arrays.fill(
          ofCell,
          k,
          k + modes,
          scales[mesh.cellFacet(cell, k / block) * members.length + k % block / modes]);
    }
    double[] entries = condensed.data();
    for (int i = 0; i < ofCell.length; i++) {
      double factor = ofCell[i];
      for (int j = 0, at = condensed.index(i, 0); j < ofCell.length; j++) {
        entries[at + j] *= factor * ofCell[j];
      }
    }
    return condensed;
  }

  /** Ends a filling, given a way to form each cell's matrix again. */
  void finish(Multifrontal.Entries condensed) {
    GeneralMatrix matrix = assembler().finish();
    if (factors != null && isRenewed) {
      factors.factor(cell -> scale(cell, condensed.of(cell)));
    }
    isRenewed = false;
    preconditioner = factors != null ? factors : Objects.requireNonNull(cycle).on(matrix);
    Halo halo = new Halo(matrix.map(), block);
    WorkVector whole = WorkVector.zeros(Precision.DOUBLE, (long) matrix.map().size() * block);
    product =
        (x, y) -> {
          whole.copyFrom(x, unknowns);
          convert(whole, true);
          whole.updateGhosts(halo);
          y.clear(0, unknowns);
          matrix.addProduct(1, whole, y);
          convert(y, false);
        };
  }

  private void precondition(WorkVector b, WorkVector x) {
    load.copyFrom(b, unknowns);
    convert(load, true);
    preconditioner.apply(load, x);
    convert(x, false);
  }

  /** Takes a vector from the members' units to the matrix's, or back. */
  private void convert(WorkVector vector, boolean toMatrix) {
    for (int k = 0; k < unknowns && members.length > 1; k += modes) {
      double unit = units[k % block / modes];
      vector.copyFrom(toMatrix ? unit : 1 / unit, vector, k, k, modes);
    }
  }

  /**
   * Replaces a scaled residual with its correction, in true values on the owned facets.
   *
   * @param targets by member, the length that the residual may keep
   */
  KrylovResult solve(double[] residual, double[] targets, int mostIterations, Monitor monitor) {
    double greatest = Arrays.stream(targets).max().orElseThrow();
    units = Arrays.stream(targets).map(target -> target > 0 ? target / greatest : 1).toArray();
    convert(WorkVector.of(residual), false);
    double length =
        Math.sqrt(mesh.communicator().sum(Kernels.get().dot(residual, 0, residual, 0, unknowns)));
    KrylovResult result =
        length <= greatest
            ? new KrylovResult(KrylovResult.Stop.REACHED, 0, 1)
            : gmres.solve(residual, greatest / length, mostIterations, monitor);
    if (result.iterations() == 0) {
      Arrays.fill(residual, 0);
    }
    convert(WorkVector.of(residual), true);
    for (int k = 0; k < unknowns; k++) {
      residual[k] *= scales[k / modes];
    }
    return result;
  }
}
