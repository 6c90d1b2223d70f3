package dev.solenoid.stokes;

import dev.solenoid.assembly.Discretisation;
import dev.solenoid.assembly.MeshGeometry;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Element;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Reduction;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;

/**
 * Turns facet unknowns and pressures into fields and forces. It forms each cell's strain again,
 * which is quicker than reading it back from memory would be.
 */
final class Recovery {
  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final int d;
  private final Element element;
  private final Fields fields;
  private final Int2ObjectMap<BoundaryIntegrals> exterior = new Int2ObjectOpenHashMap<>();
  private final double[] load;
  private final double[] unknowns;
  private final Dense stress;
  private final Dense derivatives;
  private final Dense referenceGradient;
  private double dissipation;
  private double divergenceSquared;
  private double gradientSquared;

  private Recovery(Discretisation discretisation, double[] pressures) {
    this.discretisation = discretisation;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    d = mesh.dimension();
    element = discretisation.newElement();
    int cells = mesh.cellCount();
    int low = layout.pressureModes();
    fields =
        new Fields(
            CellField.zeros(cells, d, layout.cellModes()),
            CellField.zeros(cells, d * d, low),
            new CellField(1, low, pressures),
            CellField.zeros(cells, d * d, layout.cellModes()),
            CellField.zeros(cells, layout.hasVorticity() ? d : 0, d + 1));
    load = Storage.doubles(layout.unknowns());
    unknowns = Storage.doubles(layout.unknowns());
    stress = Dense.zeros(d * d, layout.cellModes() + Dense.ALIGNMENT);
    derivatives = Dense.zeros(layout.cellModes(), d * low + Dense.ALIGNMENT);
    for (int a = 0; a < d; a++) {
      derivatives
          .part(0, a * low, layout.cellModes(), low)
          .copyFrom(discretisation.reference().derivative(a).transposed());
    }
    referenceGradient = Dense.zeros(d, d * low);
  }

  /** Collective. */
  static Solution recover(Discretisation discretisation, StokesSolver.Solved result) {
    Unknowns solved = result.unknowns();
    Recovery recovery = new Recovery(discretisation, solved.pressures());
    recovery.centrePressure();
    for (int cell = 0; cell < recovery.mesh.cellCount(); cell++) {
      recovery.recoverCell(cell, solved.facets());
    }
    double[] sums = {recovery.dissipation, recovery.divergenceSquared, recovery.gradientSquared};
    recovery.mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    double divergence = sums[2] == 0 ? 0 : Math.sqrt(sums[1] / sums[2]);
    return new Solution(
        discretisation,
        result.convergence(),
        recovery.fields,
        result.streamFunction(),
        recovery.exterior,
        sums[0],
        divergence);
  }

  /** Gives the pressure mean zero in each enclosed component. */
  private void centrePressure() {
    double[] sums = new double[2 * mesh.componentCount()];
    CellGeometry geometry = element.geometry();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int component = mesh.component(cell);
      if (discretisation.isEnclosed(component)) {
        MeshGeometry.place(mesh, cell, geometry).updateMap();
        sums[2 * component] += geometry.volume() * fields.pressure().on(cell).get(0, 0);
        sums[2 * component + 1] += geometry.volume();
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int component = mesh.component(cell);
      if (discretisation.isEnclosed(component)) {
        fields.pressure().on(cell).add(0, 0, -sums[2 * component] / sums[2 * component + 1]);
      }
    }
  }

  private void recoverCell(int cell, double[] facets) {
    int size = layout.blockSize();
    discretisation.visit(cell, element, load);
    for (int f = 0; f <= d; f++) {
      System.arraycopy(facets, mesh.cellFacet(cell, f) * size, unknowns, f * size, size);
    }
    element.solveBubbles(load, unknowns);
    dissipation += element.strain(unknowns);
    element.stress(stress);
    fields.stress().on(cell).copyFrom(stress);
    Dense velocity = fields.velocity().on(cell);
    element.velocity(unknowns, velocity.data(), velocity.offset());
    differentiate(velocity, fields.gradient().on(cell));
    if (layout.hasVorticity()) {
      element.vorticity(unknowns, fields.vorticity().on(cell));
    }
    for (int f = 0; f <= d; f++) {
      if (mesh.isExterior(mesh.cellFacet(cell, f))) {
        exterior.put(mesh.cellFacet(cell, f), integrate(cell, f));
      }
    }
  }

  private void differentiate(Dense velocity, Dense gradient) {
    CellGeometry geometry = element.geometry();
    int low = layout.pressureModes();
    referenceGradient.setProduct(velocity, derivatives);
    for (int i = 0; i < low; i++) {
      double divergence = 0;
      for (int x = 0; x < d; x++) {
        for (int y = 0; y < d; y++) {
          double entry = 0;
          for (int a = 0; a < d; a++) {
            entry += referenceGradient.get(x, a * low + i) * geometry.barycentricGradient(a + 1)[y];
          }
          gradient.set(x * d + y, i, entry);
          gradientSquared += geometry.volume() * entry * entry;
          divergence += x == y ? entry : 0;
        }
      }
      divergenceSquared += geometry.volume() * divergence * divergence;
    }
  }

  /**
   * The force is the residual of the facet's equations, tested with constant vectors. That is far
   * more accurate than integrating the stress, and all forces add up to the body force.
   */
  private BoundaryIntegrals integrate(int cell, int f) {
    FacetFrame frame = element.geometry().facet(f);
    Dense pressure = fields.pressure().on(cell);
    int first = f * layout.blockSize();
    double[] force = new double[d];
    for (int axis = 0; axis < d; axis++) {
      int unknown = first + (axis == 0 ? 0 : layout.tangential(axis - 1, 0));
      double residual = element.viscousForce(unknown) - load[unknown];
      if (axis == 0) {
        residual += element.fluxEntry(f) * pressure.get(0, 0);
      }
      double[] direction = axis == 0 ? frame.normal() : frame.tangent(axis - 1);
      for (int x = 0; x < d; x++) {
        force[x] -= residual * direction[x];
      }
    }
    double meanPressure = 0;
    for (int i = 0; i < layout.pressureModes(); i++) {
      meanPressure += discretisation.reference().trace(f).get(0, i) * pressure.get(0, i);
    }
    double flux = -element.fluxEntry(f) * unknowns[first];
    return new BoundaryIntegrals(frame.measure(), flux, force, meanPressure);
  }
}
