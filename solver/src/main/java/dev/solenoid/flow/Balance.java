package dev.solenoid.flow;

import dev.solenoid.assembly.Unknowns;
import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Vectors;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/**
 * How well mass and forces balance on each connected part.
 *
 * <p>The residual of the cells' mass and of the facets' momentum is summed with the weights 1 and
 * {@code (x_i - centre_i) / extent_i}. The first gives the net flow rate and the net force that the
 * results miss; the others show errors that cancel between opposite walls.
 *
 * <p>With {@code V} the part's volume and {@code L} its length, mass is measured against the flow
 * rate {@code U V / L} of the mean speed {@code U}. Forces are measured against {@code F = P / W},
 * the dissipation over the greatest speed, which is the drag on a moving body or a duct's wall. A
 * load that a pressure balances dissipates nothing, so it hides no error.
 */
public final class Balance {
  private static final int DISSIPATION = 0;
  private static final int BOUNDARY_FORCE = 1;
  private static final int PRESSURE = 2;
  private static final int MOMENTS = 3;

  private final Spaces spaces;
  private final double[] viscosity;
  private final DistributedMesh mesh;
  private final Parts parts;
  private final int d;
  private final int stride;
  private final double[] sums;

  /** For each part, the greatest squared speed and minus the least viscosity. */
  private final double[] greatest;

  /** For each part, the worst relative error in what its outlets' pressures drive. */
  private final double[] outletErrors;

  private double[] speeds = new double[0];

  Balance(Physics physics) {
    spaces = physics.spaces();
    viscosity = physics.viscosity();
    mesh = spaces.mesh();
    parts = spaces.parts();
    d = mesh.dimension();
    stride = MOMENTS + (d + 1) * (d + 1);
    sums = new double[parts.count() * stride];
    outletErrors = new double[parts.count()];
    greatest = new double[2 * parts.count()];
    Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
  }

  void addDissipation(int cell, double dissipation) {
    sums[mesh.component(cell) * stride + DISSIPATION] += dissipation;
  }

  void addBoundaryForce(int cell, double[] force) {
    sums[mesh.component(cell) * stride + BOUNDARY_FORCE] += Math.sqrt(Vectors.dot(force, force));
  }

  /** Collective. */
  void finish(Unknowns state, Unknowns residual) {
    Layout layout = spaces.layout();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = mesh.component(cell);
      int at = cell * layout.pressureModes();
      sums[part * stride + PRESSURE] += parts.cellVolume(cell) * Math.abs(state.pressures()[at]);
      addMoments(part, d, Centres.ofCell(mesh, cell), residual.pressures()[at]);
      greatest[2 * part + 1] = Math.max(greatest[2 * part + 1], -viscosity[cell]);
    }
    FacetFrame frame = new FacetFrame(d);
    double[] vector = new double[3];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      int part = parts.ofFacet(facet);
      int at = facet * layout.blockSize();
      MeshGeometry.frame(mesh, facet, frame).toVector(layout, residual.facets(), at, vector);
      double[] centre = Centres.ofFacet(mesh, facet);
      for (int x = 0; x < d; x++) {
        addMoments(part, x, centre, vector[x]);
      }
      greatest[2 * part] =
          Math.max(greatest[2 * part], squaredSpeed(layout, state.facets(), facet));
    }
    Outlets outlets = spaces.outlets();
    double[] outletFlows = new double[outlets.count()];
    Arrays.setAll(
        outletFlows,
        i -> i < outlets.owned() ? Math.abs(residual.pressures()[outlets.place(i)]) : 0);
    outlets.sum(outletFlows);
    parts.sum(sums);
    parts.max(greatest);
    speeds = meanSpeeds(spaces, state.facets());
    for (int i = 0; i < outletFlows.length; i++) {
      Outlets.Outlet outlet = outlets.get(i);
      int part = outlet.part();
      // Either the flow or the pressure may take up the difference.
      double force = outletFlows[i] * outlets.resistances()[i] * outlet.area();
      double error =
          Math.min(ratio(outletFlows[i], flowRate(part)), ratio(force, viscousForce(part)));
      outletErrors[part] = Math.max(outletErrors[part], error);
    }
  }

  private void addMoments(int part, int kind, double[] point, double value) {
    int at = part * stride + MOMENTS + kind * (d + 1);
    sums[at] += value;
    for (int x = 0; x < d; x++) {
      sums[at + 1 + x] += value * (point[x] - parts.centre(part, x)) / parts.extent(part, x);
    }
  }

  /**
   * The root mean square of a velocity on each part. It is taken from the cells' facets, which is
   * the L2 norm up to a small factor. Collective.
   */
  public static double[] meanSpeeds(Spaces spaces, double[] facets) {
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    Parts parts = spaces.parts();
    double[] squares = new double[parts.count()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int f = 0; f < layout.facets(); f++) {
        squares[mesh.component(cell)] +=
            parts.cellVolume(cell) * squaredSpeed(layout, facets, mesh.cellFacet(cell, f));
      }
    }
    parts.sum(squares);
    Arrays.setAll(squares, part -> Math.sqrt(squares[part] / layout.facets() / parts.volume(part)));
    return squares;
  }

  static double squaredSpeed(Layout layout, double[] facets, int facet) {
    int first = facet * layout.blockSize();
    double sum = 0;
    for (int k = first; k < first + layout.tangential(layout.tangents(), 0); k++) {
      sum += facets[k] * facets[k];
    }
    return sum;
  }

  /** {@code U}. */
  double speed(int part) {
    return speeds[part];
  }

  public double dissipation(int part) {
    return sums[part * stride + DISSIPATION];
  }

  /** The larger of the relative errors in mass and in force. */
  double imbalance(int part) {
    double worst = outletErrors[part];
    for (int k = 0; k < (d + 1) * (d + 1); k++) {
      double size = k < d * (d + 1) ? viscousForce(part) : flowRate(part);
      worst = Math.max(worst, ratio(Math.abs(sums[part * stride + MOMENTS + k]), size));
    }
    return worst;
  }

  /** The relative error in mass alone, on the worst part. */
  double massImbalance() {
    double worst = 0;
    for (int part = 0; part < parts.count(); part++) {
      for (int k = d * (d + 1); k < (d + 1) * (d + 1) && speeds[part] > 0; k++) {
        worst = Math.max(worst, Math.abs(sums[part * stride + MOMENTS + k]) / flowRate(part));
      }
    }
    return worst;
  }

  private double flowRate(int part) {
    return speeds[part] * parts.volume(part) / parts.length(part);
  }

  /** The round-off in the pressure's forces, over {@code F}. No smaller error can be had. */
  double roundOff(int part) {
    double pressureForce =
        Math.max(
            sums[part * stride + BOUNDARY_FORCE],
            sums[part * stride + PRESSURE] / parts.length(part));
    return ratio(Math.ulp(1.0) * pressureForce, viscousForce(part));
  }

  /** {@code F}. A rigid motion dissipates nothing, and gets what shearing it would take. */
  private double viscousForce(int part) {
    double length = parts.length(part);
    double shearing = -greatest[2 * part + 1] * speeds[part] * parts.volume(part) / length / length;
    return speeds[part] == 0
        ? 0
        : Math.max(shearing, dissipation(part) / Math.sqrt(greatest[2 * part]));
  }

  /** A quotient for which no error is none, whatever the size. */
  public static double ratio(double error, double size) {
    return error == 0 ? 0 : error / size;
  }
}
