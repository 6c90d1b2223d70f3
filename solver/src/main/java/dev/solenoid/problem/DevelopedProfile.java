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
 * The flow in an endless duct with an inlet's cross-section: the solution of {@code rho dw/dt -
 * div(mu grad w) = G} on the inlet, with the {@code G} that gives a flow rate. On a circle that is
 * Poiseuille's or Womersley's profile. It vanishes where the rim meets a no-slip boundary. The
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
  private final int[] facets;
  private final double area;
  private final List<Piece> pieces = new ArrayList<>();

  /**
   * One facet's share.
   *
   * @param viscous its system for a steady flow and a unit of {@code G}
   * @param moments takes a profile's coefficients to the facet's unknowns
   * @param outflow what a unit of the first of those lets out
   */
  private record Piece(CellSystem viscous, Dense mass, Dense moments, double outflow) {}

  /** Collective. */
  DevelopedProfile(
      StokesProblem problem, ReferenceElement reference, Boundary inlet, EntityNames names) {
    this.problem = problem;
    this.reference = reference;
    mesh = problem.mesh();
    d = mesh.dimension();
    int degree = degree(reference.layout());
    basis = Bernstein.all(d, degree);
    rule = Quadrature.of(d - 1, 2 * (degree + mesh.curvature().shape().degree() - 1));
    geometry = new CellGeometry(d);
    facets = inlet.facets();
    double[] sums = normalAndArea(inlet);
    area = sums[3];
    double[] axis = Arrays.copyOf(sums, 3);
    double shadow = Vectors.normalize(axis);
    if (!(shadow > FLATNESS * area)) {
      throw new InputException(
          refusal(inlet, inlet.condition().flowRate().at(0, 0, 0), axis, shadow, area));
    }
    for (int facet : facets) {
      pieces.add(piece(facet, names, axis, PLUG / Math.pow(area, 2.0 / (d - 1))));
    }
  }

  /** From degree 3 on, even a single triangle has an unknown. */
  static int degree(Layout layout) {
    return Math.max(3, layout.order());
  }

  /** The coefficients of the steady profile, facet after facet. Collective. */
  double[] steady(double flowRate) {
    double[] unit = solve(pieces.stream().map(Piece::viscous).toList());
    return withRate(flowRate, new double[unit.length], unit);
  }

  /**
   * Those at the end of a step in time, where {@code dw/dt = weight w + past}. Collective.
   *
   * @param guess a profile near the result, whose mean shear rate gives a law's viscosity
   */
  double[] after(double flowRate, double density, double weight, double[] past, double[] guess) {
    int size = basis.size();
    ShearLaw law = problem.nonlinearity().law();
    double rate = law == null ? 0 : shearRate(guess);
    List<CellSystem> driven = new ArrayList<>();
    List<CellSystem> coasting = new ArrayList<>();
    mesh.communicator()
        .together(
            () -> {
              for (int i = 0; i < facets.length; i++) {
                Piece piece = pieces.get(i);
                int cell = mesh.facetCell(facets[i], 0);
                Dense matrix = Dense.zeros(size, size);
                matrix.add(
                    law == null ? 1 : law.viscosity(cell, rate) / problem.viscosity()[cell],
                    piece.viscous().matrix());
                matrix.add(density * weight, piece.mass());
                double[] load = product(piece.mass(), past, i);
                Arrays.setAll(load, k -> -density * load[k]);
                driven.add(
                    new CellSystem(
                        piece.viscous().unknowns(),
                        piece.viscous().sides(),
                        matrix,
                        piece.viscous().load()));
                coasting.add(
                    new CellSystem(
                        piece.viscous().unknowns(), piece.viscous().sides(), matrix, load));
              }
            });
    return withRate(flowRate, solve(coasting), solve(driven));
  }

  /** The given values on one of the inlet's local facets. */
  double[] block(double[] profile, int index) {
    return product(pieces.get(index).moments(), profile, index);
  }

  private double[] product(Dense matrix, double[] profile, int index) {
    double[] own = Arrays.copyOfRange(profile, index * basis.size(), (index + 1) * basis.size());
    return IntStream.range(0, matrix.rows()).mapToDouble(row -> matrix.dotRow(row, own)).toArray();
  }

  private double[] solve(List<CellSystem> systems) {
    return DirectSolve.of(mesh.communicator(), systems).values().stream()
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private double[] withRate(double flowRate, double[] coasting, double[] unit) {
    double drive = (-flowRate - outflow(coasting)) / outflow(unit);
    return IntStream.range(0, unit.length)
        .mapToDouble(k -> coasting[k] + drive * unit[k])
        .toArray();
  }

  private double outflow(double[] profile) {
    return mesh.communicator()
        .sum(
            IntStream.range(0, facets.length)
                .mapToDouble(i -> pieces.get(i).outflow() * block(profile, i)[0])
                .sum());
  }

  private double shearRate(double[] profile) {
    double squares = 0;
    for (int i = 0; i < facets.length; i++) {
      double[] stress = product(pieces.get(i).viscous().matrix(), profile, i);
      for (int k = 0; k < stress.length; k++) {
        squares +=
            stress[k]
                * profile[i * stress.length + k]
                / problem.viscosity()[mesh.facetCell(facets[i], 0)];
      }
    }
    return Math.sqrt(Math.max(0, mesh.communicator().sum(squares)) / area);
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

  private Piece piece(int facet, EntityNames names, double[] axis, double plug) {
    int side = moveTo(facet);
    int cell = mesh.facetCell(facet, 0);
    int size = basis.size();
    Dense matrix = Dense.zeros(size, size);
    double[] load = new double[size];
    Dense mass = Dense.zeros(size, size);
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
              Vectors.dot(gradients.get(i), gradients.get(j)) + plug * values[i] * values[j];
          matrix.add(i, j, weight * viscosity * entry);
          mass.add(i, j, weight * values[i] * values[j]);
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
    return new Piece(
        new CellSystem(unknowns, sides, matrix, load),
        mass,
        moments(axis, side),
        geometry.outward(side) * geometry.facet(side).measure());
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

  /** A column for each basis function: the unknowns of that speed along an axis. */
  private Dense moments(double[] axis, int side) {
    Layout layout = reference.layout();
    Dense moments = Dense.zeros(layout.blockSize(), basis.size());
    for (int q = 0; q < rule.size(); q++) {
      double[] lambda = ReferenceElement.barycentric(rule.points()[q]);
      double[] psi = reference.facetBasis().values(rule.points()[q]);
      point.moveTo(geometry, side, rule.points()[q]);
      for (int i = 0; i < basis.size(); i++) {
        double value = rule.weights()[q] * basis.get(i).value(lambda);
        for (int a = 0; a < d; a++) {
          double weight = value * Vectors.dot(axis, point.axis(a));
          for (int r = 0; r < (a == 0 ? layout.normalModes() : layout.tangentModes()); r++) {
            moments.add(a == 0 ? r : layout.tangential(a - 1, r), i, weight * psi[r]);
          }
        }
      }
    }
    return moments;
  }
}
