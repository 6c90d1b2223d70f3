package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellWind;
import dev.solenoid.element.Convection;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.BoundaryData;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Convection} on a rank's cells, by one velocity at a time. Only each facet's top modes
 * cross between ranks. All methods that take a velocity are collective.
 */
public final class Wind {
  private final DistributedMesh mesh;
  private final Layout layout;
  private final Convection form;
  private final Element element;
  private final CellWind[] cells;
  private final double[] sums;

  /** For each facet, the top moments from the cell that its normal leaves, then from the other. */
  private final double[] facetTops;

  private final Halo halo;
  private final int moments;
  private final Dense tops;
  private final double[] local;

  /** The wind's own convection, on each cell's unknowns. */
  private final double[] forces;

  private double density;
  private State velocity;

  /** There is no wind until one is {@linkplain #set set}. Not collective. */
  public Wind(Spaces spaces) {
    mesh = spaces.mesh();
    layout = spaces.layout();
    form = new Convection(spaces.reference(), mesh.curvature().shape());
    element = new Element(spaces.reference());
    cells = new CellWind[mesh.cellCount()];
    Arrays.setAll(cells, cell -> form.newWind(mesh.curvature().isCurved(cell)));
    sums = Storage.doubles((long) cells.length * form.sumCount());
    moments = layout.topMoments();
    facetTops = Storage.doubles(2L * moments * mesh.facets().size());
    halo = new Halo(mesh.facets(), 2 * moments);
    tops =
        Dense.packed(
            Storage.doubles((long) layout.facets() * moments),
            0,
            layout.shears(),
            moments / layout.tangents());
    local = Storage.doubles(layout.unknowns());
    forces = Storage.doubles((long) cells.length * layout.unknowns());
    velocity = State.full(spaces);
  }

  /** Takes a velocity, which must not change while it is the wind. */
  public void set(State wind, double newDensity, BoundaryData data) {
    velocity = wind;
    density = newDensity;
    for (int cell = 0; cell < cells.length; cell++) {
      MeshGeometry.place(mesh, cell, element.geometry());
      element.update();
      wind.gather(cell, local);
      form.setWind(element, density, local, cells[cell]);
    }
    begin(Convection.Use.WIND, wind);
    for (int cell = 0; cell < cells.length; cell++) {
      finish(Convection.Use.WIND, cell, data);
      System.arraycopy(local, 0, forces, cell * layout.unknowns(), layout.unknowns());
    }
  }

  /** Subtracts the wind's own convection from the load on a cell. */
  public void subtractForce(int cell, double[] load) {
    Kernels.get().addScaled(-1, forces, cell * layout.unknowns(), load, 0, layout.unknowns());
  }

  /** Replaces a correction with the convection's answer to it, from this rank's cells. */
  public void multiply(boolean newton, State x) {
    Convection.Use use = newton ? Convection.Use.NEWTON : Convection.Use.PICARD;
    begin(use, x);
    Arrays.fill(x.unknowns().facets(), 0);
    for (int cell = 0; cell < cells.length; cell++) {
      finish(use, cell, null);
      x.scatter(cell, local);
    }
  }

  private void begin(Convection.Use use, State x) {
    Arrays.fill(facetTops, 0);
    for (int cell = 0; cell < cells.length; cell++) {
      x.gather(cell, local);
      form.begin(use, cells[cell], local, tops, sums, cell * form.sumCount());
      for (int f = 0; f < layout.facets(); f++) {
        System.arraycopy(
            tops.data(), f * moments, facetTops, place(cell, f, cells[cell].facesOut(f)), moments);
      }
    }
    halo.addToOwners(facetTops);
    halo.update(facetTops);
  }

  private void finish(Convection.Use use, int cell, @Nullable BoundaryData data) {
    for (int f = 0; f < layout.facets(); f++) {
      System.arraycopy(
          facetTops, place(cell, f, !cells[cell].facesOut(f)), tops.data(), f * moments, moments);
      int facet = mesh.cellFacet(cell, f);
      for (int k = 0; data != null && k < moments && mesh.isExterior(facet); k++) {
        tops.data()[f * moments + k] = data.topMoment(facet, k);
      }
    }
    form.finish(use, cells[cell], tops, sums, cell * form.sumCount(), local);
  }

  private int place(int cell, int f, boolean first) {
    return (2 * mesh.cellFacet(cell, f) + (first ? 0 : 1)) * moments;
  }

  public double density() {
    return density;
  }

  public State velocity() {
    return velocity;
  }

  public CellWind on(int cell) {
    return cells[cell];
  }
}
