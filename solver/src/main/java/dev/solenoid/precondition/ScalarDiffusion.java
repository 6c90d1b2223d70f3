package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Normalized;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.multigrid.AmgOptions;
import dev.solenoid.multigrid.Hierarchy;
import dev.solenoid.multigrid.SmoothedAggregation;
import dev.solenoid.problem.MeshGeometry;

/** The normalized matrix of {@code -div(c grad)} on a linear space, with its multigrid. */
record ScalarDiffusion(SymmetricMatrix matrix, BlockScaling scaling, Hierarchy multigrid) {

  /**
   * Assembles it. For each row of the space's table past the cells, a conductance is added to the
   * diagonal of its first node. Collective.
   */
  static ScalarDiffusion of(
      DistributedMesh mesh,
      NodalSpace space,
      CellStiffness cells,
      double[] conductances,
      Precision precision) {
    int corners = space.perCell();
    SymmetricAssembler assembler = space.newAssembler(Precision.DOUBLE, 1);
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    Dense stiffness = Dense.zeros(corners, corners);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      cells.write(cell, geometry, stiffness);
      assembler.add(cell, stiffness);
    }
    stiffness.clear();
    for (int i = 0; i < conductances.length; i++) {
      stiffness.set(0, 0, conductances[i]);
      assembler.add(mesh.cellCount() + i, stiffness);
    }
    return of(mesh, assembler.finish(0), precision);
  }

  /** The same from the matrix, which may have several scalars at each node. Collective. */
  static ScalarDiffusion of(DistributedMesh mesh, Normalized normalized, Precision precision) {
    SymmetricMatrix matrix = normalized.matrix();
    BlockScaling scaling = normalized.scaling();
    int size = matrix.blockSize();
    double[][] constants = new double[size][];
    for (int i = 0; i < size; i++) {
      constants[i] = Storage.doubles((long) matrix.map().ownedCount() * size);
      for (int k = i; k < matrix.map().ownedCount() * size; k += size) {
        constants[i][k] = 1;
      }
      scaling.scaleSolution(constants[i]);
    }
    Hierarchy multigrid =
        SmoothedAggregation.build(
            matrix, constants, NodalSpace.vertexPositions(mesh), AmgOptions.DEFAULT, precision);

    return new ScalarDiffusion(matrix, scaling, multigrid);
  }
}
