package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Scheme;
import dev.solenoid.field.CellField;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.flow.Mismatch;
import dev.solenoid.linalg.Storage;
import dev.solenoid.notes.Phrases;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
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
 * drop or a flow rate. It is the energy of the {@link CellErrors} and of flat facets on round
 * walls, over the dissipation. Moving a wall by its {@link DistributedMesh#gap gap} changes that by
 * the integral of {@code shear^2 gap / viscosity}. Cells near {@link VelocityJumps} are in neither
 * sum.
 *
 * <p>Only the constructor is collective.
 */
public final class MeshError {
  private static final double NOTED = 0.03;
  private static final double NOTED_OF_FACETS = 1e-3;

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

  /** What flat facets add to that, for each boundary of the problem. */
  private final double[] ofFacets;

  /** Zero if the fluid is not strained, and NaN if there is no estimate. */
  private final double perEnergy;

  private final double total;
  private final boolean converged;

  /** Collective. */
  MeshError(Solution flow, Mismatch mismatch) {
    discretisation = flow.discretisation();
    mesh = discretisation.mesh();
    jumps = new VelocityJumps(discretisation);
    converged = flow.convergence().converged();
    energies = new double[mesh.cellCount()];
    ofFacets = new double[discretisation.problem().boundaries().size()];
    near = jumps.nearCells();
    // Interior penalty has no stress of its own to compare with.
    boolean known = discretisation.method().scheme() != Scheme.HDG;
    if (known) {
      CellErrors errors = new CellErrors(discretisation, flow.fields(), mismatch);
      mesh.communicator().together(() -> Arrays.setAll(energies, errors::of));
    }
    addFacets(flow);
    double[] sums = sums(flow);
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    boolean isRigid = flow.dissipation() <= sums[3] && flow.dissipation() <= noise(flow);
    perEnergy =
        isRigid
            ? 0
            : known && sums[0] > 0
                ? 1 / Math.max(flow.dissipation() - sums[2], sums[3])
                : Double.NaN;
    total = perEnergy * sums[1];
  }

  private void addFacets(Solution flow) {
    Tractions tractions = flow.tractions();
    SideValues values = new SideValues(discretisation, flow.fields(), tractions.sides());
    int degree = 2 * discretisation.layout().order() - 2;
    PointSet<SidePoint> rule = SidePoint.rule(discretisation.spaces(), shape -> degree);
    for (int b = 0; b < ofFacets.length; b++) {
      for (int facet : discretisation.problem().boundaries().get(b).facets()) {
        int cell = mesh.facetCell(facet, 0);
        if (mesh.gap(facet) > 0 && discretisation.spaces().isFixed(facet) && !near.get(cell)) {
          values.moveTo(tractions.sides().at(facet));
          for (SidePoint point : values.points(rule)) {
            double energy =
                values.weight(point)
                    * Math.pow(tractions.shearStress(values, point), 2)
                    * mesh.gap(facet)
                    / discretisation.physics().viscosity()[cell];
            energies[cell] += energy;
            ofFacets[b] += energy;
          }
        }
      }
    }
    mesh.communicator().allReduce(ofFacets, ofFacets.length, Reduction.SUM);
  }

  /**
   * The number and the error's energy of the cells that count, the dissipation in the others, and
   * that of a nearly rigid motion.
   */
  private double[] sums(Solution flow) {
    Physics physics = discretisation.physics();
    CellForm form = physics.newForm();
    double[] unknowns = Storage.doubles(discretisation.layout().unknowns());
    double[] unused = unknowns.clone();
    double[] sums = new double[4];
    for (int cell = 0; cell < energies.length; cell++) {
      if (near.get(cell)) {
        physics.moveTo(cell, form);
        flow.fields().state().gather(cell, unknowns);
        sums[2] += form.subtractProduct(unknowns, unused);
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

  /** A cell's share of the {@link #total}. */
  public double share(int cell) {
    return perEnergy * (near.get(cell) ? 0 : energies[cell]);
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
    return energies[cell] / discretisation.spaces().parts().cellVolume(cell);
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

  public VelocityJumps jumps() {
    return jumps;
  }

  /** What the user should know of it, in sentences. Not collective. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    double facets = perEnergy * Arrays.stream(ofFacets).sum();
    if (!converged) {
      return notes;
    }
    if (total > NOTED) {
      notes.add(
          "The mesh is coarse for this flow: mesh_error is %s%%, and forces, flow rates and pressures may be off by as much. %s --estimate gives each figure an error bar."
              .formatted(
                  Phrases.rounded(100 * total, 2),
                  facets > total / 2
                      ? "Most of that is from flat facets."
                      : "Use smaller cells where the picture of mesh_error is brightest, or a higher order."));
    }
    if (facets > NOTED_OF_FACETS) {
      notes.add(noteOnFacets(facets));
    }
    return notes;
  }

  private String noteOnFacets(double share) {
    List<Boundary> boundaries = discretisation.problem().boundaries();
    double most = Arrays.stream(ofFacets).max().orElseThrow();
    List<Boundary> round =
        IntStream.range(0, ofFacets.length)
            .filter(b -> ofFacets[b] > most / 10 || perEnergy * ofFacets[b] > NOTED_OF_FACETS)
            .mapToObj(boundaries::get)
            .toList();
    return "The flat facets of %s seem to stand for a round wall, which changes the dissipation by about %s%%, and a force on them perhaps by more. %s smooth = true there, or smooth = false if the facets are the true shape."
        .formatted(
            Phrases.boundaries(round.stream().map(Boundary::name).toList()),
            Phrases.rounded(100 * share, 2),
            discretisation.problem().mayCurve()
                ? "Set"
                : "Allow curved cells, which need \"mcs\" at order 2 or more and method.curved = true. Then, unless the mesh is curved, set");
  }
}
