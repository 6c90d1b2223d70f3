package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;

/**
 * A field that is a polynomial on each local cell, in the orthonormal cell basis. Tensors have
 * their components row by row.
 */
public record CellField(int components, int modes, double[] coefficients) {
  public static CellField zeros(int cells, int components, int modes) {
    return new CellField(components, modes, Storage.doubles((long) cells * components * modes));
  }

  /** A row of modes for each component. */
  public Dense on(int cell) {
    return Dense.packed(coefficients, cell * components * modes, components, modes);
  }

  /** One component at a point, from the values of the cell basis there. */
  public double value(int cell, int component, double[] basisValues) {
    int at = (cell * components + component) * modes;
    double sum = 0;
    for (int i = 0; i < modes; i++) {
      sum += coefficients[at + i] * basisValues[i];
    }
    return sum;
  }

  /** All components at a point, from the values of the cell basis there. */
  public double[] values(int cell, double[] basisValues, double[] result) {
    for (int component = 0; component < components; component++) {
      result[component] = value(cell, component, basisValues);
    }
    return result;
  }

  /** Where the modes of one component start. */
  public int start(int cell, int component) {
    return (cell * components + component) * modes;
  }
}
