package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;

/**
 * The MCS energy, with the stress eliminated in closed form. The stress below the top degree is the
 * weak gradient. In the top degree it is fixed by its shear traces, which the jumps drive through a
 * small matrix {@code Z}.
 */
final class MixedStressForm implements ViscousForm {
  private final ReferenceElement reference;
  private final Layout layout;
  private final Kinematics kinematics;
  private final Cholesky cholesky = new Cholesky();
  private final Dense tensors;
  private final Dense coefficients;
  private final Dense strain;
  private final Dense gradientRows;
  private final Dense jumpRows;
  private final Dense shearsTransposed;
  private final Dense gram;
  private final Dense gramRoot;
  private final Dense gamma;
  private final Dense dualShears;
  private final Dense z;
  private final Dense traces;
  private final Dense topStress;

  MixedStressForm(ReferenceElement reference, Kinematics kinematics, boolean symmetric) {
    this.reference = reference;
    this.kinematics = kinematics;
    layout = reference.layout();
    int d = layout.dimension();
    int shears = layout.shears();
    // With a vorticity unknown, its difference from the skew part is in the energy too.
    tensors = Kinematics.tensorBasis(d, symmetric && !layout.hasVorticity());
    coefficients = Dense.zeros(tensors.rows(), d * d + shears);
    int gradients = tensors.rows() * layout.pressureModes();
    int jumps = shears * layout.tangentModes();
    strain = Dense.zeros(gradients + jumps + (layout.hasVorticity() ? 1 : 0), layout.unknowns());
    gradientRows = strain.rowRange(0, gradients);
    jumpRows = strain.rowRange(gradients, jumps);
    shearsTransposed = Dense.zeros(d * d, shears);
    gram = Dense.zeros(shears, shears);
    gramRoot = Dense.zeros(shears, shears);
    gamma = Dense.zeros(shears, shears);
    dualShears = Dense.zeros(shears, d * d);
    z = Dense.zeros(jumps, jumps);
    traces = Dense.zeros(jumps, 1);
    topStress = Dense.zeros(shears, layout.normalModes());
  }

  @Override
  public void update(CellGeometry cell) {
    kinematics.update(cell, jumpRows);
    coefficients.setProduct(tensors, kinematics.weakGradient());
    gradientRows.joinRows(layout.pressureModes()).setProduct(coefficients, kinematics.sources());
    invertShears();
    if (layout.hasVorticity()) {
      addVorticity(cell);
    }
    for (int shear = 0; shear < layout.shears(); shear++) {
      fillZ(shear);
    }
    if (cholesky.eliminate(z, jumpRows) > 0) {
      throw DegenerateCell.fault(cell);
    }
  }

  private void invertShears() {
    shearsTransposed.copyFrom(kinematics.shears().transposed());
    gram.setProduct(kinematics.shears(), shearsTransposed);
    gramRoot.setIdentity();
    cholesky.eliminate(gram, gramRoot);
    gamma.setProduct(gramRoot.transposed(), gramRoot);
    dualShears.setProduct(gamma, kinematics.shears());
  }

  private void fillZ(int shear) {
    int modes = layout.tangentModes();
    int tangents = layout.tangents();
    Dense topGram = reference.topGram();
    for (int other = 0; other < layout.shears(); other++) {
      double weight = gamma.get(shear, other);
      for (int r = 0; r < modes; r++) {
        int from = topGram.index(shear / tangents * modes + r, other / tangents * modes);
        int to = z.index(shear * modes + r, other * modes);
        for (int s = 0; s < modes; s++) {
          z.data()[to + s] = weight * topGram.data()[from + s];
        }
      }
    }
  }

  /** The lowest Raviart-Thomas vorticity; function f is a third of {@code x - p_f}, scaled. */
  private void addVorticity(CellGeometry cell) {
    double[] vector = new double[3];
    double[] skew = new double[9];
    for (int f = 0; f < 4; f++) {
      int column = f * layout.blockSize() + layout.vorticity();
      for (int x = 0; x < 3; x++) {
        double centre = (cell.edge(0)[x] + cell.edge(1)[x] + cell.edge(2)[x]) / 4;
        vector[x] = (centre - (f == 0 ? 0 : cell.edge(f - 1)[x])) / 3;
      }
      skewOf(vector, skew);
      for (int entry = 0; entry < 9; entry++) {
        gradientRows.set(entry, column, -skew[entry]);
      }
      strain.set(strain.rows() - 1, column, cell.length());
    }
    for (int shear = 0; shear < layout.shears(); shear++) {
      topDegreeOfPosition(cell, reference.topLift(shear / 2), vector);
      skewOf(vector, skew);
      for (int f = 0; f < 4; f++) {
        int column = f * layout.blockSize() + layout.vorticity();
        jumpRows.set(shear, column, dualShears.dotRow(shear, skew) / 3);
      }
    }
  }

  /** The mean of the position times a linear polynomial of mean zero. */
  private void topDegreeOfPosition(CellGeometry cell, Dense polynomial, double[] moment) {
    for (int x = 0; x < 3; x++) {
      moment[x] = 0;
      for (int a = 0; a < 3; a++) {
        for (int i = 0; i < 3; i++) {
          moment[x] +=
              cell.edge(a)[x]
                  * reference.barycentricModes().get(1 + a, 1 + i)
                  * polynomial.get(i, 0);
        }
      }
    }
  }

  /** The skew part of a gradient whose curl is given. */
  static void skewOf(double[] curl, double[] skew) {
    for (int x = 0; x < 3; x++) {
      int y = (x + 1) % 3;
      skew[3 * x + y] = -curl[(x + 2) % 3] / 2;
      skew[3 * y + x] = curl[(x + 2) % 3] / 2;
    }
  }

  @Override
  public Dense strain() {
    return strain;
  }

  @Override
  public int negativeRows() {
    return 0;
  }

  @Override
  public void stress(double[] strainValues, Dense result) {
    int low = layout.pressureModes();
    int modes = layout.tangentModes();
    result
        .part(0, 0, result.rows(), low)
        .setProduct(tensors.transposed(), Dense.packed(strainValues, 0, tensors.rows(), low));
    traces.copyFrom(Dense.packed(strainValues, gradientRows.rows(), traces.rows(), 1));
    cholesky.solveUpper(z, traces);
    for (int shear = 0; shear < layout.shears(); shear++) {
      Dense lift = reference.topLift(shear / layout.tangents());
      for (int i = 0; i < lift.rows(); i++) {
        double sum = 0;
        for (int r = 0; r < modes; r++) {
          sum -= lift.get(i, r) * traces.get(shear * modes + r, 0);
        }
        topStress.set(shear, i, sum);
      }
    }
    result
        .part(0, low, result.rows(), topStress.columns())
        .setProduct(dualShears.transposed(), topStress);
  }
}
