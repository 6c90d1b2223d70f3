package dev.solenoid.problem;

import dev.solenoid.direct.CellSystem;
import dev.solenoid.direct.DirectSolve;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The flow in an endless duct with an inlet's cross-section: the solution of {@code -div(mu grad w)
 * = 1} on the inlet, scaled to a flow rate. It vanishes where the rim meets a no-slip boundary. The
 * velocity runs along the mean normal, so facets that lean a little do not disturb it.
 */
final class DevelopedProfile {
  /** The least mean cosine between a facet's normal and the inlet's axis. */
  private static final double FLATNESS = Math.cos(Math.toRadians(3));

  /** An inlet whose shadow along its axis is a smaller share of its area faces no one way. */
  private static final double LEAST_SHADOW = 0.3;

  /** A mass term this small decides only the case of slip all round, for a plug flow. */
  private static final double PLUG = 1e-10;

  private final StokesProblem problem;
  private final DistributedMesh mesh;
  private final ReferenceElement reference;
  private final int d;
  private final List<Bernstein> basis;
  private final Quadrature rule;
  private final CellGeometry geometry;
  private final FacetPoint point = new FacetPoint();

  DevelopedProfile(StokesProblem problem, ReferenceElement reference) {
    this.problem = problem;
    this.reference = reference;
    mesh = problem.mesh();
    d = mesh.dimension();
    // From degree 3 on, even a single triangle has an unknown.
    int degree = Math.max(3, reference.layout().order());
    basis = Bernstein.all(d, degree);
    rule = Quadrature.of(d - 1, 2 * (degree + mesh.curvature().shape().degree() - 1));
    geometry = new CellGeometry(d);
  }

  /** A block of given values for each of the inlet's local facets. Collective. */
  List<double[]> blocks(Boundary inlet, EntityNames names) {
    double flowRate = inlet.condition().flowRate();
    double[] sums = normalAndArea(inlet);
    double area = sums[3];
    double[] axis = Arrays.copyOf(sums, 3);
    double shadow = Vectors.normalize(axis);
    if (!(shadow > FLATNESS * area)) {
      throw new InputException(refusal(inlet, flowRate, axis, shadow, area));
    }

    List<CellSystem> systems = new ArrayList<>();
    for (int facet : inlet.facets()) {
      systems.add(system(facet, names, PLUG / Math.pow(area, 2.0 / (d - 1))));
    }
    List<double[]> solved = DirectSolve.of(mesh.communicator(), systems).values();
    List<double[]> blocks = new ArrayList<>();
    double flux = 0;
    for (int i = 0; i < solved.size(); i++) {
      int side = moveTo(inlet.facets()[i]);
      blocks.add(moments(solved.get(i), axis, side));
      flux += geometry.outward(side) * geometry.facet(side).measure() * blocks.get(i)[0];
    }
    double scale = -flowRate / mesh.communicator().sum(flux);
    blocks.forEach(block -> Arrays.setAll(block, k -> scale * block[k]));
    return blocks;
  }

  private int moveTo(int facet) {
    return MeshGeometry.placeAtFacet(mesh, facet, geometry);
  }

  /** Moves to a point of the rule, and returns its share of the true area. */
  private double weigh(int side, int q) {
    return rule.weights()[q]
        * geometry.facet(side).measure()
        * point.moveTo(geometry, side, rule.points()[q]).stretch();
  }

  /** The integral of the outward normal, and then the area. */
  private double[] normalAndArea(Boundary inlet) {
    double[] sums = new double[4];
    for (int facet : inlet.facets()) {
      int side = moveTo(facet);
      for (int q = 0; q < rule.size(); q++) {
        double area = weigh(side, q);
        for (int x = 0; x < 3; x++) {
          sums[x] += area * point.normal()[x];
        }
        sums[3] += area;
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    return sums;
  }

  private String refusal(
      Boundary inlet, double flowRate, double[] axis, double shadow, double area) {
    String value = "a value in x, y and z that points into the fluid";
    if (shadow > LEAST_SHADOW * area) {
      // A uniform velocity passes through any surface as it does through its shadow.
      value =
          Arrays.stream(axis, 0, d)
              .mapToObj(x -> Wording.number(Math.abs(x) < 1e-9 ? 0 : -x * flowRate / shadow))
              .collect(Collectors.joining(", ", "value = [", "], which has the same flow rate"));
    }
    return ("boundary.%s has type \"inflow\", which needs a flat inlet, but its facets face different ways."
            + " Replace its type and flow_rate by type = \"velocity\" and %s."
            + " Or, if it consists of flat parts, make each an \"inflow\" of its own, picked by \"where\".")
        .formatted(inlet.name(), value);
  }

  private CellSystem system(int facet, EntityNames names, double mass) {
    int side = moveTo(facet);
    int cell = mesh.facetCell(facet, 0);
    int size = basis.size();
    Dense matrix = Dense.zeros(size, size);
    double[] load = new double[size];
    for (int q = 0; q < rule.size(); q++) {
      double[] lambda = ReferenceElement.barycentric(rule.points()[q]);
      double weight = weigh(side, q);
      double viscosity = viscosity(cell, side, q);
      double[] values = basis.stream().mapToDouble(b -> b.value(lambda)).toArray();
      List<double[]> gradients = basis.stream().map(b -> gradient(b.slopes(lambda), side)).toList();
      for (int i = 0; i < size; i++) {
        load[i] += weight * values[i];
        for (int j = 0; j < size; j++) {
          double entry =
              Vectors.dot(gradients.get(i), gradients.get(j)) + mass * values[i] * values[j];
          matrix.add(i, j, weight * viscosity * entry);
        }
      }
    }
    long[] unknowns =
        basis.stream()
            .mapToLong(b -> names.name(cell, inCell(b.support(), side), b.ordinal()))
            .toArray();
    long[] sides =
        IntStream.range(0, d)
            .mapToLong(i -> names.global(cell, inCell(((1 << d) - 1) ^ (1 << i), side)))
            .toArray();
    return new CellSystem(unknowns, sides, matrix, load);
  }

  /** At a point of a cell's facet, where the user's function need not be positive. */
  private double viscosity(int cell, int side, int q) {
    double[] relative = problem.samples().within(cell);
    if (relative == null) {
      return problem.viscosity()[cell];
    }
    double[] modes = reference.basis().values(ReferenceElement.onFacet(side, rule.points()[q]));
    return problem.viscosity()[cell]
        * CellQuadrature.ofCoefficients(reference, mesh.curvature().shape())
            .continued(relative, modes);
  }

  /** A support on the facet, as one on the cell. */
  private static int inCell(int support, int side) {
    return (support & ((1 << side) - 1)) | ((support >> side) << (side + 1));
  }

  /** The gradient within the true facet, at the current point. */
  private double[] gradient(double[] slopes, int side) {
    double[] gradient = new double[3];
    for (int a = 0; a < d - 1; a++) {
      double[] hat = geometry.barycentricGradient(a + 1 < side ? a + 1 : a + 2);
      for (int t = 0; t < d - 1; t++) {
        double slope = slopes[a] * Vectors.dot(hat, geometry.facet(side).tangent(t));
        for (int x = 0; x < 3; x++) {
          gradient[x] += slope * point.dual(1 + t)[x];
        }
      }
    }
    return gradient;
  }

  /** The unknowns of a speed along an axis. */
  private double[] moments(double[] coefficients, double[] axis, int side) {
    Layout layout = reference.layout();
    double[] block = new double[layout.blockSize()];
    for (int q = 0; q < rule.size(); q++) {
      double[] lambda = ReferenceElement.barycentric(rule.points()[q]);
      double[] psi = reference.facetBasis().values(rule.points()[q]);
      double value = 0;
      for (int i = 0; i < coefficients.length; i++) {
        value += coefficients[i] * basis.get(i).value(lambda);
      }
      point.moveTo(geometry, side, rule.points()[q]);
      for (int a = 0; a < d; a++) {
        double weight = rule.weights()[q] * value * Vectors.dot(axis, point.axis(a));
        for (int r = 0; r < (a == 0 ? layout.normalModes() : layout.tangentModes()); r++) {
          block[a == 0 ? r : layout.tangential(a - 1, r)] += weight * psi[r];
        }
      }
    }
    return block;
  }
}
