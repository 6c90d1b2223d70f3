package dev.solenoid.measure;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Scheme;
import dev.solenoid.field.CellField;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.flow.Mismatch;
import dev.solenoid.notes.Phrases;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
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

  /** A note names the boundaries that have this share of the facets' error. */
  private static final double NAMED_SHARE = 0.1;

  private static final double SLIP_FACTOR = 2;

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

  /** What the shape of its facets adds to that, for each boundary of the problem. */
  private final double[] ofFacets;

  /** Zero if the fluid is not strained, and NaN if there is no estimate. */
  private final double perEnergy;

  /** The same for the facets' share, which every scheme has. */
  private final double perFacetEnergy;

  private final double total;
  private final List<String> roundRest;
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
    roundRest = roundRest(addFacets(flow));
    double[] sums = sums(flow, mismatch);
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    boolean isRigid = flow.dissipation() <= sums[3] && flow.dissipation() <= noise(flow);
    perFacetEnergy =
        isRigid || sums[0] == 0 ? 0 : 1 / Math.max(flow.dissipation() - sums[2], sums[3]);
    perEnergy = isRigid || (known && sums[0] > 0) ? perFacetEnergy : Double.NaN;
    total = perEnergy * sums[1];
  }

  /** Returns what each of this rank's round facets adds. */
  private Int2DoubleMap addFacets(Solution flow) {
    Tractions tractions = flow.tractions();
    SideValues values = new SideValues(discretisation, flow.fields(), tractions.sides());
    int degree = 2 * discretisation.layout().order() - 2;
    PointSet<SidePoint> rule = SidePoint.rule(discretisation.spaces(), shape -> degree);
    Int2DoubleMap byFacet = new Int2DoubleOpenHashMap();
    for (int b = 0; b < ofFacets.length; b++) {
      Boundary boundary = discretisation.problem().boundaries().get(b);
      for (int facet : boundary.facets()) {
        int cell = mesh.facetCell(facet, 0);
        if (mesh.gap(facet) == 0 || near.get(cell)) {
          continue;
        }
        double energy = 0;
        if (discretisation.spaces().isFixed(facet)) {
          values.moveTo(tractions.sides().at(facet));
          for (SidePoint point : values.points(rule)) {
            energy += values.weight(point) * Math.pow(tractions.shearStress(values, point), 2);
          }
          energy *= mesh.gap(facet) / discretisation.physics().viscosity()[cell];
        } else if (boundary.condition().type() == BoundaryCondition.Type.SLIP
            && !isBent(boundary)) {
          // The bends hold the fluid back, by several times the error that the cells there show.
          energy = SLIP_FACTOR * energies[cell];
        }
        byFacet.put(facet, energy);
        ofFacets[b] += energy;
      }
    }
    byFacet.forEach((facet, energy) -> energies[mesh.facetCell(facet, 0)] += energy);
    mesh.communicator().allReduce(ofFacets, ofFacets.length, Reduction.SUM);
    return byFacet;
  }

  private boolean isBent(Boundary boundary) {
    return boundary.condition().smooth() && discretisation.problem().mayCurve();
  }

  /** The mesh's own names for the round walls that the case leaves to "*". Collective. */
  private List<String> roundRest(Int2DoubleMap byFacet) {
    List<Boundary> boundaries = discretisation.problem().boundaries();
    for (int b = 0; b < ofFacets.length; b++) {
      if (ofFacets[b] > 0 && boundaries.get(b).name().equals(FacetSelector.Rest.NAME)) {
        IntSet rest = new IntOpenHashSet(boundaries.get(b).facets());
        List<String> names = mesh.boundaryNames();
        double[] sums = new double[names.size()];
        Arrays.setAll(
            sums,
            i ->
                Arrays.stream(mesh.boundaryFacets(names.get(i)))
                    .filter(rest::contains)
                    .mapToDouble(byFacet)
                    .sum());
        mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
        double least = ofFacets[b] * NAMED_SHARE;
        return IntStream.range(0, sums.length)
            .filter(i -> sums[i] > least)
            .mapToObj(names::get)
            .toList();
      }
    }
    return List.of();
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

  /** The share of the {@link #total} that the shape of round walls has. */
  double ofShape() {
    return perFacetEnergy * Arrays.stream(ofFacets).sum();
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
    List<Boundary> boundaries = discretisation.problem().boundaries();
    double[] flat = new double[ofFacets.length];
    Arrays.setAll(flat, b -> isBent(boundaries.get(b)) ? 0 : perFacetEnergy * ofFacets[b]);
    double facets = Arrays.stream(flat).sum();
    if (total > NOTED) {
      notes.add(
          "The mesh is coarse for this flow: mesh_error is %s%%, and forces, flow rates and pressures may be off by as much. %s The error bars of --estimate say how much each is."
              .formatted(
                  Phrases.rounded(100 * total, 2),
                  facets > total / 2
                      ? "Most of that is from flat facets."
                      : "Use smaller cells where the picture of mesh_error is brightest, or a higher order."));
    }
    if (facets > NOTED_OF_FACETS) {
      notes.add(noteOnFacets(flat, facets));
    }
    return notes;
  }

  private String noteOnFacets(double[] shares, double sum) {
    double least =
        Math.min(NOTED_OF_FACETS, NAMED_SHARE * Arrays.stream(shares).max().orElseThrow());
    List<String> names =
        IntStream.range(0, shares.length)
            .filter(b -> shares[b] > least)
            .mapToObj(b -> discretisation.problem().boundaries().get(b).name())
            .toList();
    boolean namesRest = names.contains(FacetSelector.Rest.NAME) && !roundRest.isEmpty();
    return "The flat facets of %s%s seem to stand for a round wall, which changes the dissipation by about %s%%, and a force on them perhaps by more. If they are the true shape, set smooth = false there. Otherwise %s."
        .formatted(
            Phrases.boundaries(names),
            namesRest ? " (the mesh's " + Phrases.boundaries(roundRest) + ")" : "",
            Phrases.rounded(100 * sum, 2),
            discretisation.problem().mayCurve()
                ? "set smooth = true"
                : "allow curved cells, with \"mcs\" or \"mcs-gradient\" at order 2 or more and method.curved = true; a mesh without curves also needs smooth = true");
  }
}
