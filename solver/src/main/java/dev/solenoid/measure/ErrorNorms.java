package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PointSet;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The L2 errors of a solution. */
public final class ErrorNorms {
  private static final int VELOCITY = 0;
  private static final int GRADIENT = 1;
  private static final int STRESS = 2;
  private static final int PRESSURE = 3;
  private static final int VORTICITY = 4;
  private static final String[] NAMES = {"velocity", "gradient", "stress", "pressure", "vorticity"};

  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Fields fields;
  private final ExactSolution exact;
  private final PointSet<CellPoint> rule;
  private final CellValues computed;
  private final double[] gradient = new double[9];
  private final double[] squares = new double[NAMES.length];

  private ErrorNorms(Solution solution, ExactSolution exact) {
    discretisation = solution.discretisation();
    mesh = discretisation.mesh();
    fields = solution.fields();
    this.exact = exact;
    int degree = discretisation.layout().dataDegree();
    rule = CellPoint.ruleWithCoefficients(discretisation.spaces(), shape -> degree);
    computed = new CellValues(discretisation, fields);
  }

  /** The norms by name. Those that need the exact gradient are left out without it. Collective. */
  public static Map<String, Double> of(Solution solution, ExactSolution exact) {
    return new ErrorNorms(solution, exact).integrate();
  }

  private Map<String, Double> integrate() {
    double[] shifts = pressureShifts();
    mesh.communicator()
        .together(
            () -> {
              for (int cell = 0; cell < mesh.cellCount(); cell++) {
                computed.moveTo(cell);
                List<CellPoint> points = computed.points(rule);
                for (int q = 0; q < points.size(); q++) {
                  addPoint(cell, q, points.get(q), shifts[mesh.component(cell)]);
                }
              }
            });
    mesh.communicator().allReduce(squares, squares.length, Reduction.SUM);
    Map<String, Double> norms = new LinkedHashMap<>();
    for (int kind = 0; kind < NAMES.length; kind++) {
      boolean known = kind == VELOCITY || kind == PRESSURE || !exact.gradient().isEmpty();
      if (known && (kind != VORTICITY || fields.vorticity().components() > 0)) {
        norms.put(NAMES[kind], Math.sqrt(squares[kind]));
      }
    }
    return norms;
  }

  /** The mean of the exact pressure in each enclosed component, and zero in the others. */
  private double[] pressureShifts() {
    int components = mesh.componentCount();
    double[] sums = new double[2 * components];
    mesh.communicator()
        .together(
            () -> {
              for (int cell = 0; cell < mesh.cellCount(); cell++) {
                int component = mesh.component(cell);
                if (discretisation.spaces().isEnclosed(component)) {
                  computed.moveTo(cell);
                  for (CellPoint at : computed.points(rule)) {
                    sums[components + component] += computed.weight(at);
                    sums[component] +=
                        computed.weight(at) * exact.pressure().at(computed.place(at));
                  }
                }
              }
            });
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    for (int component = 0; component < components; component++) {
      sums[component] /=
          discretisation.spaces().isEnclosed(component) ? sums[components + component] : 1;
    }
    return sums;
  }

  private void addPoint(int cell, int q, CellPoint at, double pressureShift) {
    int d = mesh.dimension();
    double[] point = computed.place(at).clone();
    double pressure = exact.pressure().at(point) - pressureShift;
    add(PRESSURE, at, computed.pressure(at) - pressure);
    double[] velocity = computed.velocity(at);
    for (int x = 0; x < d; x++) {
      add(VELOCITY, at, velocity[x] - exact.velocity().get(x).at(point));
    }
    int entries = exact.gradient().size();
    for (int k = 0; k < entries; k++) {
      gradient[k] = exact.gradient().get(k).at(point);
    }
    double[] slopes = entries == 0 ? gradient : computed.gradient(at);
    double relative = discretisation.physics().samples().within(cell, q);
    boolean symmetric = discretisation.method().scheme().isSymmetric();
    for (int k = 0; k < entries; k++) {
      double stress = symmetric ? (gradient[k] + gradient[k % d * d + k / d]) / 2 : gradient[k];
      add(GRADIENT, at, slopes[k] - gradient[k]);
      add(STRESS, at, fields.stress().value(cell, k, at.phi()) - relative * stress);
    }
    for (int x = 0; x < fields.vorticity().components(); x++) {
      double curl =
          gradient[(x + 2) % 3 * 3 + (x + 1) % 3] - gradient[(x + 1) % 3 * 3 + (x + 2) % 3];
      add(VORTICITY, at, fields.vorticity().value(cell, x, at.phi()) - curl);
    }
  }

  private void add(int kind, CellPoint at, double error) {
    squares[kind] += computed.weight(at) * error * error;
  }
}
