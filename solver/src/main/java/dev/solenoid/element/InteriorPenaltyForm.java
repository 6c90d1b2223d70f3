package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import org.jspecify.annotations.Nullable;

/**
 * The HDG energy of Gopalakrishnan, Kogler, Lederer and Schöberl, section 4.1, at order 1 in 3D:
 * {@code nu |T| (|eps|^2 - 2 eps : sum S j + alpha / 3 |j|^2 + 3 sum (n . curl u - omega)^2)}.
 * {@code eps} is the symmetric gradient, {@code omega} a facet's vorticity unknown, and {@code S}
 * and {@code j} are those of {@link Kinematics}. Completing the square turns its consistency term
 * into the weak strain squared, less the lifted jumps squared.
 *
 * <p>The four lifts add up to at most {@code 2 |j|^2}, and reach that only where the normals are
 * parallel. So {@code alpha = 6} is stable on every cell that has a volume, and no less is on all.
 */
final class InteriorPenaltyForm implements ViscousForm {
  private static final int TENSORS = 6;
  private static final int ENTRIES = 9;
  private static final int SHEARS = 8;
  private static final int FIRST_JUMP = TENSORS;
  private static final int FIRST_CURL = FIRST_JUMP + SHEARS;
  private static final int FIRST_LIFT = FIRST_CURL + 4;

  private final Layout layout;
  private final Kinematics kinematics;
  private final Dense tensors = Kinematics.tensorBasis(3, true);
  private final Dense coefficients = Dense.zeros(FIRST_LIFT + TENSORS, ENTRIES + SHEARS);
  private final Dense strain;
  private final double[] skew = new double[ENTRIES];

  InteriorPenaltyForm(Layout layout, Kinematics kinematics, double alpha) {
    this.layout = layout;
    this.kinematics = kinematics;
    strain = Dense.zeros(coefficients.rows(), layout.unknowns());
    for (int shear = 0; shear < SHEARS; shear++) {
      coefficients.set(FIRST_JUMP + shear, ENTRIES + shear, Math.sqrt(alpha / 3));
    }
  }

  @Override
  public void update(CellGeometry cell, int index) {
    kinematics.update(cell, strain.rowRange(FIRST_JUMP, SHEARS));
    Dense gradient = kinematics.weakGradient();
    coefficients.rowRange(0, TENSORS).setProduct(tensors, gradient);
    coefficients
        .part(FIRST_LIFT, ENTRIES, TENSORS, SHEARS)
        .copyFrom(coefficients.part(0, ENTRIES, TENSORS, SHEARS));
    for (int f = 0; f < 4; f++) {
      // The normal curl is twice the gradient's product with the normal's skew tensor.
      MixedStressForm.skewOf(cell.facet(f).normal(), skew);
      for (int source = 0; source < ENTRIES; source++) {
        double curl = 2 * gradient.transposed().dotRow(source, skew);
        coefficients.set(FIRST_CURL + f, source, Math.sqrt(3) * curl);
      }
    }
    strain.setProduct(coefficients, kinematics.sources());
    for (int f = 0; f < 4; f++) {
      int column = f * layout.blockSize() + layout.vorticity();
      strain.set(FIRST_CURL + f, column, -Math.sqrt(3) * kinematics.fromReference(column));
    }
  }

  @Override
  public Dense strain() {
    return strain;
  }

  @Override
  public int tensors() {
    return TENSORS;
  }

  @Override
  public @Nullable Dense changeOfBasis() {
    return null;
  }

  @Override
  public int negativeRows() {
    return TENSORS;
  }

  @Override
  public void stress(double[] strainValues, Dense result) {
    result.clear();
    for (int tensor = 0; tensor < TENSORS; tensor++) {
      double value = strainValues[tensor] - strainValues[FIRST_LIFT + tensor];
      for (int entry = 0; entry < ENTRIES; entry++) {
        result.add(entry, 0, value * tensors.get(tensor, entry));
      }
    }
  }
}
