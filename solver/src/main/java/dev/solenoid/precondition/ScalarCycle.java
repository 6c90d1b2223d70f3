package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.GeneralAssembler;
import dev.solenoid.linalg.GeneralMatrix;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.multigrid.ConvectionLevels;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.GeneralSmoother;
import dev.solenoid.multigrid.Patch;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Preconditions the condensed equations of some scalars on the facets: sweeps with the flow, before
 * and after a correction in the continuous linear functions. Those functions have no upwinding, so
 * they get the diffusivity {@code g capacity |u| h} on top, for the cell's size {@code h}. The
 * facets' matrix may be filled again under the same correction. All methods are collective, unless
 * they say otherwise.
 */
public final class ScalarCycle {
  private static final double ADDED_DIFFUSION = 0.05;

  /** Each takes a scalar once more round an eddy, and costs less than an iteration. */
  private static final int SWEEPS_IN_EDDIES = 2;

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Precision precision;
  private final int count;
  private final int[] freeFacets;
  private final double[] scales;
  private final int sweeps;
  private final Coefficients coefficients;
  private final NodalSpace space;
  private final ScalarDiffusion diffusion;
  private final Dense hats;
  private final Galerkin galerkin;
  private final CellGeometry geometry;
  private final Dense stiffness;
  private final Dense blocks;
  private final Transfer transfer;
  private final GeneralAssembler onNodes;
  private final GeneralAssembler ofWind;
  private @Nullable Operator correction;
  private List<Patch> patches = List.of();

  /**
   * By cell and scalar, what the algebraic levels are made for.
   *
   * @param winds {@code capacity |u| h}
   * @param sinks by cell, corner and scalar: what ties the value to a given one
   */
  public record Coefficients(int count, double[] diffusivities, double[] winds, double[] sinks) {}

  /**
   * Lays out the correction.
   *
   * @param freeFacets by cell and side; -1 for a facet without unknowns
   * @param scales by facet and scalar, the value for a unit of the unknowns; zero where it is fixed
   * @param circles whether much of the flow comes back to where it was
   */
  public ScalarCycle(
      Spaces spaces,
      Precision precision,
      int[] freeFacets,
      double[] scales,
      boolean circles,
      Coefficients coefficients) {
    this.spaces = spaces;
    this.precision = precision;
    this.freeFacets = freeFacets;
    this.scales = scales;
    sweeps = circles ? SWEEPS_IN_EDDIES : 1;
    this.coefficients = coefficients;
    mesh = spaces.mesh();
    count = coefficients.count();
    int d = mesh.dimension();
    space = NodalSpace.linear(mesh);
    geometry = new CellGeometry(d);
    stiffness = Dense.zeros(d + 1, d + 1);
    blocks = Dense.zeros((d + 1) * count, (d + 1) * count);
    hats = Dense.zeros(spaces.layout().normalModes(), d);
    Quadrature rule = Quadrature.of(d - 1, spaces.layout().order() + 1);
    for (int q = 0; q < rule.size(); q++) {
      ReferenceElement.addOuterProduct(
          rule.weights()[q],
          spaces.reference().facetBasis().values(rule.points()[q]),
          ReferenceElement.barycentric(rule.points()[q]),
          hats);
    }
    galerkin = new Galerkin((d + 1) * count * hats.rows(), blocks.rows());
    diffusion = findLevels();
    transfer = findTransfer();
    onNodes = space.newGeneralAssembler(Precision.DOUBLE, count);
    ofWind = space.newGeneralAssembler(Precision.DOUBLE, count);
  }

  private ScalarDiffusion findLevels() {
    SymmetricAssembler assembler = space.newAssembler(Precision.DOUBLE, count);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      writeDiffusion(cell, 1, ADDED_DIFFUSION);
      for (int k = 0; k < blocks.rows(); k++) {
        blocks.add(k, k, coefficients.sinks()[cell * blocks.rows() + k]);
      }
      assembler.add(cell, blocks);
    }
    return ScalarDiffusion.of(mesh, assembler.finish(0), precision);
  }

  /** With multiples of the true diffusivity and of the wind's. */
  private void writeDiffusion(int cell, double ofOwn, double ofFlow) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    CellStiffness.ofDiffusion(geometry, 1, stiffness);
    blocks.clear();
    for (int s = 0; s < count; s++) {
      double factor =
          ofOwn * coefficients.diffusivities()[cell * count + s]
              + ofFlow * coefficients.winds()[cell * count + s];
      for (int i = 0; i < stiffness.rows(); i++) {
        for (int j = 0; j < stiffness.rows(); j++) {
          blocks.set(i * count + s, j * count + s, factor * stiffness.get(i, j));
        }
      }
    }
  }

  private Transfer findTransfer() {
    int d = mesh.dimension();
    int[] nodes = new int[mesh.facets().ownedCount() * d];
    Arrays.setAll(nodes, k -> mesh.facetNode(k / d, k % d));
    Transfer found =
        new Transfer(
            precision, BlockPattern.ofTable(nodes, d), count * hats.rows(), space.map(), count);
    Dense panel = found.panels().newPanel();
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      for (int corner = 0; corner < d; corner++) {
        writeHat(facet, corner, nodes[facet * d + corner], panel, 0, corner * count);
      }
      found.panels().write(facet, panel);
    }
    return found;
  }

  /** Writes a corner's function on a facet, in the bases of both matrices. */
  private void writeHat(int facet, int corner, int node, Dense target, int row, int column) {
    for (int s = 0; s < count; s++) {
      double scale = scales[facet * count + s];
      double factor = scale == 0 ? 0 : diffusion.scaling().entry(node, s, s) / scale;
      for (int r = 0; r < hats.rows(); r++) {
        target.set(row + s * hats.rows() + r, column + s, factor * hats.get(r, corner));
      }
    }
  }

  /** Takes a cell's matrix on its facets, before the first {@link #on}. Not collective. */
  public void add(int cell, Dense condensed) {
    int d = mesh.dimension();
    for (int f = 0; f <= d; f++) {
      for (int i = 0; i < d; i++) {
        int corner = i < f ? i : i + 1;
        writeHat(
            mesh.cellFacet(cell, f),
            i,
            space.node(cell, corner),
            galerkin.interpolation(),
            f * count * hats.rows(),
            corner * count);
      }
    }
    writeDiffusion(cell, 0, 1);
    for (int i = 0; i < blocks.rows(); i++) {
      for (int j = 0; j < blocks.rows(); j++) {
        blocks.set(i, j, nodeScale(cell, i) * blocks.get(i, j) * nodeScale(cell, j));
      }
    }
    ofWind.add(cell, blocks);
    Dense projected = galerkin.projectGeneral(condensed);
    projected.add(ADDED_DIFFUSION, blocks);
    onNodes.add(cell, projected);
  }

  private double nodeScale(int cell, int k) {
    return diffusion.scaling().entry(space.node(cell, k / count), k % count, k % count);
  }

  /** The cycle for a matrix on the facets, whose rows are stored in the order of the flow. */
  public Operator on(GeneralMatrix matrix) {
    if (correction == null) {
      correction =
          ConvectionLevels.of(diffusion.multigrid(), onNodes.finish(), ofWind.finish(), precision);
      BitSet free = new BitSet();
      Arrays.stream(freeFacets)
          .filter(facet -> facet >= 0 && facet < mesh.facets().ownedCount())
          .forEach(free::set);
      BlockPattern pattern = matrix.pattern();
      patches =
          Cluster.find(spaces, row -> pattern, facet -> !free.get(facet)).stream()
              .map(Cluster::facets)
              .toList();
    }
    return new Cycle(
        new GeneralSmoother(matrix, patches, precision, sweeps, false), transfer, correction);
  }
}
