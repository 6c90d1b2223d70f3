package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.ScalarForm;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarProblem;
import dev.solenoid.transport.ScalarState;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An estimate of the relative error that the mesh leaves in a scalar's dissipation, {@code int D
 * |grad c|^2}, and so in its fluxes and its mixing. A cell's energy is the gap between the weak
 * gradient and the plain one, plus what upwinding dissipates, plus what an inlet's polynomials miss
 * of its values. The gap is left out where given values jump, since it never falls there.
 *
 * <p>Only the constructor is collective.
 */
public final class ScalarError {
  /** Given values jump at a vertex if they differ by this share of their range. */
  private static final double JUMP = 0.1;

  private final double[] energies;

  /** By cell, the root mean square of its jumps. */
  private final double[] locals;

  private final double energy;
  private final double reference;
  private final double noise;
  private double total;

  ScalarError(Scalars scalars, int scalar) {
    ScalarData data = scalars.data(scalar);
    ScalarState state = scalars.state();
    Spaces spaces = state.spaces();
    DistributedMesh mesh = spaces.mesh();

    ScalarProblem problem = data.problem();
    ScalarForm form = new ScalarForm(spaces.reference(), mesh.curvature().shape());
    BitSet jumps = jumps(state, data, scalar);
    double[] unknowns = Storage.doubles(form.size());
    double[] parts = new double[3];
    energies = new double[mesh.cellCount()];
    locals = new double[mesh.cellCount()];
    double[] sums = new double[3];
    for (int cell = 0; cell < energies.length; cell++) {
      MeshGeometry.place(mesh, cell, form.geometry());
      form.moveTo(scalars.velocity(), cell);
      double mean = state.gather(cell, scalar, unknowns);
      double diffusivity = problem.diffusivity().means()[cell];
      form.writeEnergies(diffusivity, problem.capacity(), unknowns, parts);
      double conductance = 0;
      boolean isAtJump = false;
      for (int f = 0; f <= mesh.dimension(); f++) {
        ScalarData.Datum datum = data.on(mesh.cellFacet(cell, f));
        parts[2] +=
            datum == null
                ? 0
                : problem.capacity() * Math.max(0, -form.flow(f, 0)) * datum.missed() / 2;
        conductance +=
            diffusivity * form.penalty(f) + problem.capacity() * Math.abs(form.flow(f, 0)) / 2;
        isAtJump |= jumps.get(mesh.cellNode(cell, f));
      }
      energies[cell] = (isAtJump ? 0 : parts[1]) + parts[2];
      locals[cell] = Math.sqrt((parts[1] + parts[2]) * (mesh.dimension() + 1) / conductance);
      sums[0] += energies[cell];
      sums[1] += parts[0] + parts[2];
      sums[2] += conductance * Math.pow(scalars.noise(scalar, mean), 2);
    }
    spaces.parts().sum(sums);
    noise = sums[2];
    energy = sums[0] <= noise ? 0 : sums[0];
    reference = sums[1];
    total = energy == 0 ? 0 : energy / reference;
  }

  /** The nodes at which the fixed facets' polynomials disagree. */
  private static BitSet jumps(ScalarState state, ScalarData data, int scalar) {
    DistributedMesh mesh = state.spaces().mesh();
    int d = mesh.dimension();
    double[] highs = new double[mesh.nodes().size()];
    Arrays.fill(highs, Double.NEGATIVE_INFINITY);
    double[] lows = highs.clone();
    for (int corner = 0; corner < d; corner++) {
      int axis = corner - 1;
      double[] psi =
          state
              .spaces()
              .reference()
              .facetBasis()
              .values(IntStream.range(0, d - 1).mapToDouble(a -> a == axis ? 1 : 0).toArray());
      for (int facet : mesh.sides()) {
        if (data.isFixed(facet)) {
          int node = mesh.facetNode(facet, corner);
          highs[node] = Math.max(highs[node], state.facets().value(facet, scalar, psi));
          lows[node] = Math.max(lows[node], -state.facets().value(facet, scalar, psi));
        }
      }
    }
    mesh.nodes().maximiseEverywhere(highs);
    mesh.nodes().maximiseEverywhere(lows);
    BitSet jumps = new BitSet();
    IntStream.range(0, highs.length)
        .filter(node -> highs[node] + lows[node] > JUMP * (data.greatest() - data.least()))
        .forEach(jumps::set);
    return jumps;
  }

  public double total() {
    return total;
  }

  /** The error's energy. */
  public double energy() {
    return energy;
  }

  /** The dissipation that it is measured against. */
  public double reference() {
    return reference;
  }

  /** The energy that the solver's error alone could have. */
  public double noise() {
    return noise;
  }

  /** Makes the {@link #total} that of a whole run in time. */
  public void standFor(double worstEnergy, double greatestReference) {
    total = worstEnergy == 0 ? 0 : worstEnergy / greatestReference;
  }

  /** A cell's share of the {@link #total}. */
  public double share(int cell) {
    return energy == 0 ? 0 : energies[cell] / reference;
  }

  /** The typical error in a cell's values. */
  double local(int cell) {
    return locals[cell];
  }
}
