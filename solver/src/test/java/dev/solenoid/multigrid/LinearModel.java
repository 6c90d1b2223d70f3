package dev.solenoid.multigrid;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.krylov.ConjugateGradient;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Normalized;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A normalized P1 matrix with its near-null vectors. Fixed vertices stay as identity rows. */
record LinearModel(SymmetricMatrix matrix, double[][] nearNull, Positions positions) {
  static final double TOLERANCE = 1e-8;

  /** The bilinear form: of gradients for a scalar or a vector, or of symmetric gradients. */
  enum Form {
    POISSON,
    VECTOR_POISSON,
    ELASTICITY
  }

  static LinearModel of(
      DistributedMesh mesh,
      Form form,
      ToDoubleFunction<double[]> coefficient,
      Predicate<double[]> fixed) {
    int d = mesh.dimension();
    int size = form == Form.POISSON ? 1 : d;
    int[] nodes = new int[mesh.cellCount() * (d + 1)];
    for (int i = 0; i < nodes.length; i++) {
      int vertex = mesh.cellVertex(i / (d + 1), i % (d + 1));
      nodes[i] = fixed.test(point(mesh, vertex)) ? -1 : vertex;
    }
    SymmetricAssembler assembler =
        new SymmetricAssembler(Precision.DOUBLE, mesh.vertices(), size, nodes, d + 1);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      assembler.add(cell, cellMatrix(mesh, cell, form, coefficient));
    }
    Normalized normalized = assembler.finish(0);
    double[][] nearNull = motions(mesh, size, form == Form.ELASTICITY);
    Arrays.stream(nearNull).forEach(normalized.scaling()::scaleSolution);
    double[] coordinates = new double[mesh.vertices().ownedCount() * d];
    Arrays.setAll(coordinates, k -> mesh.coordinate(k / d, k % d));
    return new LinearModel(normalized.matrix(), nearNull, new Positions(d, coordinates));
  }

  int unknowns() {
    return matrix.map().ownedCount() * matrix.blockSize();
  }

  Hierarchy hierarchy(AmgOptions options) {
    return SmoothedAggregation.build(matrix, nearNull, positions, options, Precision.SINGLE);
  }

  WorkVector newVector() {
    return WorkVector.zeros(Precision.SINGLE, unknowns());
  }

  double[] randomVector(int seed) {
    return new Random(31L * matrix.map().communicator().rank() + seed)
        .doubles(unknowns() + Storage.PADDING, -1, 1)
        .toArray();
  }

  KrylovResult solve(Operator preconditioner, double[] b) {
    return new ConjugateGradient(
            matrix.map().communicator(), unknowns(), matrix, preconditioner, Precision.SINGLE)
        .solve(b, Storage.doubles(unknowns()), TOLERANCE, 200);
  }

  private static double[] point(DistributedMesh mesh, int vertex) {
    double[] point = new double[mesh.dimension()];
    Arrays.setAll(point, axis -> mesh.coordinate(vertex, axis));
    return point;
  }

  private static Dense cellMatrix(
      DistributedMesh mesh, int cell, Form form, ToDoubleFunction<double[]> coefficient) {
    int d = mesh.dimension();
    double[] origin = point(mesh, mesh.cellVertex(cell, 0));
    double[] centre = origin.clone();
    DMatrixRMaj map = new DMatrixRMaj(d, d);
    for (int corner = 1; corner <= d; corner++) {
      for (int axis = 0; axis < d; axis++) {
        double edge = mesh.coordinate(mesh.cellVertex(cell, corner), axis) - origin[axis];
        map.set(axis, corner - 1, edge);
        centre[axis] += edge / (d + 1);
      }
    }
    double weight = Math.abs(CommonOps_DDRM.det(map)) * coefficient.applyAsDouble(centre);
    CommonOps_DDRM.invert(map);
    double[][] gradient = new double[d + 1][d];
    for (int corner = 1; corner <= d; corner++) {
      for (int axis = 0; axis < d; axis++) {
        gradient[corner][axis] = map.get(corner - 1, axis);
        gradient[0][axis] -= gradient[corner][axis];
      }
    }
    int size = form == Form.POISSON ? 1 : d;
    Dense matrix = Dense.zeros((d + 1) * size, (d + 1) * size);
    for (int a = 0; a <= d; a++) {
      for (int b = 0; b <= d; b++) {
        for (int i = 0; i < size; i++) {
          for (int j = 0; j < d; j++) {
            matrix.add(a * size + i, b * size + i, weight * gradient[a][j] * gradient[b][j]);
            if (form == Form.ELASTICITY) {
              matrix.add(a * size + i, b * size + j, weight * gradient[a][j] * gradient[b][i]);
            }
          }
        }
      }
    }
    return matrix;
  }

  private static double[][] motions(DistributedMesh mesh, int size, boolean rotations) {
    int owned = mesh.vertices().ownedCount();
    List<double[]> motions = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double[] translation = Storage.doubles((long) owned * size);
      for (int vertex = 0; vertex < owned; vertex++) {
        translation[vertex * size + i] = 1;
      }
      motions.add(translation);
    }
    for (int i = 0; i < size && rotations; i++) {
      for (int j = 0; j < i; j++) {
        double[] rotation = Storage.doubles((long) owned * size);
        for (int vertex = 0; vertex < owned; vertex++) {
          rotation[vertex * size + i] = mesh.coordinate(vertex, j);
          rotation[vertex * size + j] = -mesh.coordinate(vertex, i);
        }
        motions.add(rotation);
      }
    }
    return motions.toArray(double[][]::new);
  }
}
