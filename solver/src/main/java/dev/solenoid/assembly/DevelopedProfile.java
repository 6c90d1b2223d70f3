package dev.solenoid.assembly;

import dev.solenoid.direct.CellSystem;
import dev.solenoid.direct.DirectSolve;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.InputException;
import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The flow in an endless duct with an inlet's cross-section: the solution of {@code -div(mu grad w)
 * = 1} on the inlet, scaled to a flow rate. It vanishes where the rim meets a no-slip boundary.
 */
final class DevelopedProfile {
  /** One less the mean cosine between the facets' normals: about a twentieth of a degree. */
  private static final double FLATNESS = 5e-7;

  /** A mass term this small decides only the case of slip all round, for a plug flow. */
  private static final double PLUG = 1e-10;

  private final StokesProblem problem;
  private final DistributedMesh mesh;
  private final ReferenceElement reference;
  private final int d;
  private final List<Bernstein> basis;
  private final Quadrature rule;
  private final CellGeometry geometry;

  DevelopedProfile(StokesProblem problem, ReferenceElement reference) {
    this.problem = problem;
    this.reference = reference;
    mesh = problem.mesh();
    d = mesh.dimension();
    // From degree 3 on, even a single triangle has an unknown.
    int degree = Math.max(3, reference.layout().order());
    basis = Bernstein.all(d, degree);
    rule = Quadrature.of(d - 1, 2 * degree);
    geometry = new CellGeometry(d);
  }

  /** A block of given values for each of the inlet's local facets. Collective. */
  List<double[]> blocks(Boundary inlet, double flowRate, IntPredicate noSlip) {
    double area = requireFlat(inlet);
    EntityNames names = new EntityNames(mesh, noSlip);
    List<CellSystem> systems = new ArrayList<>();
    for (int facet : inlet.facets()) {
      systems.add(system(facet, names, PLUG / Math.pow(area, 2.0 / (d - 1))));
    }
    List<double[]> solved = DirectSolve.of(mesh.communicator(), systems).values();
    List<double[]> blocks = solved.stream().map(this::moments).toList();
    double flux = 0;
    for (int i = 0; i < blocks.size(); i++) {
      flux += geometry.facet(moveTo(inlet.facets()[i])).measure() * blocks.get(i)[0];
    }
    double scale = flowRate / mesh.communicator().sum(flux);
    for (int i = 0; i < blocks.size(); i++) {
      double inward = -geometry.outward(moveTo(inlet.facets()[i]));
      double[] block = blocks.get(i);
      Arrays.setAll(block, r -> inward * scale * block[r]);
    }
    return blocks;
  }

  private int moveTo(int facet) {
    return MeshGeometry.placeAtFacet(mesh, facet, geometry);
  }

  /** Returns the area. */
  private double requireFlat(Boundary inlet) {
    double[] sums = new double[4];
    for (int facet : inlet.facets()) {
      int side = moveTo(facet);
      double measure = geometry.facet(side).measure();
      for (int x = 0; x < 3; x++) {
        sums[x] += measure * geometry.outward(side) * geometry.facet(side).normal()[x];
      }
      sums[3] += measure;
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    if (!(Math.sqrt(Vectors.dot(sums, sums)) > (1 - FLATNESS) * sums[3])) {
      throw new InputException(
          "boundary."
              + inlet.name()
              + " has type \"inflow\", which needs a flat inlet, but "
              + (sums[3] == 0 ? "it has no facets." : "its facets face different ways.")
              + " Split it into flat parts, or use type \"velocity\".");
    }
    return sums[3];
  }

  private CellSystem system(int facet, EntityNames names, double mass) {
    int side = moveTo(facet);
    int cell = mesh.facetCell(facet, 0);
    int size = basis.size();
    Dense matrix = Dense.zeros(size, size);
    double[] load = new double[size];
    for (int q = 0; q < rule.size(); q++) {
      double[] lambda = ReferenceElement.barycentric(rule.points()[q]);
      double weight = rule.weights()[q] * geometry.facet(side).measure();
      double[] values = basis.stream().mapToDouble(b -> b.value(lambda)).toArray();
      List<double[]> gradients = basis.stream().map(b -> gradient(b.slopes(lambda), side)).toList();
      for (int i = 0; i < size; i++) {
        load[i] += weight * values[i];
        for (int j = 0; j < size; j++) {
          double entry =
              Vectors.dot(gradients.get(i), gradients.get(j)) + mass * values[i] * values[j];
          matrix.add(i, j, weight * problem.viscosity()[cell] * entry);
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

  /** A support on the facet, as one on the cell. */
  private static int inCell(int support, int side) {
    return (support & ((1 << side) - 1)) | ((support >> side) << (side + 1));
  }

  /** The gradient within the facet, in its tangents. */
  private double[] gradient(double[] slopes, int side) {
    double[] gradient = new double[3];
    for (int a = 0; a < d - 1; a++) {
      double[] hat = geometry.barycentricGradient(a + 1 < side ? a + 1 : a + 2);
      for (int t = 0; t < d - 1; t++) {
        gradient[t] += slopes[a] * Vectors.dot(hat, geometry.facet(side).tangent(t));
      }
    }
    return gradient;
  }

  private double[] moments(double[] coefficients) {
    double[] block = new double[reference.layout().blockSize()];
    for (int q = 0; q < rule.size(); q++) {
      double[] lambda = ReferenceElement.barycentric(rule.points()[q]);
      double[] psi = reference.facetBasis().values(rule.points()[q]);
      double value = 0;
      for (int i = 0; i < coefficients.length; i++) {
        value += coefficients[i] * basis.get(i).value(lambda);
      }
      for (int r = 0; r < psi.length; r++) {
        block[r] += rule.weights()[q] * value * psi[r];
      }
    }
    return block;
  }
}
