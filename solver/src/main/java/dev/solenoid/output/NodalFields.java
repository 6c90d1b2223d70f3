package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.Fields;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.MeshError;
import dev.solenoid.measure.ScalarError;
import dev.solenoid.measure.Scalars;
import dev.solenoid.measure.Solution;
import dev.solenoid.output.DataArray.NumberType;
import dev.solenoid.output.DataArray.Section;
import dev.solenoid.output.DataArray.Source;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.MeshGeometry;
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

  private final CellValues values;
  private final MeshError meshError;

  /** By orientation and node: the corners' weights, and the point that they give. */
  private final double[][][] weights;

  private final CellPoint[][] points;

  /** Writes a field's components at a node of the cell that {@link #values} is on. */
  @FunctionalInterface
  private interface Value {
    void write(int cell, CellPoint node, double[] components);
  }

  private NodalFields(Solution solution) {
    meshError = solution.meshError();
    discretisation = solution.discretisation();
    values = new CellValues(discretisation, solution.fields());
    mesh = discretisation.mesh();
    dimension = mesh.dimension();
    int order = LagrangeNodes.degree(discretisation);
    List<int[]> lattice = LagrangeNodes.of(dimension, order);
    nodes = lattice.size();
    weights = new double[2][nodes][];
    points = new CellPoint[2][nodes];
    SimplexBasis polynomials = new SimplexBasis(dimension, discretisation.method().order() + 1);
    for (int side = 0; side < 2; side++) {
      for (int node = 0; node < nodes; node++) {
        int[] place = lattice.get(node);
        double[] weight = Arrays.stream(place).mapToDouble(i -> (double) i / order).toArray();
        // Swapping two corners turns a mirrored cell the right way round.
        weight[1] = (double) place[1 + side] / order;
        weight[2] = (double) place[2 - side] / order;
        weights[side][node] = weight;
        points[side][node] =
            CellPoint.of(mesh, polynomials, Arrays.copyOfRange(weight, 1, dimension + 1));
      }
    }
    CellGeometry geometry = new CellGeometry(dimension);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      mirrored.set(cell, geometry.determinant() < 0);
    }
  }

  /** This rank's piece. Collective. */
  static LagrangeGrid of(Solution solution) {
    NodalFields nodal = new NodalFields(solution);
    List<DataArray> arrays = new ArrayList<>(nodal.flow(solution.fields()));
    solution.streamFunction().map(nodal::streamFunction).ifPresent(arrays::add);
    arrays.addAll(nodal.scalars(solution.scalars()));
    arrays.addAll(nodal.cells());
    return new LagrangeGrid(
        nodal.mesh.vertices(),
        nodal::vertex,
        nodal.dimension,
        LagrangeNodes.degree(nodal.discretisation),
        nodal.mesh.cellCount(),
        arrays,
        List.of());
  }

  private int vertex(int cell, int corner) {
    boolean swapped = mirrored.get(cell) && (corner == 1 || corner == 2);
    return mesh.cellVertex(cell, swapped ? 3 - corner : corner);
  }

  private DataArray streamFunction(CellField psi) {
    return atNodes(
        "stream_function",
        NumberType.Float32,
        psi.components(),
        (cell, node, out) -> Arrays.setAll(out, i -> psi.value(cell, i, node.phi())));
  }

  private List<DataArray> scalars(Scalars scalars) {
    List<DataArray> arrays = new ArrayList<>();
    for (int s = 0; s < scalars.count(); s++) {
      int scalar = s;
      String name = scalars.names().get(s);
      ScalarError error = scalars.errors().get(s);
      arrays.add(
          atNodes(
              name,
              NumberType.Float64,
              1,
              (cell, node, out) ->
                  out[0] = scalars.state().cells().value(cell, scalar, node.phi())));
      arrays.add(
          DataArray.perCell(
              name + "_" + Measurement.MESH_ERROR,
              NumberType.Float64,
              mesh.cellCount(),
              (c, out) -> out.putDouble(error.share(c))));
    }
    return arrays;
  }

  private List<DataArray> flow(Fields fields) {
    return List.of(
        atNodes(
            "velocity",
            NumberType.Float64,
            3,
            (cell, node, out) -> System.arraycopy(values.velocity(node), 0, out, 0, 3)),
        atNodes(
            "pressure", NumberType.Float64, 1, (cell, node, out) -> out[0] = values.pressure(node)),
        atNodes(
            "vorticity",
            NumberType.Float32,
            3,
            (cell, node, out) -> writeCurl(values.gradient(node), out)),
        atNodes(
            "stress",
            NumberType.Float32,
            9,
            (cell, node, out) -> writeStress(fields.stress(), cell, node, out)));
  }

  private void writeCurl(double[] gradient, double[] curl) {
    for (int i = dimension == 2 ? 2 : 0; i < 3; i++) {
      int next = (i + 1) % 3;
      int last = (i + 2) % 3;
      curl[i] = gradient[last * dimension + next] - gradient[next * dimension + last];
    }
  }

  private void writeStress(CellField stress, int cell, CellPoint node, double[] entries) {
    double nu = discretisation.physics().nu(cell);
    for (int k = 0; k < dimension * dimension; k++) {
      entries[k / dimension * 3 + k % dimension] = nu * stress.value(cell, k, node.phi());
    }
  }

  private DataArray atNodes(String name, NumberType type, int components, Value value) {
    double[] numbers = new double[components];
    Source source =
        (cell, out) -> {
          values.moveTo(cell);
          for (CellPoint node : points[side(cell)]) {
            value.write(cell, node, numbers);
            for (double number : numbers) {
              type.put(number, out);
            }
          }
        };
    return new DataArray(
        Section.PointData, name, type, components, mesh.cellCount(), nodes, source);
  }

  private List<DataArray> cells() {
    double[] viscosity = discretisation.physics().viscosity();
    int rank = mesh.communicator().rank();
    int cells = mesh.cellCount();
    return List.of(
        DataArray.perCell(
            "viscosity", NumberType.Float64, cells, (c, out) -> out.putDouble(viscosity[c])),
        DataArray.perCell(
            Measurement.MESH_ERROR,
            NumberType.Float64,
            cells,
            (c, out) -> out.putDouble(meshError.share(c))),
        DataArray.perCell("rank", NumberType.Int32, cells, (c, out) -> out.putInt(rank)),
        new DataArray(
            Section.Points, "Points", NumberType.Float64, 3, cells, nodes, this::putPoints));
  }

  private void putPoints(int cell, ByteBuffer out) {
    if (mesh.curvature().isCurved(cell)) {
      values.moveTo(cell);
      for (CellPoint node : points[side(cell)]) {
        for (double x : values.place(node)) {
          out.putDouble(x);
        }
      }
      return;
    }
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
