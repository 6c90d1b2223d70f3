package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Element;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The force per volume, in the cell modes of each component. A curved cell has {@code F' f}, for
 * the derivative {@code F} of its {@link MapPoint}: that does the same work on the straight cell's
 * velocity, and is a gradient if {@code f} is.
 */
final class BodyForce {
  private final DistributedMesh mesh;
  private final List<ScalarField> components;
  private final CellField scalars;
  private final boolean followsScalars;

  /** Those of one cell, at each of the rule's points. */
  private final double[][] carried;

  private final int d;
  private final int modes;
  private final Quadrature rule;
  private final double[][] phi;
  private final CellGeometry geometry;
  private final MapPoint map = new MapPoint();

  /** The geometry's polynomials at the rule's points. */
  private final double[][][] shapes;

  /** Cell after cell; empty where no cell of this rank has a force. */
  private double[] coefficients;

  /**
   * Integrates the components of a force, or none. Until {@link #subtract}, only the means are of
   * use.
   */
  BodyForce(
      DistributedMesh mesh,
      ReferenceElement reference,
      List<ScalarField> components,
      CellField scalars) {
    this.mesh = mesh;
    this.scalars = scalars;
    followsScalars = components.stream().anyMatch(ScalarField::followsScalars);
    this.components = components;
    d = mesh.dimension();
    modes = reference.layout().cellModes();
    coefficients = new double[components.isEmpty() ? 0 : mesh.cellCount() * d * modes];
    rule = Quadrature.of(d, components.isEmpty() ? 0 : reference.layout().dataDegree());
    phi = Arrays.stream(rule.points()).map(reference.basis()::values).toArray(double[][]::new);
    shapes =
        Arrays.stream(rule.points())
            .map(mesh.curvature().shape()::valuesAndDerivatives)
            .toArray(double[][][]::new);
    geometry = new CellGeometry(d);
    carried = new double[rule.size()][scalars.components()];
    double[][] points = new double[rule.size()][3];
    boolean varies = !components.stream().allMatch(ScalarField::isConstant);
    mesh.communicator()
        .together(
            () -> {
              for (int cell = 0; cell < mesh.cellCount() && !components.isEmpty(); cell++) {
                MeshGeometry.place(mesh, cell, geometry);
                carry(cell);
                if (geometry.isCurved()) {
                  takeCentre(cell);
                  continue;
                }
                for (int q = 0; q < (varies ? rule.size() : 1); q++) {
                  geometry.toPhysical(rule.points()[q], points[q]);
                }
                for (int x = 0; x < d; x++) {
                  project(components.get(x), points, (cell * d + x) * modes);
                }
              }
            });
  }

  private void carry(int cell) {
    for (int q = 0; q < carried.length && followsScalars; q++) {
      scalars.values(cell, phi[q], carried[q]);
    }
  }

  private double value(ScalarField field, double[] place, int q) {
    double value = field.at(place, carried[q]);
    if (followsScalars && !Double.isFinite(value)) {
      throw BadValue.of("fluid.force", value, d, place, carried[q], "finite");
    }
    return value;
  }

  /** Any value near the mean serves to choose what a pressure balances. */
  private void takeCentre(int cell) {
    double[] centre = new double[d];
    Arrays.fill(centre, 1.0 / (d + 1));
    geometry.updateMap();
    map.moveTo(geometry, centre);
    for (int x = 0; x < d; x++) {
      coefficients[(cell * d + x) * modes] =
          value(components.get(x), map.place(), carried.length / 2);
    }
  }

  /** Integrates the difference from one value, so that a constant comes out without round-off. */
  private void project(ScalarField field, double[][] points, int at) {
    double base = value(field, points[0], 0);
    for (int q = 1; q < rule.size() && !field.isConstant(); q++) {
      add(value(field, points[q], q) - base, q, at);
    }
    coefficients[at] += base;
  }

  private void add(double value, int q, int at) {
    double weight = rule.weights()[q] * value;
    for (int i = 0; i < modes && weight != 0; i++) {
      coefficients[at + i] += weight * phi[q][i];
    }
  }

  /** The mean of one component over a cell. */
  double mean(int cell, int axis) {
    return coefficients.length == 0 ? 0 : coefficients[(cell * d + axis) * modes];
  }

  double greatestMean() {
    return IntStream.range(0, coefficients.length / modes)
        .mapToDouble(k -> Math.abs(coefficients[k * modes]))
        .max()
        .orElse(0);
  }

  /** Takes away what a pressure balances. */
  void subtract(Hydrostatics balanced) {
    for (int cell = 0; cell < mesh.cellCount() && coefficients.length > 0; cell++) {
      for (int x = 0; x < d; x++) {
        coefficients[(cell * d + x) * modes] -= balanced.gradient(mesh.component(cell), x);
      }
      if (mesh.curvature().isCurved(cell)
          && (actsOn(cell) || !components.stream().allMatch(ScalarField::isConstant))) {
        projectCurved(cell, balanced);
      }
    }
    if (Arrays.stream(coefficients).allMatch(value -> value == 0)) {
      coefficients = new double[0];
    }
  }

  private void projectCurved(int cell, Hydrostatics balanced) {
    Arrays.fill(coefficients, cell * d * modes, (cell + 1) * d * modes, 0);
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    carry(cell);
    double[][] units = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double[] force = new double[3];
    double[] column = new double[3];
    for (int q = 0; q < rule.size(); q++) {
      map.moveTo(geometry, rule.points()[q], shapes[q]);
      for (int x = 0; x < d; x++) {
        force[x] =
            value(components.get(x), map.place(), q) - balanced.gradient(mesh.component(cell), x);
      }
      for (int x = 0; x < d; x++) {
        add(Vectors.dot(map.mapTangent(units[x], column), force), q, (cell * d + x) * modes);
      }
    }
  }

  /** Adds a vector times a polynomial, which is given by its modes, on one cell. */
  void add(int cell, double[] vector, double[] profile) {
    if (coefficients.length == 0) {
      coefficients = new double[mesh.cellCount() * d * modes];
    }
    for (int k = 0; k < d * profile.length; k++) {
      coefficients[(cell * d + k / profile.length) * modes + k % profile.length] +=
          vector[k / profile.length] * profile[k % profile.length];
    }
  }

  boolean actsOn(int cell) {
    for (int k = cell * d * modes; k < (cell + 1) * d * modes && k < coefficients.length; k++) {
      if (coefficients[k] != 0) {
        return true;
      }
    }
    return false;
  }

  /** Writes the load on the unknowns of the cell that an element is on. */
  void write(int cell, Element element, double[] load) {
    if (actsOn(cell)) {
      element.bodyLoad(coefficients, cell * d * modes, load);
    } else {
      Arrays.fill(load, 0);
    }
  }
}
