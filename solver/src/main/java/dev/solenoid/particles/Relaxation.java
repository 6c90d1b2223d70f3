package dev.solenoid.particles;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Vectors;
import java.util.Arrays;

/**
 * A bead under Stokes drag and buoyancy: {@code dv/dt = (w - v) / tau}, with {@code tau = rho_b d^2
 * / (18 mu)} and {@code w = u + (1 - rho / rho_b) tau g}. Here {@code d} and {@code rho_b} are its
 * diameter and density, and {@code u}, {@code mu} and {@code rho} the fluid's velocity, viscosity
 * and density.
 *
 * <p>A step takes {@code w} as the polynomial through five Lobatto points, which it finds by
 * iteration, and integrates the relaxation exactly. So it may be far longer than {@code tau}. With
 * {@code A} the map from a velocity to the rate of the reference coordinates,
 *
 * <pre>r(t) = r(0) + int (A v - A(0) (v - w)) dt - tau A(0) (v(t) - v(0))</pre>
 */
final class Relaxation implements Motion {
  private static final double[] NODES = {
    0, (1 - Math.sqrt(3.0 / 7)) / 2, 0.5, (1 + Math.sqrt(3.0 / 7)) / 2, 1
  };
  private static final int COUNT = NODES.length;

  /** Row j has the coefficients of the polynomial that is 1 at node j and 0 at the others. */
  private static final double[][] LAGRANGE = lagrange();

  /** Over the cell's size. */
  private static final double TOLERANCE = 1e-7;

  /** The error of a step is about this times the top coefficient of its integrand. */
  private static final double OF_THE_TOP = 1e-4;

  private static final int MOST_SWEEPS = 12;
  private static final int MOST_HALVINGS = 200;

  private final CellFlow flow;
  private final Release.Bead bead;
  private final double[] viscosity;

  /** Gravity less buoyancy, for each unit of the bead's mass. */
  private final double[] weight = new double[3];

  // At the nodes: the place, w, the rows of A, and the integrand.
  private final double[][] places = new double[COUNT][3];
  private final double[][] targets = new double[COUNT][3];
  private final double[][][] maps = new double[COUNT][3][3];
  private final double[][] rates = new double[COUNT][3];

  /**
   * For each node and then for any point, the weights of the nodes in the integral, and in the
   * change of {@code v}.
   */
  private final double[][] plain = new double[COUNT + 1][COUNT];

  private final double[][] relaxed = new double[COUNT + 1][COUNT];

  private final double[] first = new double[3];
  private final double[] change = new double[3];
  private final double[] vector = new double[3];
  private final double[] straight = new double[3];
  private int cell;
  private double tau;
  private double length;

  Relaxation(CellFlow flow, Release.Bead bead, double[] viscosity, double density) {
    this.flow = flow;
    this.bead = bead;
    this.viscosity = viscosity;
    for (int x = 0; x < bead.gravity().length; x++) {
      weight[x] = (1 - density / bead.density()) * bead.gravity()[x];
    }
  }

  private static double[][] lagrange() {
    double[][] rows = new double[COUNT][COUNT];
    for (int j = 0; j < COUNT; j++) {
      rows[j][0] = 1;
      for (int other = 0; other < COUNT; other++) {
        for (int k = COUNT - 1; k >= 0 && other != j; k--) {
          rows[j][k] =
              ((k > 0 ? rows[j][k - 1] : 0) - NODES[other] * rows[j][k])
                  / (NODES[j] - NODES[other]);
        }
      }
    }
    return rows;
  }

  private double relaxationTime(double mu) {
    return bead.density() * bead.diameter() * bead.diameter() / (18 * mu);
  }

  /** In still fluid of a viscosity. */
  double settlingSpeed(double mu) {
    return relaxationTime(mu) * Math.sqrt(Vectors.dot(weight, weight));
  }

  /** It starts with the fluid's velocity. */
  @Override
  public void release(Particle particle) {
    start(particle);
    Arrays.setAll(particle.velocity, x -> targets[0][x] - tau * weight[x]);
  }

  private void start(Particle particle) {
    cell = particle.cell;
    tau = relaxationTime(viscosity[cell]);
    System.arraycopy(particle.reference, 0, places[0], 0, 3);
    System.arraycopy(particle.velocity, 0, first, 0, 3);
    look(0);
  }

  /** Finds {@code w} and {@code A} at a node. */
  private void look(int node) {
    CellGeometry geometry = flow.geometry(cell);
    flow.evaluate(cell, places[node], vector);
    for (int x = 0; x < 3; x++) {
      straight[x] = 0;
      for (int a = 0; a < flow.d; a++) {
        straight[x] += geometry.edge(a)[x] * vector[a];
      }
    }
    MapPoint map = geometry.isCurved() ? flow.map(cell, places[node]) : null;
    double stretch = map == null ? 1 : map.determinant();
    double[] velocity = map == null ? straight : map.mapTangent(straight, vector);
    for (int x = 0; x < 3; x++) {
      targets[node][x] = velocity[x] / stretch + tau * weight[x];
    }
    for (int a = 0; a < flow.d; a++) {
      double[] row =
          map == null
              ? geometry.barycentricGradient(a + 1)
              : map.mapNormal(geometry.barycentricGradient(a + 1), vector);
      for (int x = 0; x < 3; x++) {
        maps[node][a][x] = row[x] / stretch;
      }
    }
  }

  @Override
  public void plan(Particle particle, double timeLeft) {
    start(particle);
    for (int a = 0; a < 3; a++) {
      rates[0][a] = Vectors.dot(maps[0][a], targets[0]);
      vector[a] = Vectors.dot(maps[0][a], first);
    }
    double coasting = flow.timeToLeave(places[0], vector);
    double settled = flow.timeToLeave(places[0], rates[0]);
    length =
        Math.min(
            timeLeft,
            Math.min(
                coasting < tau ? coasting : Double.POSITIVE_INFINITY,
                settled + Math.sqrt(2 * tau * settled)));
    for (int halvings = 0; !converge() && halvings < MOST_HALVINGS; halvings++) {
      length /= 2;
    }
  }

  /** Returns whether the step is short enough. */
  private boolean converge() {
    for (int node = 1; node < COUNT; node++) {
      findWeights(NODES[node], node);
      System.arraycopy(targets[0], 0, targets[node], 0, 3);
      System.arraycopy(rates[0], 0, rates[node], 0, 3);
    }
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      double moved = 0;
      for (int node = 1; node < COUNT; node++) {
        integrate(node, vector);
        for (int a = 0; a < 3; a++) {
          moved = Math.max(moved, Math.abs(vector[a] - places[node][a]));
          places[node][a] = vector[a];
        }
        look(node);
        findChange(node);
        for (int a = 0; a < 3; a++) {
          rates[node][a] = Vectors.dot(maps[node][a], targets[node]);
          for (int x = 0; x < 3; x++) {
            rates[node][a] +=
                (maps[node][a][x] - maps[0][a][x]) * (first[x] + change[x] - targets[node][x]);
          }
        }
      }
      if (sweep > 0 && !(moved > TOLERANCE && moved < 1)) {
        return moved <= TOLERANCE && OF_THE_TOP * length * top() <= TOLERANCE;
      }
    }
    return false;
  }

  private double top() {
    double greatest = 0;
    for (int a = 0; a < 3; a++) {
      double sum = 0;
      for (int j = 0; j < COUNT; j++) {
        sum += LAGRANGE[j][COUNT - 1] * rates[j][a];
      }
      greatest = Math.max(greatest, Math.abs(sum));
    }
    return greatest;
  }

  /**
   * With {@code z = t / tau}, the power {@code s^k} relaxes to {@code s^k I_k}: {@code I_0 = 1 -
   * exp(-z)}, and {@code I_k = 1 - k I_(k-1) / z}.
   */
  private void findWeights(double share, int row) {
    double z = share * length / tau;
    Arrays.fill(plain[row], 0);
    Arrays.fill(relaxed[row], 0);
    double power = 1;
    double reached = -Math.expm1(-z);
    for (int k = 0; k < COUNT; k++, power *= share) {
      reached = k == 0 ? reached : z > 1 ? 1 - k * reached / z : series(k, z);
      for (int j = 0; j < COUNT; j++) {
        plain[row][j] += LAGRANGE[j][k] * power * share / (k + 1);
        relaxed[row][j] += LAGRANGE[j][k] * power * reached;
      }
    }
  }

  /** The recurrence would cancel for a small {@code z}. */
  private static double series(int k, double z) {
    double sum = 0;
    double term = z / (k + 1);
    for (int n = k + 2; Math.abs(term) > Math.ulp(sum); n++) {
      sum += term;
      term *= -z / n;
    }
    return sum;
  }

  private void findChange(int row) {
    for (int x = 0; x < 3; x++) {
      change[x] = 0;
      for (int j = 0; j < COUNT; j++) {
        change[x] += relaxed[row][j] * (targets[j][x] - first[x]);
      }
    }
  }

  private void integrate(int row, double[] reference) {
    findChange(row);
    for (int a = 0; a < 3; a++) {
      double sum = 0;
      for (int j = 0; j < COUNT; j++) {
        sum += plain[row][j] * rates[j][a];
      }
      reference[a] = places[0][a] + length * sum - tau * Vectors.dot(maps[0][a], change);
    }
  }

  @Override
  public void place(double share, double[] reference) {
    findWeights(share, COUNT);
    integrate(COUNT, reference);
  }

  @Override
  public double time(double share) {
    return share * length;
  }

  @Override
  public void arrive(Particle particle, double share) {
    findWeights(share, COUNT);
    findChange(COUNT);
    for (int x = 0; x < 3; x++) {
      particle.velocity[x] = first[x] + change[x];
    }
  }
}
