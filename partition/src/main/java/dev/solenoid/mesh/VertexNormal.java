package dev.solenoid.mesh;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.unit;

import java.util.List;

/**
 * The normal of a surface at a vertex, from the steps {@code e = (u, v, w)} to vertices nearby. It
 * is that of the least-squares fit {@code w = a u + b v + c |e|^2 + f (u^2 - v^2) + g u v}. That is
 * exact on circles and spheres, also from one side, and of second order on other surfaces.
 */
final class VertexNormal {
  private static final int TERMS = 5;

  /** Makes the fit a sphere, where the vertices are too few to tell. */
  private static final double DAMPING = 1e-7;

  private VertexNormal() {}

  /** {@code guess} is a unit vector near the normal, and the answer if the fit strays from it. */
  static double[] of(double[] guess, List<double[]> steps, double leastCosine) {
    double[] first =
        unit(
            cross(
                guess, Math.abs(guess[2]) < 0.7 ? new double[] {0, 0, 1} : new double[] {1, 0, 0}));
    double[] second = cross(guess, first);
    double size = steps.stream().mapToDouble(Triples::length).average().orElseThrow();
    double[][] equations = new double[TERMS][TERMS + 1];
    for (double[] step : steps) {
      double u = dot(step, first) / size;
      double v = dot(step, second) / size;
      double w = dot(step, guess) / size;
      double square = u * u + v * v + w * w;
      double[] row = {u, v, square, u * u - v * v, u * v, w};
      for (int i = 0; i < TERMS; i++) {
        for (int j = 0; j <= TERMS; j++) {
          equations[i][j] += row[i] * row[j] / (square * square);
        }
      }
    }
    for (int i = 0; i < TERMS; i++) {
      // With too few vertices even for a sphere, the guess prevails.
      equations[i][i] += i < 2 ? 1e-5 * DAMPING : i == 2 ? 0 : DAMPING;
    }
    for (int i = 0; i < TERMS; i++) {
      for (int other = 0; other < TERMS; other++) {
        double factor = equations[other][i] / equations[i][i];
        for (int j = 0; j <= TERMS && other != i; j++) {
          equations[other][j] -= factor * equations[i][j];
        }
      }
    }
    double a = equations[0][TERMS] / equations[0][0];
    double b = equations[1][TERMS] / equations[1][1];
    double[] normal = unit(plus(plus(guess, -a, first), -b, second));
    return dot(normal, guess) > leastCosine ? normal : guess;
  }
}
