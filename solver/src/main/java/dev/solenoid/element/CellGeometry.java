package dev.solenoid.element;

import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The affine map of one cell, whose corners are sorted. All figures here are those of the straight
 * cell; a {@link MapPoint} has the true shape. Vectors have three entries, also in 2D.
 */
public final class CellGeometry {
  private static final double[] NO_SHIFTS = {};

  private final int dimension;
  private final double[][] corners = new double[4][3];

  /** The columns of the Jacobian. */
  private final double[][] edges = new double[3][3];

  private final double[][] barycentricGradients = new double[4][3];
  private final FacetFrame[] frames;
  private final double[] outward;
  private double determinant;
  private double volume;
  private @Nullable LagrangeShape shape;
  private double[] shifts = NO_SHIFTS;

  public CellGeometry(int dimension) {
    this.dimension = dimension;
    frames = new FacetFrame[dimension + 1];
    outward = new double[dimension + 1];
    for (int f = 0; f <= dimension; f++) {
      frames[f] = new FacetFrame(dimension);
    }
    // A triangle is the tetrahedron that it makes with the z axis.
    edges[2][2] = 1;
  }

  /** A corner's coordinates, to be read, or to be written before an update. */
  public double[] corner(int index) {
    return corners[index];
  }

  /** Takes a cell's share of a mesh's curvature. */
  public void bend(Curvature curvature, int cell) {
    double[] own = curvature.shifts(cell);
    shape = curvature.shape();
    shifts = own == null ? NO_SHIFTS : own;
  }

  public boolean isCurved() {
    return shifts.length > 0;
  }

  /** The polynomials of a curved cell's shift. */
  public LagrangeShape shape() {
    return Objects.requireNonNull(shape, "the cell is straight");
  }

  /** Empty on a straight cell. */
  double[] shifts() {
    return shifts;
  }

  /** Updates all but the facets. */
  public void updateMap() {
    for (int a = 0; a < dimension; a++) {
      for (int x = 0; x < 3; x++) {
        edges[a][x] = corners[a + 1][x] - corners[0][x];
      }
    }
    double[][] gradients = barycentricGradients;
    for (int a = 0; a < 3; a++) {
      Vectors.cross(edges[(a + 1) % 3], edges[(a + 2) % 3], gradients[a + 1]);
    }
    determinant = Vectors.dot(edges[0], gradients[1]);
    volume = Math.abs(determinant) / (dimension == 3 ? 6 : 2);
    double reciprocal = 1 / determinant;
    for (int x = 0; x < 3; x++) {
      gradients[0][x] = 0;
      for (int a = 1; a <= dimension; a++) {
        gradients[a][x] *= reciprocal;
        gradients[0][x] -= gradients[a][x];
      }
    }
  }

  public void update() {
    updateMap();
    for (int f = 0; f <= dimension; f++) {
      for (int i = 0; i < dimension; i++) {
        System.arraycopy(corners[i < f ? i : i + 1], 0, frames[f].corner(i), 0, 3);
      }
      frames[f].update();
      outward[f] = Vectors.dot(frames[f].normal(), barycentricGradients[f]) < 0 ? 1 : -1;
    }
  }

  public int dimension() {
    return dimension;
  }

  /** The Jacobian's, of either sign. */
  public double determinant() {
    return determinant;
  }

  public double volume() {
    return volume;
  }

  /** The side of the cube, or square, that the reference map gives the same stretch. */
  public double length() {
    return dimension == 3 ? Math.cbrt(6 * volume) : Math.sqrt(2 * volume);
  }

  /** The edge from corner 0 that reference axis {@code a} runs along. */
  public double[] edge(int a) {
    return edges[a];
  }

  /** The gradient of a corner's hat function; corner {@code a + 1} gives reference axis a. */
  public double[] barycentricGradient(int corner) {
    return barycentricGradients[corner];
  }

  /** The sum of the hat functions' squared gradients: those of one over the cell's heights. */
  public double squaredSlopes() {
    double sum = 0;
    for (int corner = 0; corner <= dimension; corner++) {
      sum += Vectors.dot(barycentricGradients[corner], barycentricGradients[corner]);
    }
    return sum;
  }

  public FacetFrame facet(int f) {
    return frames[f];
  }

  /** 1 where a facet's own normal points out of the cell, else -1. */
  public double outward(int f) {
    return outward[f];
  }

  public void toPhysical(double[] reference, double[] physical) {
    Vectors.combine(corners, reference, physical);
  }

  public double[] toReference(double[] physical) {
    double[] reference = new double[dimension];
    for (int a = 0; a < dimension; a++) {
      for (int x = 0; x < dimension; x++) {
        reference[a] += barycentricGradients[a + 1][x] * (physical[x] - corners[0][x]);
      }
    }
    return reference;
  }
}
