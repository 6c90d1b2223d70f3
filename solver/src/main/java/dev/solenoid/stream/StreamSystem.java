package dev.solenoid.stream;

import dev.solenoid.assembly.Unknowns;
import dev.solenoid.direct.CellSystem;
import dev.solenoid.direct.DirectSolve;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellForm;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.EntityNames;
import it.unimi.dsi.fastutil.longs.LongSet;
import it.unimi.dsi.fastutil.longs.LongSets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lederer's hybridised system for the stream function and the tangential velocity: {@code C' A C},
 * with {@code C} the curl and {@code A} the viscous matrix of the gradient form.
 *
 * <p>In 3D the gauge's multiplier is zero, since gradients have no curl and take no load. The
 * system then falls into two: this one, with the gradients left out, and the {@link Gauge}.
 */
public final class StreamSystem {
  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final StreamElement stream;
  private final EntityNames names;
  private final CellForm form;
  private final Element element;
  private final int functions;
  private final int tangential;
  private final Dense curl;
  private final double[] load;
  private final List<CellSystem> cells = new ArrayList<>();

  /**
   * What the solve gives.
   *
   * @param streamFunction the cell modes of each component, cell after cell
   * @param error an estimate of the relative error that round-off left
   */
  public record Result(Unknowns unknowns, double[] streamFunction, double residual, double error) {}

  /** Assembles the system of a problem within the {@link Scope}. Collective. */
  public StreamSystem(Discretisation discretisation) {
    this.discretisation = discretisation;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    stream = new StreamElement(discretisation.reference());
    names = new EntityNames(mesh, facet -> true);
    form = discretisation.physics().newForm();
    element = form.element();
    functions = stream.functions().size();
    tangential = layout.tangents() * layout.tangentModes();
    curl = Dense.zeros(layout.unknowns(), functions + layout.facets() * tangential);
    for (int k = 0; k < layout.facets() * tangential; k++) {
      curl.set(
          k / tangential * layout.blockSize() + layout.normalModes() + k % tangential,
          functions + k,
          1);
    }
    load = Storage.doubles(layout.unknowns());
    // The edge functions on a tree are gradients too, together with the others.
    LongSet tree = mesh.dimension() == 3 ? Scope.tree(mesh, names) : LongSets.EMPTY_SET;
    Dense viscous = Dense.zeros(layout.unknowns(), layout.unknowns());
    Dense half = Dense.zeros(layout.unknowns(), curl.columns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      visit(cell);
      form.matrix(viscous);
      viscous.mirrorLower();
      half.setProduct(viscous, curl);
      Dense matrix = Dense.zeros(curl.columns(), curl.columns());
      matrix.setProduct(curl.transposed(), half);
      double[] tested = new double[curl.columns()];
      Arrays.setAll(tested, j -> curl.transposed().dotRow(j, load));
      cells.add(new CellSystem(unknownsOf(cell, tree), names.sides(cell), matrix, tested));
    }
  }

  private void visit(int cell) {
    discretisation.physics().moveTo(cell, form);
    discretisation.load().onCell(cell, element, load);
    for (int row = 0; row < layout.unknowns(); row++) {
      double factor = element.fromReference(row) / element.geometry().determinant();
      for (int j = 0; j < functions; j++) {
        curl.set(row, j, factor * stream.curls().get(row, j));
      }
    }
  }

  private long[] unknownsOf(int cell, LongSet tree) {
    long[] unknowns = new long[curl.columns()];
    for (int j = 0; j < functions; j++) {
      StreamElement.Function function = stream.functions().get(j);
      long name = names.name(cell, function.support(), function.ordinal());
      unknowns[j] = tree.contains(name) ? CellSystem.FIXED : name;
    }
    for (int k = 0; k < unknowns.length - functions; k++) {
      unknowns[functions + k] =
          names.name(cell, names.facetSupport(k / tangential), functions + k % tangential);
    }
    return unknowns;
  }

  /** Solves, applies the gauge and finds the pressure. Collective. */
  public Result solve() {
    DirectSolve solved = DirectSolve.of(mesh.communicator(), cells);
    cells.clear();
    int size = layout.blockSize();
    int rows = stream.modes().rows();
    double[] facets = Storage.doubles((long) mesh.facets().size() * size);
    double[] pressures = Storage.doubles((long) mesh.cellCount() * layout.pressureModes());
    double[] pressureOnFacets = new double[mesh.cellCount() * layout.facets()];
    double[] modes = Storage.doubles((long) mesh.cellCount() * rows);
    double[] velocity = Storage.doubles(layout.unknowns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      visit(cell);
      double[] values = solved.values().get(cell);
      for (int row = 0; row < layout.unknowns(); row++) {
        velocity[row] = curl.dotRow(row, values);
      }
      for (int row = 0; row < rows; row++) {
        modes[cell * rows + row] = stream.modes().dotRow(row, values);
      }
      for (int f = 0; f < layout.facets(); f++) {
        if (!mesh.isExterior(mesh.cellFacet(cell, f))) {
          System.arraycopy(velocity, f * size, facets, mesh.cellFacet(cell, f) * size, size);
        }
      }
      balanceMomentum(cell, velocity, pressures, pressureOnFacets);
    }
    double[] means = CellConstants.match(mesh, pressureOnFacets, facet -> true).constants();
    IntStream.range(0, means.length)
        .forEach(cell -> pressures[cell * layout.pressureModes()] = means[cell]);
    double residual = solved.residual();
    if (mesh.dimension() == 3) {
      residual = Math.max(residual, new Gauge(mesh, stream, names).apply(modes));
    }
    return new Result(new Unknowns(facets, pressures), modes, residual, solved.error());
  }

  /**
   * The paper's post-processing: the momentum equation, tested with the velocities that are no
   * curls. The bubbles give the higher pressure modes, and the mean fluxes its jumps.
   */
  private void balanceMomentum(int cell, double[] velocity, double[] pressures, double[] onFacets) {
    form.subtractProduct(velocity, load);
    int modes = layout.pressureModes();
    for (int mode = 1; mode < modes; mode++) {
      pressures[cell * modes + mode] = load[layout.carrier(mode)] / element.carrierEntry();
    }
    for (int f = 0; f < layout.facets(); f++) {
      int flux = f * layout.blockSize();
      onFacets[cell * layout.facets() + f] = -load[flux] / element.fluxEntry(f);
    }
  }
}
