package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.BoundaryData;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.stream.CellConstants;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The stream function of a 2D velocity, {@code u = (psi_y, -psi_x)}, with one degree more. A curved
 * cell has that of its straight cell, since its map keeps every flux.
 */
public final class PlanarStream {
  /** Paths may disagree by this times the solver's residual, as a share of the largest value. */
  private static final double SLACK = 1000;

  private static final double LEAST_ALLOWED = 1e-7;
  private static final double MOST_ALLOWED = 0.1;

  private static final Map<Integer, Dense> ANTIDERIVATIVES = new ConcurrentHashMap<>();

  private PlanarStream() {}

  /**
   * Integrates it from the lowest facet through which nothing flows. There is none if a hole has a
   * net flux. Collective.
   */
  public static Optional<CellField> of(
      Discretisation discretisation, CellField velocity, double residual) {
    DistributedMesh mesh = discretisation.mesh();
    int low = velocity.modes();
    SimplexBasis basis = new SimplexBasis(2, discretisation.layout().order() + 1);
    Dense antiderivative =
        ANTIDERIVATIVES.computeIfAbsent(
            discretisation.layout().order(), order -> antiderivative(basis, low, order));
    double[][] atMidpoints = new double[3][];
    for (int f = 0; f < 3; f++) {
      atMidpoints[f] = basis.values(ReferenceElement.onFacet(f, new double[] {0.5}));
    }
    CellField psi = CellField.zeros(mesh.cellCount(), 1, basis.size());
    double[] onFacets = new double[3 * mesh.cellCount()];
    double[] slopes = Storage.doubles(2L * low);
    double largest = 0;
    CellGeometry geometry = new CellGeometry(2);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      Dense u = velocity.on(cell);
      for (int a = 0; a < 2; a++) {
        double[] edge = geometry.edge(a);
        for (int i = 0; i < low; i++) {
          slopes[a * low + i] = edge[1] * u.get(0, i) - edge[0] * u.get(1, i);
          largest = Math.max(largest, Math.abs(slopes[a * low + i]));
        }
      }
      for (int i = 1; i < basis.size(); i++) {
        psi.on(cell).set(0, i, antiderivative.dotRow(i, slopes));
      }
      for (int f = 0; f < 3; f++) {
        onFacets[3 * cell + f] = psi.value(cell, 0, atMidpoints[f]);
      }
    }
    BoundaryData data = discretisation.load().boundary();
    CellConstants match =
        CellConstants.match(
            mesh, onFacets, f -> !discretisation.spaces().isOpen(f) && data.datum(f, 0) == 0);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      psi.on(cell).set(0, 0, match.constants()[cell]);
      largest = Math.max(largest, Math.abs(match.constants()[cell]));
    }
    double allowed =
        Math.min(MOST_ALLOWED, Math.max(LEAST_ALLOWED, SLACK * residual))
            * mesh.communicator().max(largest);
    return match.mismatch() <= allowed ? Optional.of(psi) : Optional.empty();
  }

  /** Takes the modes of the two reference derivatives to the function's, by least squares. */
  private static Dense antiderivative(SimplexBasis basis, int low, int order) {
    DMatrixRMaj matrix = new DMatrixRMaj(2 * low, basis.size());
    Dense derivative = Dense.packed(matrix.data, 0, matrix.numRows, matrix.numCols);
    Quadrature rule = Quadrature.of(2, 2 * order);
    for (int q = 0; q < rule.size(); q++) {
      double[][] phi = basis.valuesAndDerivatives(rule.points()[q]);
      for (int a = 0; a < 2; a++) {
        ReferenceElement.addOuterProduct(
            rule.weights()[q], phi[0], phi[1 + a], derivative.rowRange(a * low, low));
      }
    }
    DMatrixRMaj inverse = new DMatrixRMaj(basis.size(), 2 * low);
    CommonOps_DDRM.pinv(matrix, inverse);
    return Dense.packed(inverse.data, 0, inverse.numRows, inverse.numCols);
  }
}
