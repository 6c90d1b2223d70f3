package dev.solenoid.assembly;

import static dev.solenoid.linalg.BlockScaling.triangle;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Layout;
import dev.solenoid.fault.InputException;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.linalg.Normalized;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The saddle point matrix {@code [A B'; B -C]} that is left when the bubbles are eliminated. A
 * vector has the owned facet blocks, then the cells' pressures, then those of the {@link
 * OutletRows}. Its memory is laid out once, and {@linkplain #assemble filled} for any coefficients.
 *
 * <p>Its basis makes the diagonal blocks of {@code A}, and the pressure mass over {@code nu}, the
 * identity. So no norm depends on the units, and single precision has the range for any of them.
 * Fixed unknowns stay, with the equation {@code x = 0}.
 */
public final class CondensedSystem implements LinearSystem {
  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final int velocityUnknowns;
  private final int modes;
  private final SymmetricAssembler assembler;
  private final Panels divergence;

  /**
   * The lower triangle of {@code -C}, without the first row and column: no bubble changes the mean
   * divergence.
   */
  private final double[] pressureBlocks;

  private final double[] pressureScale;
  private final Halo facetHalo;
  private final WorkVector pressureInput;
  private final WorkVector pressureOutput;
  private @Nullable Normalized velocity;
  private @Nullable OutletRows outletRows;

  /** Collective. */
  public CondensedSystem(Spaces spaces) {
    this.spaces = spaces;
    mesh = spaces.mesh();
    layout = spaces.layout();
    modes = layout.pressureModes();
    int size = layout.blockSize();
    int[] facets = spaces.freeFacets();
    assembler =
        new SymmetricAssembler(Precision.DOUBLE, mesh.facets(), size, facets, layout.facets());
    velocityUnknowns = mesh.facets().ownedCount() * size;
    divergence =
        new Panels(Precision.DOUBLE, modes, size, BlockPattern.ofTable(facets, layout.facets()));
    pressureBlocks = Storage.doubles((long) mesh.cellCount() * triangle(modes - 1));
    pressureScale = new double[spaces.pressureBlocks()];
    facetHalo = new Halo(mesh.facets(), size);
    pressureInput = WorkVector.zeros(Precision.DOUBLE, pressureUnknowns());
    pressureOutput = WorkVector.zeros(Precision.DOUBLE, pressureUnknowns());
  }

  @Override
  public void assemble(Physics physics, CellObserver observer) {
    mesh.communicator().together(() -> addCells(physics, observer));
    finish();
  }

  private void addCells(Physics physics, CellObserver observer) {
    CellForm form = physics.newForm();
    CellGeometry geometry = form.element().geometry();
    CondensedCell condensed = new CondensedCell(form);
    Dense panel = divergence.newPanel();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      physics.moveTo(cell, form);
      condensed.update();
      fixGivenUnknowns(cell, condensed);
      assembler.add(cell, condensed.velocityBlock());
      pressureScale[cell] = Math.sqrt(physics.stiffness(cell, geometry) / geometry.volume());
      storeByFacet(cell, pressureScale[cell], condensed.divergenceBlock(), panel, divergence);
      storePressureBlock(cell, condensed.pressureBlock());
      observer.cell(cell, geometry, condensed);
    }
  }

  private void finish() {
    velocity = assembler.finish(0);
    mesh.communicator().together(this::requireDefiniteBlocks);
    scaleFacetColumns(divergence);
    outletRows = new OutletRows(spaces, velocityScaling());
    for (int i = 0; i < spaces.outlets().owned(); i++) {
      pressureScale[mesh.cellCount() + i] = outletRows.scale(i);
    }
  }

  private void fixGivenUnknowns(int cell, CondensedCell condensed) {
    int size = layout.blockSize();
    for (int f = 0; f < layout.facets(); f++) {
      int facet = mesh.cellFacet(cell, f);
      for (int i = 0; i < size && mesh.isExterior(facet); i++) {
        if (spaces.isFixed(facet, i)) {
          condensed.fix(f * size + i);
        }
      }
    }
  }

  /**
   * Stores a multiple of a cell's rows, as far as they meet free facets, in the range of a float.
   */
  public void storeByFacet(int cell, double factor, Dense rows, Dense panel, Panels matrix) {
    int size = layout.blockSize();
    double gain = factor * Math.sqrt(assembler.gain());
    for (int f = 0, at = 0; f < layout.facets(); f++) {
      if (!spaces.isFixed(mesh.cellFacet(cell, f))) {
        panel.part(0, at, rows.rows(), size).copyFrom(rows.part(0, f * size, rows.rows(), size));
        at += size;
      }
    }
    matrix.write(cell, gain, panel);
  }

  /** Takes a matrix from {@link #storeByFacet} to this system's basis. */
  public void scaleFacetColumns(Panels matrix) {
    velocityScaling().scaleColumns(1 / Math.sqrt(assembler.gain()), matrix);
  }

  private void storePressureBlock(int cell, Dense block) {
    double factor = pressureScale[cell] * pressureScale[cell];
    for (int i = 1, at = cell * triangle(modes - 1); i < modes; i++) {
      for (int j = 1; j <= i; j++) {
        pressureBlocks[at++] = factor * block.get(i, j);
      }
    }
  }

  private void requireDefiniteBlocks() {
    long fixed = 0;
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      for (int i = 0; i < layout.blockSize() && mesh.isExterior(facet); i++) {
        fixed += spaces.isFixed(facet, i) ? 1 : 0;
      }
    }
    if (velocityScaling().undetermined() != fixed) {
      throw new InputException(
          "the viscous matrix is not positive definite. Either a cell is too flat to compute with"
              + " (remesh), or the scheme is \"hdg\" and method.alpha is too small (6 is enough).");
    }
  }

  @Override
  public void apply(WorkVector x, WorkVector y) {
    WorkVector input = velocity().multiply(x, y);
    pressureInput.copyFrom(1, x, velocityUnknowns, 0, pressureUnknowns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      applyPressureBlock(cell, pressureInput.doubles(), pressureOutput.doubles());
    }
    divergence.addBothProducts(
        input.doubles(), pressureOutput.doubles(), pressureInput.doubles(), y.doubles());
    y.addToOwners(facetHalo);
    for (int i = 0; i < spaces.outlets().owned(); i++) {
      int at = spaces.outlets().place(i);
      pressureOutput.set(at, -outlets().conductance(i) * pressureInput.get(at));
    }
    outlets().addOutflows(input, pressureOutput);
    outlets().addLoads(1, pressureInput, y);
    y.copyFrom(1, pressureOutput, 0, velocityUnknowns, pressureUnknowns());
  }

  private void applyPressureBlock(int cell, double[] pressures, double[] result) {
    int first = cell * modes;
    result[first] = 0;
    for (int i = 1, at = cell * triangle(modes - 1); i < modes; i++) {
      double sum = 0;
      for (int j = 1; j < i; j++, at++) {
        sum += pressureBlocks[at] * pressures[first + j];
        result[first + j] += pressureBlocks[at] * pressures[first + i];
      }
      result[first + i] = sum + pressureBlocks[at++] * pressures[first + i];
    }
  }

  /**
   * Room for a vector in physical units until the next product. Its facets lie in the given array.
   */
  public Unknowns inPhysicalUnits(double[] vector) {
    return new Unknowns(vector, pressureOutput.doubles());
  }

  /** Turns a residual from {@link #inPhysicalUnits} into this system's basis, in its own vector. */
  public void scale(Unknowns residual) {
    double[] vector = residual.facets();
    velocityScaling().scaleLoad(vector);
    Arrays.fill(vector, velocityUnknowns, vector.length, 0);
    for (int cell = 0, k = 0; cell < pressureScale.length; cell++) {
      for (int mode = 0; mode < modes; mode++, k++) {
        vector[velocityUnknowns + k] = pressureScale[cell] * residual.pressures()[k];
      }
    }
  }

  /**
   * Turns a correction into physical units, with its ghosts, until the next product. Collective.
   */
  public Unknowns unscale(double[] vector) {
    Unknowns correction = inPhysicalUnits(vector);
    for (int cell = 0, k = 0; cell < pressureScale.length; cell++) {
      for (int mode = 0; mode < modes; mode++, k++) {
        correction.pressures()[k] = pressureScale[cell] * vector[velocityUnknowns + k];
      }
    }
    velocityScaling().unscaleSolution(vector);
    facetHalo.update(vector);
    return correction;
  }

  /** Overwrites a vector with a flow's free velocities, in this system's basis. */
  public void writeVelocity(Unknowns flow, double[] vector) {
    System.arraycopy(flow.facets(), 0, vector, 0, velocityUnknowns);
    velocityScaling().scaleSolution(vector);
    Arrays.fill(vector, velocityUnknowns, vector.length, 0);
  }

  /** Overwrites a vector with a flow's pressures, in this system's basis. */
  public void writePressure(Unknowns flow, double[] vector) {
    Arrays.fill(vector, 0);
    for (int k = 0; k < pressureUnknowns(); k++) {
      vector[velocityUnknowns + k] = flow.pressures()[k] / pressureScale[k / modes];
    }
  }

  public Spaces spaces() {
    return spaces;
  }

  public int velocityUnknowns() {
    return velocityUnknowns;
  }

  public int pressureUnknowns() {
    return pressureScale.length * modes;
  }

  @Override
  public int unknowns() {
    return velocityUnknowns + pressureUnknowns();
  }

  @Override
  public CondensedSystem condensed() {
    return this;
  }

  /** {@code A}. */
  public SymmetricMatrix velocity() {
    return assembled().matrix();
  }

  /** {@code A} between this rank's facets, ghosts included. */
  public LocalMatrix localVelocity() {
    return assembler.local(assembled());
  }

  /** An entry of a cell's block of {@code -C}. */
  public double pressureEntry(int cell, int i, int j) {
    int row = Math.max(i, j);
    int at = cell * triangle(modes - 1) + triangle(row - 1) + Math.min(i, j) - 1;
    return i == 0 || j == 0 ? 0 : pressureBlocks[at];
  }

  public BlockScaling velocityScaling() {
    return assembled().scaling();
  }

  private Normalized assembled() {
    return Objects.requireNonNull(velocity, "the system is not assembled");
  }

  /** {@code B}, with a row for each cell and a column for each local facet. */
  public Panels divergence() {
    return divergence;
  }

  public OutletRows outlets() {
    return Objects.requireNonNull(outletRows, "the system is not assembled");
  }

  /** The physical pressure for a unit of a cell's unknowns, or of an outlet's. */
  public double pressureScale(int cell) {
    return pressureScale[cell];
  }
}
