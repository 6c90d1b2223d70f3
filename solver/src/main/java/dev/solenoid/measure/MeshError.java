package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Scheme;
import dev.solenoid.flow.Mismatch;
import dev.solenoid.notes.Phrases;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An estimate of the relative error that the mesh leaves in the dissipation, and so in a pressure
 * drop or a flow rate. It is the energy of the {@link CellErrors} and of the {@link RoundWalls},
 * over the dissipation. Cells near {@link VelocityJumps} are in neither sum.
 *
 * <p>Only the constructor is collective.
 */
public final class MeshError {
  private static final double NOTED = 0.03;

  /**
   * A flow that dissipates less than this share of what its speed suggests is nearly rigid. Its
   * error is measured against that share, since curved cells do not hold a rigid motion exactly.
   */
  private static final double NEARLY_RIGID = 1e-3;

  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final VelocityJumps jumps;
  private final BitSet near;

  /** Of the error, for each of this rank's cells; also those near a jump. */
  private final double[] energies;

  /** The same without the walls' share, which no refinement lowers. */
  private final double[] reducible;

  private final RoundWalls walls;

  /** Zero if the fluid is not strained, and NaN if there is no estimate. */
  private final double perEnergy;

  /** The same for the facets' share, which every scheme has. */
  private final double perFacetEnergy;

  private double total;
  private boolean isOfRun;

  private final double energy;
  private final boolean converged;

  /** Collective. */
  MeshError(Solution flow, Mismatch mismatch) {
    discretisation = flow.discretisation();
    mesh = discretisation.mesh();
    jumps = new VelocityJumps(discretisation);
    converged = flow.convergence().converged();
    energies = new double[mesh.cellCount()];

    near = jumps.nearCells();
    // Interior penalty has no stress of its own to compare with.
    boolean known = discretisation.method().scheme() != Scheme.HDG;
    if (known) {
      CellErrors errors = new CellErrors(discretisation, flow.fields(), mismatch);
      mesh.communicator().together(() -> Arrays.setAll(energies, errors::of));
    }
    reducible = energies.clone();
    walls = new RoundWalls(flow, near, energies);
    double[] sums = sums(flow, mismatch);
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    boolean isRigid = flow.dissipation() <= sums[3] && flow.dissipation() <= noise(flow);
    perFacetEnergy =
        isRigid || sums[0] == 0 ? 0 : 1 / Math.max(flow.dissipation() - sums[2], sums[3]);
    perEnergy = isRigid || (known && sums[0] > 0) ? perFacetEnergy : Double.NaN;
    total = perEnergy * sums[1];
    energy = perEnergy == 0 ? 0 : total / perEnergy;
  }

  /**
   * The number and the error's energy of the cells that count, the dissipation in the others, and
   * that of a nearly rigid motion.
   */
  private double[] sums(Solution flow, Mismatch mismatch) {
    Physics physics = discretisation.physics();
    double[] sums = new double[4];
    for (int cell = 0; cell < energies.length; cell++) {
      if (near.get(cell)) {
        sums[2] += mismatch.dissipation(cell);
      } else {
        sums[0]++;
        sums[1] += energies[cell];
      }
      double length = physics.spaces().parts().length(mesh.component(cell));
      sums[3] += NEARLY_RIGID * motion(flow, cell) / (length * length);
    }
    return sums;
  }

  /** What the solver's error could dissipate. Collective. */
  private double noise(Solution flow) {
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    double sum = 0;
    for (int cell = 0; cell < energies.length; cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      sum += motion(flow, cell) * geometry.squaredSlopes();
    }
    double error = 10 * flow.solverError() * discretisation.layout().order();
    return error * error * mesh.communicator().sum(sum);
  }

  /** A cell's {@code nu}, times its volume and its mean velocity squared. */
  private double motion(Solution flow, int cell) {
    CellField velocity = flow.fields().straightVelocity();
    double square = 0;
    for (int x = 0; x < mesh.dimension(); x++) {
      double mean = velocity.coefficients()[(cell * mesh.dimension() + x) * velocity.modes()];
      square += mean * mean;
    }
    return discretisation.physics().nu(cell)
        * discretisation.spaces().parts().cellVolume(cell)
        * square;
  }

  /** NaN if the scheme cannot give it, or if every cell is near a jump. */
  public double total() {
    return total;
  }

  /** The error's energy, or NaN if that is not known. */
  public double energy() {
    return energy;
  }

  /** The dissipation that it is measured against. */
  public double reference() {
    return perFacetEnergy == 0 ? 0 : 1 / perFacetEnergy;
  }

  /** Makes the {@link #total} that of a whole run in time, which this flow ends for now. */
  public void standFor(double worstEnergy, double greatestReference) {
    isOfRun = true;
    total = greatestReference == 0 ? 0 : worstEnergy / greatestReference;
  }

  /** A cell's share of the {@link #total}. */
  public double share(int cell) {
    return perEnergy * (near.get(cell) ? 0 : energies[cell]);
  }

  double reducibleEnergy(int cell) {
    return reducible[cell];
  }

  /** The part of each cell's {@link #share} that refinement lowers. */
  public double[] reducibleShares() {
    return IntStream.range(0, reducible.length)
        .mapToDouble(cell -> near.get(cell) ? 0 : perEnergy * reducible[cell])
        .toArray();
  }

  boolean isNearJump(int cell) {
    return near.get(cell);
  }

  /** The typical error in a cell's stress or pressure. */
  double stress(int cell) {
    return Math.sqrt(density(cell) * stiffness(cell));
  }

  /** The typical error in a cell's velocity. */
  double velocity(int cell) {
    double size =
        Math.pow(discretisation.spaces().parts().cellVolume(cell), 1.0 / mesh.dimension());
    return Math.sqrt(density(cell) / stiffness(cell)) * size / discretisation.layout().order();
  }

  private double density(int cell) {
    return reducible[cell] / discretisation.spaces().parts().cellVolume(cell);
  }

  private double stiffness(int cell) {
    Physics physics = discretisation.physics();
    if (physics.porous().of(cell) == null) {
      return physics.nu(cell);
    }
    CellGeometry geometry = MeshGeometry.place(mesh, cell, new CellGeometry(mesh.dimension()));
    geometry.updateMap();
    return physics.stiffness(cell, geometry);
  }

  /** The share of the {@link #total} that the shape of round walls has. */
  double ofShape() {
    return perFacetEnergy * walls.energy();
  }

  public VelocityJumps jumps() {
    return jumps;
  }

  /** What the user should know of it, in sentences. Not collective. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (!converged) {
      return notes;
    }

    if (total > NOTED) {
      notes.add(
          "The mesh is coarse for this flow: mesh_error is %s%%, and forces, flow rates and pressures may be off by as much. %s%s"
              .formatted(
                  Phrases.rounded(100 * total, 2),
                  perFacetEnergy * walls.ofFlatFacets() > total / 2
                      ? "Most of that is from flat facets."
                      : "Use smaller cells where the picture of mesh_error is brightest, or a higher order.",
                  isOfRun ? "" : " The error bars of --estimate say how far."));
    }
    walls.note(perFacetEnergy).ifPresent(notes::add);
    return notes;
  }
}
