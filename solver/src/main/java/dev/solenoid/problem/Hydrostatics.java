package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Quadrature;
import java.util.Arrays;
import java.util.List;

/**
 * The pressure that drives no flow: {@code phi = level + g . (x - centre)} on each connected part.
 * The method is pressure-robust, so taking {@code g} from the force, {@code phi} from given
 * pressures and {@code -phi n} from tractions leaves the velocity as it is. The solver then sees
 * the millipascals that drive a flow, and not the atmosphere or the weight of the water.
 *
 * <p>{@code g} is the mean force, weighted by one over the viscosity, since a load does most harm
 * where the fluid is thinnest. Along a period it is the pressure drop instead: a force there does
 * drive a flow, and what is left of the pressure is periodic. The level is the mean of the rest on
 * the open boundaries.
 */
public final class Hydrostatics {
  /** A given pressure that is this near to {@code phi}, beside the terms of both, equals it. */
  private static final double ROUND_OFF = 4 * Math.ulp(1.0);

  private final Parts parts;
  private final int d;
  private final double[] gradients;
  private final double[] levels;

  /** Collective. */
  Hydrostatics(StokesProblem problem, Parts parts, BodyForce force) {
    this.parts = parts;
    DistributedMesh mesh = problem.mesh();
    d = mesh.dimension();
    Means forces = new Means(parts.count() * d);
    for (int cell = 0; cell < mesh.cellCount() && !problem.force().isEmpty(); cell++) {
      for (int x = 0; x < d; x++) {
        forces.add(
            mesh.component(cell) * d + x,
            parts.cellVolume(cell) / problem.viscosity()[cell],
            force.mean(cell, x));
      }
    }
    gradients = forces.finish(parts);
    PeriodicGradient.impose(problem, parts, gradients);
    levels = new double[parts.count()];
    Means pressures = new Means(parts.count());
    mesh.communicator()
        .together(
            () -> {
              for (Boundary boundary : problem.boundaries()) {
                if (!boundary.condition().type().fixesNormal()) {
                  addPressures(mesh, boundary, pressures);
                }
              }
            });
    System.arraycopy(pressures.finish(parts), 0, levels, 0, levels.length);
  }

  private void addPressures(DistributedMesh mesh, Boundary open, Means pressures) {
    CellGeometry geometry = new CellGeometry(d);
    double[] middle = Quadrature.of(d - 1, 1).points()[0];
    FacetPoint at = new FacetPoint();
    List<ScalarField> value = open.condition().value();
    for (int facet : open.facets()) {
      int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
      FacetFrame frame = geometry.facet(side);
      double[] point = at.moveTo(geometry, side, middle).place();
      double pressure = 0;
      for (int x = 0; x < value.size(); x++) {
        boolean isTraction = open.condition().type() == BoundaryCondition.Type.TRACTION;
        pressure += value.get(x).at(point) * (isTraction ? -at.normal()[x] : 1);
      }
      int part = parts.ofFacet(facet);
      pressures.add(part, frame.measure(), pressure - at(part, point));
    }
  }

  /** A component of {@code g}. */
  double gradient(int part, int axis) {
    return gradients[part * d + axis];
  }

  /** {@code phi} at a point. */
  public double at(int part, double[] point) {
    double rise = 0;
    for (int x = 0; x < d; x++) {
      rise += gradient(part, x) * (point[x] - parts.centre(part, x));
    }
    return levels[part] + rise;
  }

  /** What {@code phi} gains over a step. */
  public double rise(int part, double[] step) {
    double rise = 0;
    for (int x = 0; x < d; x++) {
      rise += gradient(part, x) * step[x];
    }
    return rise;
  }

  /** A given field less {@code factor * phi}. */
  ScalarField subtractFrom(ScalarField given, double factor, int part) {
    double[] point = new double[3];
    return (x, y, z) -> {
      point[0] = x;
      point[1] = y;
      point[2] = z;
      double value = given.at(point);
      double terms = Math.abs(levels[part]);
      for (int axis = 0; axis < d; axis++) {
        terms += Math.abs(gradient(part, axis)) * parts.extent(part, axis);
      }
      double rest = value - factor * at(part, point);
      return Math.abs(rest) <= ROUND_OFF * Math.abs(factor) * terms ? 0 : rest;
    };
  }

  /** Weighted means that are exact where all values are the same. */
  private static final class Means {
    private final double[] sums;
    private final double[] reach;

    Means(int count) {
      sums = new double[2 * count];
      reach = new double[2 * count];
      Arrays.fill(reach, Double.NEGATIVE_INFINITY);
    }

    void add(int index, double weight, double value) {
      sums[2 * index] += weight * value;
      sums[2 * index + 1] += weight;
      reach[2 * index] = Math.max(reach[2 * index], value);
      reach[2 * index + 1] = Math.max(reach[2 * index + 1], -value);
    }

    /** Zero where nothing was added. Collective. */
    double[] finish(Parts parts) {
      parts.sum(sums);
      parts.max(reach);
      double[] means = new double[sums.length / 2];
      Arrays.setAll(
          means,
          i ->
              sums[2 * i + 1] == 0
                  ? 0
                  : Math.max(
                      -reach[2 * i + 1], Math.min(reach[2 * i], sums[2 * i] / sums[2 * i + 1])));
      return means;
    }
  }
}
