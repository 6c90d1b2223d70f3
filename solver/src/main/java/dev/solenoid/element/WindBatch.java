package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/**
 * What {@link Convection} keeps of a few cells and their wind. Each table has a row for each
 * quadrature point and a column for each cell, so that one product serves them all. The cells are
 * all curved or all straight; the geometry of straight ones has one row, which stands for every
 * point.
 *
 * <p>A velocity is {@code sum U_a m_a}, where {@code U} is the reference element's, and {@code m_a
 * = F e_a / J} are the images of the cell's edges.
 */
public final class WindBatch {
  /** The columns. Those without a cell hold zeros. */
  public static final int CELLS = 16;

  final boolean isCurved;

  /**
   * The factors {@code c} of {@link Element}, for the unknowns of {@link ConvectionTables#carried}.
   */
  final Dense scale;

  final Dense volume;

  /** Each point's share of the true volume. Only a flow that takes steps has this one table. */
  final Dense[] mass;

  /** By facet: its measure, negative if its normal points in. */
  final Dense[] area;

  /** Entry (a, c): {@code m_a . m_c}. */
  final Dense[] metric;

  /** Entry (a, c, b): {@code m_a . d_b m_c}. Straight cells have none. */
  final Dense[] twist;

  /** Entry (f, t, a): {@code a_t . m_a}, for the true tangents {@code a_t} of facet {@code f}. */
  final Dense[] trace;

  /** Entry (f, t, s): the product of two of the tangents' duals. */
  final Dense[] dualMetric;

  /** Entry b: the wind's {@code U_b}, times the density and the point's share of the volume. */
  final Dense[] wind;

  /** Entry (a, c): what multiplies {@code U_c} without a derivative. Straight cells have none. */
  final Dense[] turning;

  /** The same from Newton's term, which moves the wind by the velocity. */
  final Dense[] reaction;

  /** By facet: {@code rho w_n dS}. */
  final Dense[] flux;

  /** By facet: 1 where that is negative, and else 0. */
  final Dense[] entering;

  /** Entry (f, t): the wind's own {@code (u* - u_t) . a^t}. */
  final Dense[] slip;

  double density;
  private long doubles;

  WindBatch(Layout layout, ConvectionTables tables, boolean curved, Stepping stepping) {
    boolean inTime = stepping == Stepping.IN_TIME;
    int d = layout.dimension();
    isCurved = curved;
    scale = tables(1, tables.carried.length, true)[0];
    volume = tables(1, 1, true)[0];
    mass = tables(stepping == Stepping.NONE ? 0 : 1, tables.inCell, true);
    area = tables(d + 1, tables.onFacet, false);
    metric = tables(d * d, tables.inCell, curved);
    twist = tables(curved ? d * d * d : 0, tables.inCell, true);
    trace = tables(layout.shears() * d, tables.onFacet, curved);
    dualMetric = tables(layout.shears() * (d - 1), tables.onFacet, curved);
    wind = tables(d, tables.inCell, true);
    turning = tables(curved ? d * d : 0, tables.inCell, true);
    reaction = tables(inTime ? 0 : d * d, tables.inCell, true);
    flux = tables(d + 1, tables.onFacet, true);
    entering = tables(d + 1, tables.onFacet, true);
    slip = tables(inTime ? 0 : layout.shears(), tables.onFacet, true);
  }

  private Dense[] tables(int count, int rows, boolean varies) {
    int each = (varies ? rows : 1) * CELLS;
    double[] data = Storage.doubles((long) count * each);
    doubles += data.length;
    Dense[] tables = new Dense[count];
    Arrays.setAll(tables, i -> new Dense(data, i * each, rows, CELLS, varies ? CELLS : 0, 1));
    return tables;
  }

  /** The numbers that it holds for one cell. */
  public double doublesPerCell() {
    return (double) doubles / CELLS;
  }

  /** Whether a facet's own normal points out of a cell. Its other cell says the opposite. */
  public boolean facesOut(int column, int facet) {
    return area[facet].get(0, column) > 0;
  }
}
