package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellWind;
import dev.solenoid.element.Convection;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Stepping;
import dev.solenoid.element.WindBatch;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryData;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Convection} on a rank's cells, by one velocity at a time, with the {@link Backflow};
 * in time, also the fluid's mass. Only each facet's top modes cross between ranks. All methods that
 * take a velocity are collective.
 */
public final class Wind {
  private static final int CELLS = WindBatch.CELLS;

  private final DistributedMesh mesh;
  private final Layout layout;
  private final Convection form;
  private final Backflow backflow;
  private final Batch[] batches;
  private final CellWind[] byCell;

  /** For each facet, the top moments from the cell that its normal leaves, then from the other. */
  private final double[] facetTops;

  private final Halo halo;
  private final int moments;
  private final Dense tops;
  private final Dense columns;
  private final double[] local;

  /** The inertia of the present flow, on each cell's unknowns. */
  private final double[] forces;

  private double density;
  private double newton;
  private double mass;
  private State velocity;

  private record Batch(WindBatch tables, int[] cells) {}

  /** There is no wind until one is {@linkplain #set set}. Not collective. */
  public Wind(Spaces spaces, List<Boundary> boundaries, Stepping stepping) {
    mesh = spaces.mesh();
    layout = spaces.layout();
    form = new Convection(spaces.reference(), mesh.curvature().shape(), stepping);
    backflow = new Backflow(spaces, boundaries);
    byCell = new CellWind[mesh.cellCount()];
    Element element = new Element(spaces.reference());
    batches =
        Stream.concat(batchesOf(false, element).stream(), batchesOf(true, element).stream())
            .toArray(Batch[]::new);
    moments = layout.tangents() * form.topModes();
    facetTops = Storage.doubles(2L * moments * mesh.facets().size());
    halo = new Halo(mesh.facets(), 2 * moments);
    tops = form.newTops();
    columns = Dense.zeros(layout.unknowns(), CELLS);
    local = Storage.doubles(layout.unknowns());
    forces = Storage.doubles((long) byCell.length * layout.unknowns());
    velocity = State.full(spaces);
  }

  private List<Batch> batchesOf(boolean curved, Element element) {
    int[] all =
        IntStream.range(0, byCell.length)
            .filter(cell -> mesh.curvature().isCurved(cell) == curved)
            .toArray();
    List<Batch> found = new ArrayList<>();
    for (int first = 0; first < all.length; first += CELLS) {
      Batch batch =
          new Batch(
              form.newBatch(curved),
              Arrays.copyOfRange(all, first, Math.min(all.length, first + CELLS)));
      for (int column = 0; column < batch.cells().length; column++) {
        MeshGeometry.place(mesh, batch.cells()[column], element.geometry());
        element.update();
        form.place(element, batch.tables(), column);
        byCell[batch.cells()[column]] = new CellWind(batch.tables(), column);
      }
      found.add(batch);
    }
    return found;
  }

  /**
   * Takes a velocity, which must not change while it is the wind. Without data, no top modes enter
   * by the boundary.
   */
  public void set(State wind, double newDensity, @Nullable BoundaryData data) {
    velocity = wind;
    density = newDensity;
    backflow.set(wind.unknowns().facets(), density);
    shareTops(wind);
    for (Batch batch : batches) {
      gather(batch, wind);
      gatherTops(batch, data);
      form.setWind(batch.tables(), density, columns);
      form.convectItself(batch.tables(), columns, tops);
      keepForces(batch, false);
    }
  }

  /** In time, takes the velocity that carries another, and the density that it carries. */
  public void blow(State wind, double newDensity) {
    density = newDensity;
    backflow.set(wind.unknowns().facets(), density);
    for (int i = 0; i < batches.length && density > 0; i++) {
      gather(batches[i], wind);
      form.setWind(batches[i].tables(), density, columns);
    }
  }

  /** In time, takes the present flow, with its rate of change and the fluid's density. */
  public void carry(State flow, State rate, double fluidDensity, BoundaryData data) {
    if (density > 0) {
      shareTops(flow);
    }
    for (Batch batch : batches) {
      gather(batch, rate);
      form.weigh(batch.tables(), fluidDensity, columns);
      keepForces(batch, false);
      if (density > 0) {
        gather(batch, flow);
        gatherTops(batch, data);
        form.multiply(batch.tables(), 0, 0, columns, tops);
        keepForces(batch, true);
      }
    }
  }

  private void keepForces(Batch batch, boolean adds) {
    for (int column = 0; column < batch.cells().length; column++) {
      int at = batch.cells()[column] * layout.unknowns();
      readColumn(column, adds ? local : forces, adds ? 0 : at);
      if (adds) {
        Kernels.get().addScaled(1, local, 0, forces, at, layout.unknowns());
      }
    }
  }

  /** Subtracts a flow's {@link Backflow} from a residual. Not collective. */
  public void subtractBackflow(Unknowns flow, Unknowns residual) {
    backflow.addProduct(-1, flow.facets(), residual.facets());
  }

  /** In time, chooses the multiple of the mass matrix in the products. Not collective. */
  public void addMass(double multiple) {
    mass = multiple;
  }

  /** Subtracts the present flow's inertia from the load on a cell. */
  public void subtractForce(int cell, double[] load) {
    Kernels.get().addScaled(-1, forces, cell * layout.unknowns(), load, 0, layout.unknowns());
  }

  /**
   * Chooses the share of Newton's term in the products, from 0 for Picard's to 1. Not collective.
   */
  public void linearise(double share) {
    newton = share;
  }

  /** Writes the convection's answer to a correction, from this rank's cells. */
  public void multiply(State x, State result) {
    if (density > 0) {
      shareTops(x);
    }
    Arrays.fill(result.unknowns().facets(), 0);
    backflow.addProduct(1 + newton, x.unknowns().facets(), result.unknowns().facets());
    for (Batch batch : batches) {
      gather(batch, x);
      if (density > 0) {
        gatherTops(batch, null);
        form.multiply(batch.tables(), newton, mass, columns, tops);
      } else {
        form.weigh(batch.tables(), mass, columns);
      }
      for (int column = 0; column < batch.cells().length; column++) {
        readColumn(column, local, 0);
        result.scatter(batch.cells()[column], local);
      }
    }
  }

  private void gather(Batch batch, State x) {
    double[] entries = columns.data();
    if (batch.cells().length < CELLS) {
      columns.clear();
    }
    for (int column = 0; column < batch.cells().length; column++) {
      x.gather(batch.cells()[column], local);
      for (int i = 0, rows = columns.rows(); i < rows; i++) {
        entries[i * CELLS + column] = local[i];
      }
    }
  }

  private void readColumn(int column, double[] values, int at) {
    double[] entries = columns.data();
    for (int i = 0, rows = columns.rows(); i < rows; i++) {
      values[at + i] = entries[i * CELLS + column];
    }
  }

  private void shareTops(State x) {
    Arrays.fill(facetTops, 0);
    int each = moments / layout.tangents();
    for (Batch batch : batches) {
      gather(batch, x);
      form.writeTops(batch.tables(), columns, tops);
      for (int column = 0; column < batch.cells().length; column++) {
        for (int f = 0; f < layout.facets(); f++) {
          int at = place(batch, column, f, true);
          for (int t = column; t < tops.columns(); t += CELLS) {
            for (int r = f * each; r < (f + 1) * each; r++) {
              facetTops[at++] = tops.get(r, t);
            }
          }
        }
      }
    }
    halo.addToOwners(facetTops);
    halo.update(facetTops);
  }

  private void gatherTops(Batch batch, @Nullable BoundaryData data) {
    int each = moments / layout.tangents();
    for (int column = 0; column < batch.cells().length; column++) {
      for (int f = 0; f < layout.facets(); f++) {
        int at = place(batch, column, f, false);
        int facet = mesh.cellFacet(batch.cells()[column], f);
        for (int k = 0; data != null && k < moments && mesh.isExterior(facet); k++) {
          facetTops[at + k] =
              data.tangential(facet, k / each, layout.normalModes() - each + k % each);
        }
        for (int t = column; t < tops.columns(); t += CELLS) {
          for (int r = f * each; r < (f + 1) * each; r++) {
            tops.set(r, t, facetTops[at++]);
          }
        }
      }
    }
  }

  /** Where the top moments on a cell's facet are: its own, or its neighbour's. */
  private int place(Batch batch, int column, int f, boolean own) {
    boolean first = batch.tables().facesOut(column, f) == own;
    return (2 * mesh.cellFacet(batch.cells()[column], f) + (first ? 0 : 1)) * moments;
  }

  public double density() {
    return density;
  }

  public double newton() {
    return newton;
  }

  public State velocity() {
    return velocity;
  }

  public CellWind on(int cell) {
    return byCell[cell];
  }
}
