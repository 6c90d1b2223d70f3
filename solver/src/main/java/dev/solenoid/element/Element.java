package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/** The matrices and fields of one cell at a time. An instance is a workspace for one thread. */
public final class Element {
  private final Layout layout;
  private final ReferenceElement reference;
  private final CellGeometry geometry;
  private final Kinematics kinematics;
  private final ViscousForm form;
  private final Cholesky cholesky = new Cholesky();
  private final Dense bubbleRows;
  private final Dense bubbleMatrix;
  private final Dense bubbleLoad;
  private final double[] strainValues;
  private final double[] scratch;
  private double energyScale;

  public Element(int dimension, Method method) {
    layout = Layout.of(dimension, method);
    reference = ReferenceElement.of(layout);
    geometry = new CellGeometry(dimension);
    kinematics = new Kinematics(reference);
    form =
        method.scheme() == Scheme.HDG
            ? new InteriorPenaltyForm(layout, kinematics, method.alpha())
            : new MixedStressForm(reference, kinematics, method.scheme().isSymmetric());
    int solenoidal = layout.solenoidalBubbles();
    bubbleRows = Dense.zeros(solenoidal, layout.unknowns());
    bubbleMatrix = Dense.zeros(solenoidal, solenoidal);
    bubbleLoad = Dense.zeros(solenoidal, 1);
    strainValues = Storage.doubles(form.strain().rows());
    scratch = Storage.doubles(layout.unknowns());
  }

  public Layout layout() {
    return layout;
  }

  public ReferenceElement reference() {
    return reference;
  }

  /** The cell, whose corners the caller sets before {@link #update}. */
  public CellGeometry geometry() {
    return geometry;
  }

  public void update(double nu) {
    geometry.update();
    form.update(geometry);
    energyScale = nu * geometry.volume();
    Dense strain = form.strain();
    for (int row = 0; row < strain.rows(); row++) {
      scale(strain.data(), strain.index(row, 0), kinematics.columnScale());
    }
  }

  private static void scale(double[] data, int at, double[] factors) {
    for (int i = 0; i < factors.length; i++) {
      data[at + i] *= factors[i];
    }
  }

  /** Writes the lower triangle of the viscous matrix; the upper one becomes scratch. */
  public void viscousMatrix(Dense matrix) {
    Dense strain = form.strain();
    int negative = form.negativeRows();
    Dense gains = strain.rowRange(0, strain.rows() - negative);
    matrix.clear();
    matrix.addLowerProduct(energyScale, gains, gains);
    if (negative > 0) {
      Dense losses = strain.rowRange(gains.rows(), negative);
      matrix.addLowerProduct(-energyScale, losses, losses);
    }
  }

  /** An unknown's value for a unit of the reference element's, mapped by the Jacobian. */
  public double fromReference(int unknown) {
    return 1 / kinematics.columnScale()[unknown];
  }

  /** The only entry of a facet in the divergence matrix: on the mean pressure and the mean flux. */
  public double fluxEntry(int facet) {
    return -geometry.outward(facet) * geometry.facet(facet).measure();
  }

  /** The entry between each higher pressure mode and the bubble that carries its divergence. */
  public double carrierEntry() {
    return -geometry.volume() * kinematics.columnScale()[layout.unknowns() - 1];
  }

  /** Writes the load of a body force, given by the cell modes of each component. */
  public void bodyLoad(double[] forceModes, int at, double[] load) {
    int d = layout.dimension();
    int modes = layout.cellModes();
    Dense velocity = reference.velocity();
    Arrays.fill(load, 0, layout.unknowns(), 0);
    for (int a = 0; a < d; a++) {
      for (int i = 0; i < modes; i++) {
        double weight = 0;
        for (int x = 0; x < d; x++) {
          weight += geometry.volume() * geometry.edge(a)[x] * forceModes[at + x * modes + i];
        }
        int row = velocity.index(a * modes + i, 0);
        Kernels.get().addScaled(weight, velocity.data(), row, load, 0, layout.unknowns());
      }
    }
    scale(load, 0, kinematics.columnScale());
  }

  /**
   * Completes a solution whose facet unknowns are given. The solenoidal bubbles balance the load;
   * the others are zero, which is what makes the divergence constant in the cell.
   */
  public void solveBubbles(double[] load, double[] unknowns) {
    int first = layout.facetUnknowns();
    int count = layout.solenoidalBubbles();
    Arrays.fill(unknowns, first, layout.unknowns(), 0);
    if (count == 0) {
      return;
    }
    Dense strain = form.strain();
    bubbleRows.setProduct(strain.part(0, first, strain.rows(), count).transposed(), strain);
    bubbleMatrix.copyFrom(bubbleRows.part(0, first, count, count));
    for (int i = 0; i < count; i++) {
      bubbleLoad.set(i, 0, load[first + i] / energyScale - bubbleRows.dotRow(i, unknowns));
    }
    cholesky.eliminate(bubbleMatrix, bubbleLoad);
    cholesky.solveUpper(bubbleMatrix, bubbleLoad);
    Dense.packed(unknowns, first, count, 1).copyFrom(bubbleLoad);
  }

  /** Takes up a solution for {@link #stress} and {@link #viscousForce}, and returns its energy. */
  public double strain(double[] unknowns) {
    Dense strain = form.strain();
    double energy = 0;
    for (int row = 0; row < strain.rows(); row++) {
      double value =
          Kernels.get().dot(strain.data(), strain.index(row, 0), unknowns, 0, strain.columns());
      strainValues[row] = value;
      energy += sign(row) * value * value;
    }
    return energyScale * energy;
  }

  private double sign(int row) {
    return row < form.strain().rows() - form.negativeRows() ? 1 : -1;
  }

  /** One entry of the viscous matrix times the solution. */
  public double viscousForce(int unknown) {
    Dense strain = form.strain();
    double sum = 0;
    for (int row = 0; row < strain.rows(); row++) {
      sum += sign(row) * strain.get(row, unknown) * strainValues[row];
    }
    return energyScale * sum;
  }

  /** Writes the stress over {@code nu}, in rows (x, y) of cell modes, with scratch columns. */
  public void stress(Dense coefficients) {
    form.stress(strainValues, coefficients);
  }

  /** Writes the cell modes of each velocity component. */
  public void velocity(double[] unknowns, double[] coefficients, int at) {
    int d = layout.dimension();
    int modes = layout.cellModes();
    Dense velocity = reference.velocity();
    System.arraycopy(unknowns, 0, scratch, 0, layout.unknowns());
    scale(scratch, 0, kinematics.columnScale());
    Arrays.fill(coefficients, at, at + d * modes, 0);
    for (int row = 0; row < d * modes; row++) {
      double value =
          Kernels.get().dot(velocity.data(), velocity.index(row, 0), scratch, 0, layout.unknowns());
      for (int x = 0; x < d; x++) {
        coefficients[at + x * modes + row % modes] += geometry.edge(row / modes)[x] * value;
      }
    }
  }

  /** Adds the Raviart-Thomas vorticity to the linear cell modes of each component. */
  public void vorticity(double[] unknowns, Dense modes) {
    Dense hats = reference.barycentricModes();
    for (int f = 0; f < 4; f++) {
      int column = f * layout.blockSize() + layout.vorticity();
      double weight = unknowns[column] * kinematics.columnScale()[column] / 3;
      for (int corner = 0; corner < 4; corner++) {
        for (int k = 0; k < 3 * 4; k++) {
          double arm = geometry.corner(corner)[k / 4] - geometry.corner(f)[k / 4];
          modes.add(k / 4, k % 4, weight * arm * hats.get(corner, k % 4));
        }
      }
    }
  }
}
