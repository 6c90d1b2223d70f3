package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The energy of the mass conserving mixed stress method (Kogler, Lederer and Schöberl, section 4;
 * with a vorticity unknown, Gopalakrishnan, Kogler, Lederer and Schöberl, section 5). The papers'
 * local problem for the stress has a closed-form solution, which gives {@code nu |T| (|sym G|^2 +
 * j' Z^-1 j)}, without {@code sym} for the gradient form.
 *
 * <ul>
 *   <li>{@code G} is the weak gradient and {@code j} the tangential jumps, from {@link Kinematics}.
 *       Below the top degree, the stress is {@code nu sym G}.
 *   <li>The shears {@code S[f, q] = t_q n_f'} are a basis of the trace-free tensors. {@code gamma}
 *       is the inverse of their Gram matrix, and {@code dualShears = gamma S} the dual basis.
 *   <li>{@code h[f, r]} is the polynomial of top degree whose trace on facet {@code f} is the
 *       facet's polynomial {@code r}, and {@code H} is the Gram matrix of these.
 *   <li>{@code Z[(f, q, r), (g, p, s)] = gamma[(f, q), (g, p)] H[(f, r), (g, s)]} is the Gram
 *       matrix of the stresses {@code dualShears[f, q] h[f, r]}. The top degree of the stress is
 *       minus their sum, with the weights {@code nu Z^-1 j}.
 * </ul>
 *
 * <p>With {@code Z = U'U}, the strain is {@code sym G} stacked on {@code U'^-1 j}. A curved cell
 * takes {@code G} and {@code j} from {@link CurvedKinematics}, and keeps the straight cell's {@code
 * Z}.
 */
final class MixedStressForm implements ViscousForm {
  private final ReferenceElement reference;
  private final Layout layout;
  private final Kinematics kinematics;
  private final KeptStrains kept;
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

  /** {@code H}, with its rows and columns repeated for each tangent. */
  private final Dense topGramOfShears;

  private final double[] gammaRow;
  private final Dense traces;
  private final Dense topStress;

  // For the mismatch. With a vorticity unknown the tensors are not symmetric, but the strain is.
  private final Dense symmetricParts;
  private final Dense ownCoefficients;
  private final Dense ownStrain;
  private final double[] gradientValues;
  private final double[] jumpValues;

  /** Made for the first curved cell. */
  private @Nullable CurvedKinematics curved;

  /** What such a cell's update writes. */
  private List<Dense> ofCurved = List.of();

  private boolean isCurved;

  MixedStressForm(
      ReferenceElement reference, Kinematics kinematics, boolean symmetric, KeptStrains kept) {
    this.kept = kept;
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
    gammaRow = Storage.doubles(jumps);
    topGramOfShears = Dense.zeros(jumps, jumps);
    int modes = layout.tangentModes();
    for (int row = 0; row < shears; row++) {
      for (int column = 0; column < shears; column++) {
        topGramOfShears
            .part(row * modes, column * modes, modes, modes)
            .copyFrom(
                reference
                    .topGram()
                    .part(row / (d - 1) * modes, column / (d - 1) * modes, modes, modes));
      }
    }
    traces = Dense.zeros(jumps, 1);
    topStress = Dense.zeros(shears, layout.normalModes());
    Dense symmetricBasis = Kinematics.tensorBasis(d, true);
    symmetricParts = Dense.zeros(d * d, d * d);
    symmetricParts.setProduct(symmetricBasis.transposed(), symmetricBasis);
    ownCoefficients = Dense.zeros(d * d, d * d + shears);
    ownStrain = Dense.zeros(tensors.rows(), layout.pressureModes());
    gradientValues = Storage.doubles(reference.velocityGradient().rows());
    jumpValues = Storage.doubles(jumps);
  }

  @Override
  public void update(CellGeometry cell, int index) {
    isCurved = cell.isCurved();
    if (!isCurved) {
      kinematics.update(cell, jumpRows);
      invertShears();
      coefficients.setProduct(tensors, kinematics.weakGradient());
      gradientRows.joinRows(layout.pressureModes()).setProduct(coefficients, kinematics.sources());
      weighJumps(cell);
      return;
    }
    if (curved == null) {
      curved = new CurvedKinematics(reference, cell.shape(), tensors);
      ofCurved = Stream.concat(Stream.of(strain, z), curved.results()).toList();
    }
    kinematics.moveTo(cell);
    invertShears();
    if (!kept.restore(index, ofCurved)) {
      curved.update(cell, gradientRows, jumpRows);
      weighJumps(cell);
      kept.keep(index, ofCurved);
    }
  }

  private void weighJumps(CellGeometry cell) {
    if (layout.hasVorticity()) {
      addVorticity(cell);
    }
    z.clear();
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

  /** Writes the rows of one shear, from the diagonal on. */
  private void fillZ(int shear) {
    int modes = layout.tangentModes();
    int first = shear * modes;
    for (int other = shear, at = 0; other < layout.shears(); other++) {
      double weight = gamma.get(shear, other);
      for (int end = at + modes; at < end; at++) {
        gammaRow[at] = weight;
      }
    }
    Dense rows = z.part(first, first, modes, z.columns() - first);
    rows.copyFrom(topGramOfShears.part(first, first, modes, rows.columns()));
    Kernels.get().scaleColumns(rows, gammaRow);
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
  public int tensors() {
    return tensors.rows();
  }

  @Override
  public @Nullable Dense changeOfBasis() {
    return isCurved ? Objects.requireNonNull(curved).massInverse() : null;
  }

  @Override
  public int negativeRows() {
    return 0;
  }

  /** The stress's top degree is orthogonal to the rest, and is all mismatch. */
  @Override
  public double mismatch(double[] scaled, double[] strainValues, double @Nullable [] jumps) {
    int low = gradientRows.rows();
    if (isCurved || jumps != null) {
      findJumps(strainValues);
    }
    if (jumps != null) {
      Arrays.fill(jumps, 0);
      for (int row = 0; row < z.rows(); row++) {
        jumps[row * layout.facets() / z.rows()] += jumpValues[row] * jumpValues[row];
      }
    }
    double top = Kernels.get().dot(strainValues, low, strainValues, low, z.rows());
    return top
        + (isCurved
            ? Objects.requireNonNull(curved).squaredLift(jumpValues)
            : squaredDifference(scaled, strainValues));
  }

  private void findJumps(double[] strainValues) {
    Arrays.fill(jumpValues, 0);
    for (int i = 0; i < z.rows(); i++) {
      double value = strainValues[gradientRows.rows() + i];
      Kernels.get().addScaled(value, z.data(), z.index(i, i), jumpValues, i, z.rows() - i);
    }
  }

  /** That of the gradient's rows from the velocity's own strain, in a straight cell. */
  private double squaredDifference(double[] scaled, double[] strainValues) {
    int modes = layout.pressureModes();
    int entries = tensors.columns();
    Kernels.get().multiply(reference.velocityGradient(), scaled, gradientValues);
    Dense own = coefficients;
    if (layout.hasVorticity()) {
      ownCoefficients.setProduct(symmetricParts, kinematics.weakGradient());
      own = ownCoefficients;
    }
    ownStrain.setProduct(
        own.part(0, 0, own.rows(), entries), Dense.packed(gradientValues, 0, entries, modes));
    double sum = 0;
    for (int t = 0; t < own.rows(); t++) {
      for (int i = 0; i < modes; i++) {
        double difference = strainValues[t * modes + i] - ownStrain.get(t, i);
        sum += difference * difference;
      }
    }
    return sum;
  }

  @Override
  public void stress(double[] strainValues, Dense result) {
    int low = layout.pressureModes();
    int modes = layout.tangentModes();
    result
        .part(0, 0, result.rows(), low)
        .setProduct(tensors.transposed(), Dense.packed(strainValues, 0, tensors.rows(), low));
    if (isCurved) {
      Dense lowModes = Dense.zeros(result.rows(), low);
      lowModes.copyFrom(result);
      result
          .part(0, 0, result.rows(), low)
          .setProduct(lowModes, Objects.requireNonNull(curved).massInverse());
    }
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
