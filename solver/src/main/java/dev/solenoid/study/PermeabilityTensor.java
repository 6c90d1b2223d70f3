package dev.solenoid.study;

import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Table;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * What a periodic cell is at the next scale: its mean velocity is {@code K f / mu} under a force
 * {@code f}.
 *
 * @param rows those of {@code K}, as measured, so symmetric to the solver's error
 * @param principalValues the eigenvalues of its symmetric part, from the largest
 * @param principalDirections a unit vector for each, whose largest entry is positive
 * @param porosity the mesh's share of the cell
 */
record PermeabilityTensor(
    double[][] rows, double[] principalValues, double[][] principalDirections, double porosity) {
  static PermeabilityTensor of(double[][] rows, double porosity) {
    int d = rows.length;
    double largest =
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
    // The eigensolver's thresholds are for entries near one.
    double unit = largest > 0 && Double.isFinite(largest) ? largest : 0;
    DMatrixRMaj symmetric = new DMatrixRMaj(d, d);
    for (int k = 0; k < d * d && unit > 0; k++) {
      symmetric.set(k, (rows[k / d][k % d] + rows[k % d][k / d]) / (2 * unit));
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(d, true, true);
    eigen.decompose(symmetric);
    List<Integer> order =
        IntStream.range(0, d)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
            .toList();
    return new PermeabilityTensor(
        rows,
        order.stream().mapToDouble(i -> unit * Math.max(0, eigen.getEigenvalue(i).real)).toArray(),
        order.stream()
            .map(i -> upright(Objects.requireNonNull(eigen.getEigenVector(i)).data, d))
            .toArray(double[][]::new),
        porosity);
  }

  void addTo(Figures figures) {
    int d = rows.length;
    List<String> numbers = IntStream.rangeClosed(1, d).mapToObj(Integer::toString).toList();
    double[][] values =
        Arrays.stream(principalValues)
            .mapToObj(value -> new double[] {value})
            .toArray(double[][]::new);
    figures
        .group("permeability")
        .add(
            Figure.list("tensor", Figure.Shape.MATRIX, rows, List.of("x", "y", "z"))
                .in(Table.PERMEABILITY, "permeability"))
        .add(
            Figure.list("principal_directions", Figure.Shape.VECTORS, principalDirections, numbers)
                .in(Table.PRINCIPAL, "direction"))
        .add(
            Figure.list("principal_values", Figure.Shape.NUMBERS, values, numbers)
                .in(Table.PRINCIPAL, "permeability"))
        .add(Figure.of("porosity", porosity).in(Table.DOMAIN, "porosity"));
    figures.remark(
        Table.PERMEABILITY,
        "A column is the flow under a force along one axis. The velocity is averaged over the whole cell, solid included. The flow below is that under a unit force along the first periodic direction.");
  }

  private static double[] upright(double[] vector, int d) {
    double peak =
        Arrays.stream(vector, 0, d).reduce(0, (a, b) -> Math.abs(b) > Math.abs(a) ? b : a);
    return Arrays.stream(vector, 0, d).map(x -> x * Math.signum(peak) + 0.0).toArray();
  }
}
