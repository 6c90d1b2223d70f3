package dev.solenoid.transport;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Quadrature;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The conditions of one scalar, integrated on this rank's facets. No method is collective, unless
 * it says so.
 */
public final class ScalarData {
  private final ScalarProblem problem;
  private final Int2ObjectMap<Datum> data = new Int2ObjectOpenHashMap<>();
  private final int modes;

  /** The least and the greatest given value, on all ranks. Infinite without any. */
  private final double[] range = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};

  private final boolean hasFlux;

  /**
   * What is given on one facet.
   *
   * @param moments the modes of the value; for a flux, its integrals with the modes
   * @param transfer the integrals of that with the modes' products, row by row; empty for the other
   *     kinds
   * @param missed the mean square of what the modes miss of a fixed value
   */
  public record Datum(
      ScalarCondition.Kind kind, double[] moments, double[] transfer, double missed) {}

  /** Those of some problems at one time. Collective. */
  public static List<ScalarData> of(Spaces spaces, List<ScalarProblem> problems, double time) {
    return problems.stream().map(problem -> new ScalarData(spaces, problem.atTime(time))).toList();
  }

  private ScalarData(Spaces spaces, ScalarProblem problem) {
    this.problem = problem;
    DistributedMesh mesh = spaces.mesh();
    modes = spaces.layout().normalModes();
    Quadrature rule = Quadrature.of(mesh.dimension() - 1, spaces.layout().dataDegree());
    double[][] psi =
        Arrays.stream(rule.points())
            .map(spaces.reference().facetBasis()::values)
            .toArray(double[][]::new);
    mesh.communicator()
        .together(() -> problem.boundaries().forEach(side -> integrate(mesh, side, rule, psi)));
    spaces.parts().max(range);
    hasFlux =
        problem.boundaries().stream()
            .map(ScalarProblem.Side::condition)
            .anyMatch(each -> each.kind() == ScalarCondition.Kind.FLUX && !each.value().isZero());
  }

  private void integrate(
      DistributedMesh mesh, ScalarProblem.Side side, Quadrature rule, double[][] psi) {
    ScalarCondition condition = side.condition();
    ScalarCondition.Kind kind = condition.kind();
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    FacetPoint point = new FacetPoint();
    double[] values = new double[rule.size()];
    double[] weights = new double[rule.size()];
    for (int facet : side.facets()) {
      if (kind == ScalarCondition.Kind.VALUE && condition.value().isConstant()) {
        Arrays.fill(values, condition.value().at(0, 0, 0));
      } else {
        int number = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        for (int q = 0; q < values.length; q++) {
          double[] place = point.moveTo(geometry, number, rule.points()[q]).place();
          values[q] = condition.value().at(place);
          weights[q] =
              rule.weights()[q]
                  * geometry.facet(number).measure()
                  * point.stretch()
                  * (kind == ScalarCondition.Kind.TRANSFER
                      ? transfer(side, place, mesh.dimension())
                      : 1);
        }
      }
      data.put(
          facet,
          kind == ScalarCondition.Kind.FLUX
              ? ofFlux(values, weights, psi)
              : ofValue(kind, values, rule.weights(), weights, psi));
    }
  }

  private double transfer(ScalarProblem.Side side, double[] place, int dimension) {
    double value = side.condition().transfer().at(place);
    if (value < 0) {
      throw new InputException(
          "%s.boundary.%s.transfer is %s at %s. It must be 0 or more."
              .formatted(
                  problem.key(),
                  side.name(),
                  Wording.number(value),
                  Wording.point(dimension, place)));
    }
    return value;
  }

  private Datum ofFlux(double[] values, double[] areas, double[][] psi) {
    double[] moments = new double[modes];
    for (int k = 0; k < values.length * modes; k++) {
      moments[k % modes] += areas[k / modes] * values[k / modes] * psi[k / modes][k % modes];
    }
    return new Datum(ScalarCondition.Kind.FLUX, moments, new double[0], 0);
  }

  private Datum ofValue(
      ScalarCondition.Kind kind,
      double[] values,
      double[] shares,
      double[] conductances,
      double[][] psi) {
    double[] moments = new double[modes];
    double[] transfer = new double[kind == ScalarCondition.Kind.TRANSFER ? modes * modes : 0];
    double missed = 0;
    for (int q = 0; q < values.length; q++) {
      range[0] = Math.max(range[0], -values[q]);
      range[1] = Math.max(range[1], values[q]);
      // The difference from one value keeps round-off out of a constant.
      double rest = values[q] - values[0];
      missed += shares[q] * rest * rest;
      for (int r = 0; r < modes; r++) {
        moments[r] += shares[q] * rest * psi[q][r];
      }
      for (int k = 0; k < transfer.length; k++) {
        transfer[k] += conductances[q] * psi[q][k / modes] * psi[q][k % modes];
      }
    }
    missed -= Arrays.stream(moments).map(moment -> moment * moment).sum();
    moments[0] += values[0];
    return new Datum(kind, moments, transfer, transfer.length > 0 ? 0 : Math.max(0, missed));
  }

  public ScalarProblem problem() {
    return problem;
  }

  /** Null where nothing is given. */
  public @Nullable Datum on(int facet) {
    return data.get(facet);
  }

  /** Whether a facet ties the scalar to a value. */
  boolean holds(int facet) {
    Datum datum = data.get(facet);
    return datum != null
        && (isFixed(facet) || (datum.transfer().length > 0 && datum.transfer()[0] > 0));
  }

  public boolean isFixed(int facet) {
    Datum datum = data.get(facet);
    return datum != null && datum.kind() == ScalarCondition.Kind.VALUE;
  }

  /** The least given value; infinite without any. */
  public double least() {
    return -range[0];
  }

  public double greatest() {
    return range[1];
  }

  /** Whether nothing but given values acts on the scalar, which then stays between them. */
  public boolean isBounded() {
    return !hasFlux && problem.source().isZero();
  }

  /** Writes the fixed values to a state. */
  void impose(ScalarState state, int scalar) {
    for (Int2ObjectMap.Entry<Datum> entry : data.int2ObjectEntrySet()) {
      if (entry.getValue().kind() == ScalarCondition.Kind.VALUE) {
        System.arraycopy(
            entry.getValue().moments(),
            0,
            state.facets().coefficients(),
            state.facets().start(entry.getIntKey(), scalar),
            modes);
      }
    }
  }

  /**
   * The integral of a mode times the outward diffusive flux that is given on a facet whose value is
   * not fixed.
   */
  public double flux(int facet, int mode, ScalarState state, int scalar) {
    Datum datum = data.get(facet);
    if (datum == null || datum.kind() == ScalarCondition.Kind.FLUX) {
      return datum == null ? 0 : datum.moments()[mode];
    }
    double sum = 0;
    for (int s = 0, at = state.facets().start(facet, scalar); s < modes; s++) {
      sum +=
          datum.transfer()[mode * modes + s]
              * (state.facets().coefficients()[at + s] - datum.moments()[s]);
    }
    return sum;
  }
}
