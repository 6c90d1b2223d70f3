package dev.solenoid.verify;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Scheme;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The papers' flow in the unit square or cube. Its stream function is the product of {@code c^2 (c
 * - 1)^2} over the coordinates, and its pressure the sum of their fifth powers, less the mean.
 *
 * @param nu the factor on the viscous term, which is 1e-3 in the papers
 * @param tractionSide whether the side {@code xmin} carries the exact traction instead of a wall
 */
public record ManufacturedFlow(int dimension, Scheme scheme, double nu, boolean tractionSide) {
  public static final double PAPERS_NU = 1e-3;

  /** The problem on a mesh of the unit box. */
  public StokesProblem on(DistributedMesh mesh) {
    double[] viscosity = new double[mesh.cellCount()];
    Arrays.fill(viscosity, viscosity());
    List<Boundary> boundaries = new ArrayList<>();
    for (String name : mesh.boundaryNames()) {
      BoundaryCondition condition =
          tractionSide && name.equals("xmin")
              ? BoundaryCondition.traction(list(dimension, this::traction))
              : BoundaryCondition.wall();
      boundaries.add(new Boundary(name, mesh.boundaryFacets(name), condition));
    }
    return new StokesProblem(mesh, viscosity, list(dimension, this::force), boundaries);
  }

  public ExactSolution exact() {
    return new ExactSolution(
        list(dimension, this::velocity),
        this::pressure,
        list(dimension * dimension, k -> velocity(k / dimension, k % dimension)));
  }

  /** A derivative of the stream function, along the axes given. */
  public ScalarField streamFunction(int... axes) {
    int[] times = new int[3];
    for (int axis : axes) {
      times[axis]++;
    }
    return (x, y, z) ->
        bump(x, times[0]) * bump(y, times[1]) * (dimension == 3 ? bump(z, times[2]) : 1);
  }

  private double viscosity() {
    return nu / scheme.nu(1);
  }

  private static List<ScalarField> list(int count, IntFunction<ScalarField> field) {
    return IntStream.range(0, count).mapToObj(field).toList();
  }

  private static double bump(double c, int derivative) {
    return switch (derivative) {
      case 0 -> c * c * (c - 1) * (c - 1);
      case 1 -> 2 * c * (c - 1) * (2 * c - 1);
      case 2 -> 12 * c * (c - 1) + 2;
      default -> 24 * c - 12;
    };
  }

  /** A component of the curl, differentiated along the axes given. */
  private ScalarField velocity(int component, int... axes) {
    ScalarField ahead = streamFunction(with(axes, (component + 1) % 3));
    ScalarField behind = streamFunction(with(axes, (component + 2) % 3));
    if (dimension == 2) {
      return component == 0 ? ahead : (x, y, z) -> -behind.at(x, y, z);
    }
    return (x, y, z) -> ahead.at(x, y, z) - behind.at(x, y, z);
  }

  private static int[] with(int[] axes, int axis) {
    int[] longer = Arrays.copyOf(axes, axes.length + 1);
    longer[axes.length] = axis;
    return longer;
  }

  private double pressure(double x, double y, double z) {
    return x * fourth(x) + y * fourth(y) + z * fourth(z) - dimension / 6.0;
  }

  private static double fourth(double c) {
    return c * c * c * c;
  }

  private ScalarField force(int component) {
    List<ScalarField> curvatures = list(dimension, axis -> velocity(component, axis, axis));
    double viscosity = viscosity();
    return (x, y, z) -> {
      double sum = 5 * fourth(component == 0 ? x : component == 1 ? y : z);
      for (int axis = 0; axis < dimension; axis++) {
        sum -= viscosity * curvatures.get(axis).at(x, y, z);
      }
      return sum;
    };
  }

  /** The stress times the outward normal of {@code xmin}. */
  private ScalarField traction(int component) {
    ScalarField along = velocity(component, 0);
    ScalarField across = scheme.isSymmetric() ? velocity(0, component) : along;
    return (x, y, z) ->
        (component == 0 ? pressure(x, y, z) : 0)
            - nu * (along.at(x, y, z) + across.at(x, y, z)) / 2;
  }
}
