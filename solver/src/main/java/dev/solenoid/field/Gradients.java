package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Quadrature;
import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.List;

/** Differentiates a velocity within its cells. An instance is a workspace for one thread. */
public final class Gradients {
  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final int d;
  private final int modes;
  private final CellGeometry geometry;

  /**
   * Takes a function's modes to those of its derivatives along the reference axes, side by side.
   */
  private final Dense derivatives;

  private final Dense inReference;
  private final Dense gradient;

  public Gradients(Spaces spaces) {
    this.spaces = spaces;
    mesh = spaces.mesh();
    d = mesh.dimension();
    modes = spaces.layout().pressureModes();
    geometry = new CellGeometry(d);
    derivatives = Dense.zeros(spaces.layout().cellModes(), d * modes);
    for (int a = 0; a < d; a++) {
      derivatives
          .part(0, a * modes, derivatives.rows(), modes)
          .copyFrom(spaces.reference().derivative(a).transposed());
    }
    inReference = Dense.zeros(d, d * modes);
    gradient = Dense.zeros(d * d, modes);
  }

  /** The modes of each entry of one straight cell's gradient. They last until the next call. */
  public Dense of(CellField velocity, int cell) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    inReference.setProduct(velocity.on(cell), derivatives);
    for (int x = 0; x < d; x++) {
      for (int y = 0; y < d; y++) {
        for (int i = 0; i < modes; i++) {
          double entry = 0;
          for (int a = 0; a < d; a++) {
            entry += inReference.get(x, a * modes + i) * geometry.barycentricGradient(a + 1)[y];
          }
          gradient.set(x * d + y, i, entry);
        }
      }
    }
    return gradient;
  }

  /** The L2 norm of a velocity's divergence over that of its gradient. Collective. */
  public double relativeDivergence(CellField velocity) {
    double[] squares = new double[2];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (!mesh.curvature().isCurved(cell)) {
        addSquares(of(velocity, cell), squares);
      }
    }
    if (mesh.curvature().shape().degree() > 1) {
      addCurvedSquares(velocity, squares);
    }
    mesh.communicator().allReduce(squares, squares.length, Reduction.SUM);
    return squares[1] == 0 ? 0 : Math.sqrt(squares[0] / squares[1]);
  }

  private void addCurvedSquares(CellField velocity, double[] squares) {
    Quadrature rule = Quadrature.of(d, 2 * spaces.layout().order());
    List<CellPoint> points = CellPoint.of(spaces, rule);
    CurvedGradient curved = new CurvedGradient(mesh, velocity);
    MapPoint map = new MapPoint();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (!mesh.curvature().isCurved(cell)) {
        continue;
      }
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      for (int q = 0; q < rule.size(); q++) {
        CellPoint point = points.get(q);
        map.moveTo(geometry, point.reference(), point.shape());
        double[] entries = curved.at(cell, geometry, map, point);
        double weight = geometry.volume() * rule.weights()[q] * map.determinant();
        double divergence = 0;
        for (int k = 0; k < d * d; k++) {
          divergence += k % (d + 1) == 0 ? entries[k] : 0;
          squares[1] += weight * entries[k] * entries[k];
        }
        squares[0] += weight * divergence * divergence;
      }
    }
  }

  private void addSquares(Dense entries, double[] squares) {
    for (int i = 0; i < modes; i++) {
      double divergence = 0;
      for (int x = 0; x < d; x++) {
        divergence += entries.get(x * d + x, i);
      }
      squares[0] += geometry.volume() * divergence * divergence;
      for (int entry = 0; entry < d * d; entry++) {
        squares[1] += geometry.volume() * entries.get(entry, i) * entries.get(entry, i);
      }
    }
  }
}
