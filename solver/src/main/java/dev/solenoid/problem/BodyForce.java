package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Element;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import java.util.Arrays;
import java.util.List;

/** The force per volume, in the cell modes of each component. */
final class BodyForce {
  private final DistributedMesh mesh;
  private final int d;
  private final int modes;

  /** Cell after cell; empty where no cell of this rank has a force. */
  private double[] coefficients;

  /** Integrates the components of a force, or none. */
  BodyForce(DistributedMesh mesh, ReferenceElement reference, List<ScalarField> components) {
    this.mesh = mesh;
    d = mesh.dimension();
    modes = reference.layout().cellModes();
    coefficients = new double[components.isEmpty() ? 0 : mesh.cellCount() * d * modes];
    if (components.isEmpty()) {
      return;
    }
    Quadrature rule = Quadrature.of(d, reference.layout().dataDegree());
    double[][] phi =
        Arrays.stream(rule.points()).map(reference.basis()::values).toArray(double[][]::new);
    double[][] points = new double[rule.size()][3];
    boolean varies = !components.stream().allMatch(ScalarField::isConstant);
    CellGeometry geometry = new CellGeometry(d);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, geometry);
      for (int q = 0; q < (varies ? rule.size() : 1); q++) {
        geometry.toPhysical(rule.points()[q], points[q]);
      }
      for (int x = 0; x < d; x++) {
        project(components.get(x), rule, points, phi, (cell * d + x) * modes);
      }
    }
  }

  /** Integrates the difference from one value, so that a constant comes out without round-off. */
  private void project(
      ScalarField field, Quadrature rule, double[][] points, double[][] phi, int at) {
    double base = field.at(points[0]);
    for (int q = 1; q < rule.size() && !field.isConstant(); q++) {
      double value = rule.weights()[q] * (field.at(points[q]) - base);
      for (int i = 0; i < modes && value != 0; i++) {
        coefficients[at + i] += value * phi[q][i];
      }
    }
    coefficients[at] += base;
  }

  /** The mean of one component over a cell. */
  double mean(int cell, int axis) {
    return coefficients.length == 0 ? 0 : coefficients[(cell * d + axis) * modes];
  }

  /** Takes away what a pressure balances. */
  void subtract(Hydrostatics balanced) {
    for (int cell = 0; cell < mesh.cellCount() && coefficients.length > 0; cell++) {
      for (int x = 0; x < d; x++) {
        coefficients[(cell * d + x) * modes] -= balanced.gradient(mesh.component(cell), x);
      }
    }
    if (Arrays.stream(coefficients).allMatch(value -> value == 0)) {
      coefficients = new double[0];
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
