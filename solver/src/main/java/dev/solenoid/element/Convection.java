package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;

/**
 * The convection of a velocity {@code u} by a wind {@code w}, upwinded on the facets. Over the
 * density, a cell's form is
 *
 * <pre>
 * c(w; u, v) = int_T (grad u w) . v + int_in w_n (u* - u_t) . v + int_out w_n (u* - u_t) . v^
 * </pre>
 *
 * <p>"in" and "out" are where the wind's outward component {@code w_n} is negative and positive.
 * {@code u_t} is the cell's tangential trace, and {@code v^} the facet's own test function. {@code
 * u*} is the facet's tangential velocity, which has one degree less, plus the <em>top modes</em> of
 * the upwind cell's trace. Newton's method adds {@code c(u; w, v)}, with the sides of {@code w}.
 *
 * <p>In time, {@code u*} is the upwind cell's whole trace, so all its modes count as top modes, and
 * the last integral vanishes. The facets' tangential unknowns have no mass, and this keeps
 * convection out of their rows: a matrix without convection then preconditions a step well.
 *
 * <p>No matrix is formed. The products take a {@link WindBatch} of cells at once, with a column for
 * each. First all cells {@linkplain #writeTops give their top modes}, and then each is {@linkplain
 * #multiply multiplied}. An instance is a workspace for one thread.
 */
public final class Convection {
  private static final int CELLS = WindBatch.CELLS;

  private final ReferenceElement reference;
  private final Layout layout;
  private final ConvectionTables tables;
  private final WindShape shape;
  private final int d;
  private final Stepping stepping;
  private final boolean inTime;

  /** The modes of {@code u*} that are the facet's own, and the others. */
  private final int lowModes;

  private final int topModes;
  private final Dense toTops;
  private final Dense scaled;
  private final Components modes;
  private final Components slopeModes;

  // In the cell: the reference velocity, its derivatives, and what multiplies the test functions.
  private final Components values;
  private final Components[] slopes;
  private final Components carried;
  private final Components loads;
  private final Dense masses;

  // On one facet: the same, and then a component for each tangent.
  private final Components facetValues;
  private final Components facetLoads;
  private final Components trace;
  private final Components jump;
  private final Components upwind;
  private final Components ownTops;
  private final Dense normal;

  /** Tables of a batch, side by side, so that one product serves all. */
  private record Components(Dense all, Dense[] each) {
    static Components zeros(int rows, int count) {
      Dense all = Dense.zeros(rows, count * CELLS);
      Dense[] each = new Dense[count];
      Arrays.setAll(each, i -> all.part(0, i * CELLS, rows, CELLS));
      return new Components(all, each);
    }
  }

  /** Takes the polynomials of the mesh's curvature. */
  public Convection(ReferenceElement reference, LagrangeShape curvature, Stepping stepping) {
    this.stepping = stepping;
    inTime = stepping == Stepping.IN_TIME;
    this.reference = reference;
    layout = reference.layout();
    tables = ConvectionTables.of(reference, curvature);
    shape = new WindShape(layout, tables);
    d = layout.dimension();
    lowModes = inTime ? 0 : layout.tangentModes();
    topModes = layout.normalModes() - lowModes;
    toTops = tables.toModes.rowRange(lowModes, topModes);
    scaled = Dense.zeros(tables.carried.length, CELLS);
    modes = Components.zeros(layout.cellModes(), d);
    slopeModes = Components.zeros(layout.pressureModes(), d);
    values = Components.zeros(tables.inCell, d);
    slopes = new Components[d];
    Arrays.setAll(slopes, b -> Components.zeros(tables.inCell, d));
    carried = Components.zeros(tables.inCell, d);
    loads = Components.zeros(tables.points.length, d);
    masses = Dense.zeros(tables.inCell, CELLS);
    facetValues = Components.zeros(tables.onFacet, d);
    facetLoads = Components.zeros(tables.onFacet, d - 1);
    trace = Components.zeros(tables.onFacet, d - 1);
    jump = Components.zeros(tables.onFacet, d - 1);
    upwind = Components.zeros(tables.onFacet, d - 1);
    ownTops = Components.zeros(topModes, d - 1);
    normal = Dense.zeros(tables.onFacet, CELLS);
  }

  public WindBatch newBatch(boolean curved) {
    return new WindBatch(layout, tables, curved, stepping);
  }

  /** How many of a facet's modes are top modes, for each tangent. */
  public int topModes() {
    return topModes;
  }

  /** Gives a column of a batch the geometry of an element's cell. */
  public void place(Element element, WindBatch batch, int column) {
    shape.fill(element, batch, column);
  }

  /** Room for a batch's top modes, in rows (facet, mode) and columns (tangent, cell). */
  public Dense newTops() {
    return Dense.zeros(layout.facets() * topModes, (d - 1) * CELLS);
  }

  /** Writes the top modes of each facet's trace, for a row of {@code x} for each unknown. */
  public void writeTops(WindBatch batch, Dense x, Dense tops) {
    findModes(batch, x);
    for (int f = 0; f <= d; f++) {
      findTrace(batch, f);
      tops.rowRange(f * topModes, topModes).setProduct(toTops, trace.all());
    }
  }

  /** Takes a velocity as the wind, and leaves it as it is. */
  public void setWind(WindBatch batch, double density, Dense x) {
    evaluate(batch, x, !inTime);
    batch.density = density;
    Kernels.get().multiply(density, tables.cellWeights, batch.volume, false, masses);
    for (int b = 0; b < d; b++) {
      batch.wind[b].setEntrywise(masses, values.each()[b]);
    }
    Arrays.stream(batch.turning).forEach(Dense::clear);
    for (int k = 0; k < batch.twist.length; k++) {
      batch.turning[k / d].addEntrywise(1, batch.twist[k], batch.wind[k % d]);
    }
    for (int ab = 0; ab < batch.reaction.length; ab++) {
      int a = ab / d;
      int b = ab % d;
      batch.reaction[ab].clear();
      for (int c = 0; c < d; c++) {
        batch.reaction[ab].addEntrywise(1, batch.metric[a * d + c], slopes[b].each()[c]);
        if (batch.isCurved) {
          batch.reaction[ab].addEntrywise(1, batch.twist[(a * d + c) * d + b], values.each()[c]);
        }
      }
      batch.reaction[ab].setEntrywise(masses, batch.reaction[ab]);
    }
    for (int f = 0; f <= d; f++) {
      findFlux(batch, f, x, batch.flux[f]);
      for (int k = 0; k < tables.onFacet * CELLS; k++) {
        batch.entering[f].set(
            k / CELLS, k % CELLS, batch.flux[f].get(k / CELLS, k % CELLS) < 0 ? 1 : 0);
      }
    }
  }

  /**
   * Replaces a steady wind, just after it has been set, with its own convection.
   *
   * @param tops those of the neighbours
   */
  public void convectItself(WindBatch batch, Dense x, Dense tops) {
    finish(batch, true, 0, 0, x, tops);
  }

  /**
   * Replaces a velocity with the wind's convection of it.
   *
   * @param newton the share of Newton's term, from 0 for Picard's product to 1
   * @param mass in time, the multiple of the mass matrix that is added
   * @param tops those of the neighbours
   */
  public void multiply(WindBatch batch, double newton, double mass, Dense x, Dense tops) {
    evaluate(batch, x, true);
    finish(batch, false, newton, mass, x, tops);
  }

  /** In time, replaces a velocity with a multiple of the mass matrix times it. */
  public void weigh(WindBatch batch, double mass, Dense x) {
    evaluate(batch, x, false);
    loads.all().clear();
    carried.all().clear();
    loadCarried(batch, mass);
    x.clear();
    writeCarried(batch, x);
  }

  private void finish(
      WindBatch batch, boolean isWind, double newton, double mass, Dense x, Dense tops) {
    loads.all().clear();
    weighInCell(batch, newton, mass);
    for (int f = 0; f <= d; f++) {
      findJump(batch, f, x, tops.rowRange(f * topModes, topModes));
      for (int t = 0; t < d - 1; t++) {
        Dense slip = isWind ? batch.slip[f * (d - 1) + t] : upwind.each()[t];
        combine(batch.dualMetric, (f * (d - 1) + t) * (d - 1), jump, slip);
        facetLoads.each()[t].setEntrywise(batch.flux[f], slip);
      }
      if (newton > 0) {
        findFlux(batch, f, x, normal);
        for (int t = 0; t < d - 1; t++) {
          facetLoads.each()[t].addEntrywise(newton, normal, batch.slip[f * (d - 1) + t]);
        }
      }
      shareOut(batch, f, x);
    }
    writeCarried(batch, x);
  }

  private void writeCarried(WindBatch batch, Dense x) {
    modes.all().setProduct(tables.basisTransposed, loads.all());
    scaled.setProduct(tables.velocityTransposed, byComponent());
    for (int run = 0; run <= d + 1; run++) {
      x.rowRange(run * layout.blockSize(), runLength(run))
          .setEntrywise(run(batch.scale, run), run(scaled, run));
    }
  }

  /** The modes, with a row for each mode and component. */
  private Dense byComponent() {
    return Dense.packed(modes.all().data(), 0, scaled.rows(), CELLS);
  }

  /** Of the carried unknowns: a facet's, or after those the bubbles. */
  private Dense run(Dense table, int run) {
    return table.rowRange(run * layout.normalModes(), runLength(run));
  }

  private int runLength(int run) {
    return run <= d ? layout.normalModes() : layout.bubbles();
  }

  private void findModes(WindBatch batch, Dense x) {
    for (int run = 0; run <= d + 1; run++) {
      run(scaled, run)
          .setEntrywise(
              run(batch.scale, run), x.rowRange(run * layout.blockSize(), runLength(run)));
    }
    byComponent().setProduct(tables.velocity, scaled);
  }

  private void evaluate(WindBatch batch, Dense x, boolean withSlopes) {
    findModes(batch, x);
    values.all().setProduct(tables.basis.rowRange(0, tables.inCell), modes.all());
    for (int b = 0; b < d && withSlopes; b++) {
      slopeModes.all().setProduct(reference.derivative(b), modes.all());
      slopes[b]
          .all()
          .setProduct(
              tables.basis.part(0, 0, tables.inCell, layout.pressureModes()), slopeModes.all());
    }
  }

  private void loadCarried(WindBatch batch, double mass) {
    for (int c = 0; c < d && mass != 0; c++) {
      carried.each()[c].addEntrywise(mass, batch.mass[0], values.each()[c]);
    }
    for (int k = 0; k < d * d; k++) {
      loads
          .each()[k / d]
          .rowRange(0, tables.inCell)
          .addEntrywise(1, batch.metric[k], carried.each()[k % d]);
    }
  }

  private void weighInCell(WindBatch batch, double newton, double mass) {
    for (int k = 0; k < d * d; k++) {
      Kernels.get()
          .multiplyEntries(
              1, batch.wind[k % d], slopes[k % d].each()[k / d], k % d > 0, carried.each()[k / d]);
    }
    loadCarried(batch, mass);
    for (int k = 0; k < d * d; k++) {
      Dense load = loads.each()[k / d].rowRange(0, tables.inCell);
      if (batch.isCurved) {
        load.addEntrywise(1, batch.turning[k], values.each()[k % d]);
      }
      if (newton > 0) {
        load.addEntrywise(newton, batch.reaction[k], values.each()[k % d]);
      }
    }
  }

  /** Writes {@code rho u_n dS}. */
  private void findFlux(WindBatch batch, int f, Dense x, Dense flux) {
    flux.setProduct(tables.psiWeighted, x.rowRange(f * layout.blockSize(), layout.normalModes()));
    Kernels.get().multiplyEntries(batch.density, batch.area[f], flux, false, flux);
  }

  private void findTrace(WindBatch batch, int f) {
    facetValues
        .all()
        .setProduct(
            tables.basis.rowRange(tables.inCell + f * tables.onFacet, tables.onFacet), modes.all());
    for (int t = 0; t < d - 1; t++) {
      combine(batch.trace, (f * (d - 1) + t) * d, facetValues, trace.each()[t]);
    }
  }

  /** Writes the sum of some components, each times the next of some tables. */
  private static void combine(Dense[] factors, int first, Components components, Dense sum) {
    for (int i = 0; i < components.each().length; i++) {
      Kernels.get().multiplyEntries(1, factors[first + i], components.each()[i], i > 0, sum);
    }
  }

  /** Sets {@link #jump} to {@code u* - u_t}, and spoils the neighbours' top modes. */
  private void findJump(WindBatch batch, int f, Dense x, Dense tops) {
    Dense topPsi = tables.facetBasis.part(0, lowModes, tables.onFacet, topModes);
    findTrace(batch, f);
    ownTops.all().setProduct(toTops, trace.all());
    tops.add(-1, ownTops.all());
    upwind.all().setProduct(topPsi, tops);
    jump.all().setProduct(topPsi, ownTops.all());
    jump.all().add(-1, trace.all());
    for (int t = 0; t < d - 1; t++) {
      if (!inTime) {
        jump.each()[t].addProduct(
            1, tables.facetBasis.part(0, 0, tables.onFacet, lowModes), tangential(x, f, t));
      }
      jump.each()[t].addEntrywise(1, batch.entering[f], upwind.each()[t]);
    }
  }

  /** Where the wind enters, the cell's trace is the test function; elsewhere the facet's own. */
  private void shareOut(WindBatch batch, int f, Dense result) {
    for (int t = 0; t < d - 1; t++) {
      Dense load = facetLoads.each()[t];
      normal.setEntrywise(batch.entering[f], load);
      if (inTime) {
        tangential(result, f, t).clear();
      } else {
        load.addEntrywise(-1, batch.entering[f], load);
        tangential(result, f, t).setProduct(tables.psi.rowRange(0, layout.tangentModes()), load);
      }
      for (int a = 0; a < d; a++) {
        loads
            .each()[a]
            .rowRange(tables.inCell + f * tables.onFacet, tables.onFacet)
            .addEntrywise(1, batch.trace[(f * (d - 1) + t) * d + a], normal);
      }
    }
    if (layout.hasVorticity()) {
      result.rowRange(f * layout.blockSize() + layout.vorticity(), 1).clear();
    }
  }

  private Dense tangential(Dense x, int f, int t) {
    return x.rowRange(f * layout.blockSize() + layout.tangential(t, 0), layout.tangentModes());
  }
}
