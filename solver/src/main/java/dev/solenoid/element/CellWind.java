package dev.solenoid.element;

import dev.solenoid.linalg.Storage;
import java.util.stream.Stream;

/**
 * What {@link Convection} keeps of one cell and its wind, at the quadrature points. A velocity is
 * {@code sum U_a m_a}, where {@code U} is the reference element's, and {@code m_a = F e_a / J} are
 * the images of the cell's edges. Tables have one run of points for each entry.
 */
public final class CellWind {
  /** 1 on a curved cell. On a straight one 0, and its geometry has one value in place of a run. */
  final int step;

  /** The factors {@code c} of {@link Element}. */
  final double[] scale;

  /** Entry (a, c): {@code m_a . m_c}. */
  final double[] metric;

  /** Entry (f, t, a): {@code a_t . m_a}, for the true tangents {@code a_t} of facet {@code f}. */
  final double[] trace;

  /** Entry (f, t, s): the product of two of the tangents' duals. */
  final double[] dualMetric;

  /** By facet: the density times its measure, negative if its normal points in. */
  final double[] area;

  /** Entry b: the wind's {@code U_b}, times the density and the point's share of the volume. */
  final double[] wind;

  /** Entry (a, c): what multiplies {@code U_c} without a derivative. Empty on a straight cell. */
  final double[] turning;

  /** The same from Newton's term, which moves the wind by the velocity. */
  final double[] reaction;

  /** Entry f: {@code rho w_n dS}. */
  final double[] flux;

  /** Entry f: 1 where that is negative, and else 0. A product with it spares a random branch. */
  final double[] entering;

  /** Entry (f, t): the wind's own {@code (u* - u_t) . a^t}. */
  final double[] lag;

  CellWind(Layout layout, ConvectionTables tables, boolean curved) {
    int d = layout.dimension();
    step = curved ? 1 : 0;
    int inCell = curved ? tables.inCell : 1;
    int onFacet = curved ? tables.onFacet : 1;
    scale = Storage.doubles(layout.unknowns());
    metric = new double[d * d * inCell];
    trace = new double[layout.shears() * d * onFacet];
    dualMetric = new double[layout.shears() * (d - 1) * onFacet];
    area = new double[d + 1];
    wind = Storage.doubles((long) d * tables.inCell);
    turning = Storage.doubles((long) step * d * d * inCell);
    reaction = Storage.doubles((long) d * d * tables.inCell);
    flux = Storage.doubles(tables.onFacets);
    entering = Storage.doubles(tables.onFacets);
    lag = Storage.doubles((long) (d - 1) * tables.onFacets);
  }

  /** The numbers that it holds. */
  public long doubles() {
    return Stream.of(
            scale, metric, trace, dualMetric, area, wind, turning, reaction, flux, entering, lag)
        .mapToLong(table -> table.length)
        .sum();
  }

  /** Where an entry of a geometric table starts, whose runs have so many points. */
  int at(int entry, int points) {
    return step == 0 ? entry : entry * points;
  }

  /** Whether a facet's own normal points out of the cell. Its other cell says the opposite. */
  public boolean facesOut(int facet) {
    return area[facet] > 0;
  }
}
