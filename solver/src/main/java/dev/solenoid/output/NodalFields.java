package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.output.DataArray.NumberType;
import dev.solenoid.output.DataArray.Section;
import dev.solenoid.output.DataArray.Source;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.stokes.CellField;
import dev.solenoid.stokes.Fields;
import dev.solenoid.stokes.Solution;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** This rank's solution at the nodes of Lagrange cells, which share no nodes. */
final class NodalFields {
  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final int dimension;
  private final int nodes;
  private final BitSet mirrored = new BitSet();

  /** By orientation and node: the corners' weights, and the values of the cell basis. */
  private final double[][][] weights;

  private final double[][][] basis;

  @FunctionalInterface
  private interface Value {
    double at(int cell, int component, double[] basisValues);
  }

  private NodalFields(Discretisation discretisation) {
    this.discretisation = discretisation;
    mesh = discretisation.mesh();
    dimension = mesh.dimension();
    int order = discretisation.method().order();
    List<int[]> lattice = LagrangeNodes.of(dimension, order);
    nodes = lattice.size();
    weights = new double[2][nodes][];
    basis = new double[2][nodes][];
    SimplexBasis polynomials = new SimplexBasis(dimension, order + 1);
    for (int side = 0; side < 2; side++) {
      for (int node = 0; node < nodes; node++) {
        int[] place = lattice.get(node);
        double[] weight = Arrays.stream(place).mapToDouble(i -> (double) i / order).toArray();
        // Swapping two corners turns a mirrored cell the right way round.
        weight[1] = (double) place[1 + side] / order;
        weight[2] = (double) place[2 - side] / order;
        weights[side][node] = weight;
        basis[side][node] = polynomials.values(Arrays.copyOfRange(weight, 1, dimension + 1));
      }
    }
    CellGeometry geometry = new CellGeometry(dimension);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      mirrored.set(cell, geometry.determinant() < 0);
    }
  }

  /** This rank's piece. Collective. */
  static Grid of(Solution solution) {
    NodalFields nodal = new NodalFields(solution.discretisation());
    List<DataArray> arrays = new ArrayList<>(nodal.flow(solution.fields()));
    solution
        .streamFunction()
        .map(
            psi ->
                nodal.atNodes("stream_function", NumberType.Float32, psi.components(), psi::value))
        .ifPresent(arrays::add);
    arrays.addAll(nodal.cells());
    arrays.addAll(LagrangeNodes.cells(nodal.dimension, nodal.nodes));
    return new Grid(nodal.mesh.cellCount(), arrays, List.of());
  }

  private List<DataArray> flow(Fields fields) {
    CellField gradient = fields.gradient();
    return List.of(
        atNodes(
            "velocity",
            NumberType.Float64,
            3,
            (cell, i, at) -> i < dimension ? fields.velocity().value(cell, i, at) : 0),
        atNodes("pressure", NumberType.Float64, 1, fields.pressure()::value),
        atNodes(
            "vorticity",
            NumberType.Float32,
            3,
            (cell, i, at) ->
                entry(gradient, cell, (i + 2) % 3, (i + 1) % 3, at)
                    - entry(gradient, cell, (i + 1) % 3, (i + 2) % 3, at)),
        atNodes(
            "stress",
            NumberType.Float32,
            9,
            (cell, i, at) ->
                discretisation.physics().nu(cell)
                    * entry(fields.stress(), cell, i / 3, i % 3, at)));
  }

  private double entry(CellField tensor, int cell, int row, int column, double[] basisValues) {
    return row < dimension && column < dimension
        ? tensor.value(cell, row * dimension + column, basisValues)
        : 0;
  }

  private DataArray atNodes(String name, NumberType type, int components, Value value) {
    Source source =
        (cell, out) -> {
          for (double[] basisValues : basis[side(cell)]) {
            for (int i = 0; i < components; i++) {
              double number = value.at(cell, i, basisValues);
              if (type == NumberType.Float64) {
                out.putDouble(number);
              } else {
                out.putFloat((float) number);
              }
            }
          }
        };
    return new DataArray(Section.PointData, name, type, components, nodes, source);
  }

  private List<DataArray> cells() {
    double[] viscosity = discretisation.problem().viscosity();
    int rank = mesh.communicator().rank();
    return List.of(
        DataArray.perCell(
            Section.CellData,
            "viscosity",
            NumberType.Float64,
            (c, out) -> out.putDouble(viscosity[c])),
        DataArray.perCell(Section.CellData, "rank", NumberType.Int32, (c, out) -> out.putInt(rank)),
        new DataArray(Section.Points, "Points", NumberType.Float64, 3, nodes, this::putPoints));
  }

  private void putPoints(int cell, ByteBuffer out) {
    for (double[] weight : weights[side(cell)]) {
      for (int axis = 0; axis < 3; axis++) {
        double x = 0;
        for (int corner = 0; axis < dimension && corner <= dimension; corner++) {
          x += weight[corner] * mesh.coordinate(mesh.cellVertex(cell, corner), axis);
        }
        out.putDouble(x);
      }
    }
  }

  private int side(int cell) {
    return mirrored.get(cell) ? 1 : 0;
  }
}
