package dev.solenoid.stream;

import dev.solenoid.direct.CellSystem;
import dev.solenoid.direct.DirectSolve;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.linalg.Dense;
import dev.solenoid.problem.EntityNames;
import dev.solenoid.problem.MeshGeometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes a 3D stream function orthogonal to the discrete gradients, by subtracting one of them. */
final class Gauge {
  private final DistributedMesh mesh;
  private final StreamElement stream;
  private final EntityNames names;
  private final CellGeometry geometry = new CellGeometry(3);
  private final Dense covariant = Dense.zeros(3, 3);
  private final Dense gradients;
  private final int rows;

  Gauge(DistributedMesh mesh, StreamElement stream, EntityNames names) {
    this.mesh = mesh;
    this.stream = stream;
    this.names = names;
    rows = stream.gradientModes().rows();
    gradients = Dense.zeros(rows, stream.potentials().size());
  }

  /**
   * Turns the modes of reference components into gauged ones of physical components. Collective.
   *
   * @return the residual of the gauge's equations
   */
  double apply(double[] modes) {
    List<CellSystem> systems = new ArrayList<>();
    Dense physical = Dense.zeros(3, rows / 3);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      visit(cell);
      Dense own = Dense.packed(modes, cell * rows, 3, rows / 3);
      physical.setProduct(covariant, own);
      own.copyFrom(physical);
      systems.add(system(cell, Arrays.copyOfRange(modes, cell * rows, (cell + 1) * rows)));
    }
    DirectSolve solved = DirectSolve.of(mesh.communicator(), systems);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      visit(cell);
      for (int row = 0; row < rows; row++) {
        modes[cell * rows + row] -= gradients.dotRow(row, solved.values().get(cell));
      }
    }
    return solved.residual();
  }

  private void visit(int cell) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    for (int x = 0; x < 3; x++) {
      for (int a = 0; a < 3; a++) {
        covariant.set(x, a, geometry.barycentricGradient(1 + a)[x]);
      }
    }
    gradients.joinRows(rows / 3).setProduct(covariant, stream.gradientModes().joinRows(rows / 3));
  }

  private CellSystem system(int cell, double[] modes) {
    int size = gradients.columns();
    Dense matrix = Dense.zeros(size, size);
    matrix.addProduct(geometry.volume(), gradients.transposed(), gradients);
    double[] load = new double[size];
    Arrays.setAll(load, j -> geometry.volume() * gradients.transposed().dotRow(j, modes));
    long[] unknowns =
        stream.potentials().stream()
            .mapToLong(b -> names.name(cell, b.support(), b.ordinal()))
            .toArray();
    return new CellSystem(unknowns, names.sides(cell), matrix, load);
  }
}
