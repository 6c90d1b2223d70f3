package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/**
 * The velocity and pressure spaces on one cell at a time. A velocity basis function is a reference
 * one {@code U}, mapped to {@code c J U} by the Jacobian {@code J}. The factor {@code c} is {@code
 * s |F| / |T|} for a facet {@code F} with the orientation {@code s}, which makes the unknowns the
 * means of {@code (u . n) psi}; for a bubble it is one over the cell's length. An instance is a
 * workspace for one thread.
 */
public final class Element {
  private final Layout layout;
  private final ReferenceElement reference;
  private final CellGeometry geometry;
  private final double[] columnScale;
  private final double[] scratch;
  private final double[] referenceModes;

  public Element(ReferenceElement reference) {
    this.reference = reference;
    layout = reference.layout();
    geometry = new CellGeometry(layout.dimension());
    columnScale = Storage.doubles(layout.unknowns());
    referenceModes = new double[layout.dimension() * layout.cellModes()];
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

  /** Takes up the corners. */
  public void update() {
    geometry.update();
    for (int f = 0; f < layout.facets(); f++) {
      double ratio = geometry.facet(f).measure() / geometry.volume();
      for (int i = 0; i < layout.blockSize(); i++) {
        boolean oriented =
            i < layout.normalModes() || (layout.hasVorticity() && i == layout.vorticity());
        columnScale[f * layout.blockSize() + i] = oriented ? geometry.outward(f) * ratio : ratio;
      }
    }
    Arrays.fill(columnScale, layout.facetUnknowns(), layout.unknowns(), 1 / geometry.length());
  }

  /** Multiplies the columns of a matrix, one for each unknown, by the factors {@code c}. */
  void scaleColumns(Dense matrix) {
    Kernels.get().scaleColumns(matrix, columnScale);
  }

  /** An unknown's value for a unit of the reference element's, mapped by the Jacobian. */
  public double fromReference(int unknown) {
    return 1 / columnScale[unknown];
  }

  /** The only entry of a facet in the divergence matrix: on the mean pressure and the mean flux. */
  public double fluxEntry(int facet) {
    return -geometry.outward(facet) * geometry.facet(facet).measure();
  }

  /** The entry between each higher pressure mode and the bubble that carries its divergence. */
  public double carrierEntry() {
    return -geometry.volume() * columnScale[layout.unknowns() - 1];
  }

  /** Subtracts {@code B' p} from a load, for a cell's pressure modes from {@code at}. */
  public void subtractGradient(double[] pressure, int at, double[] load) {
    for (int f = 0; f < layout.facets(); f++) {
      load[f * layout.blockSize()] -= fluxEntry(f) * pressure[at];
    }
    for (int mode = 1; mode < layout.pressureModes(); mode++) {
      load[layout.carrier(mode)] -= carrierEntry() * pressure[at + mode];
    }
  }

  /** Writes {@code -B x} from {@code at}; its first entry is the cell's net outflow. */
  public void massDefect(double[] velocity, double[] mass, int at) {
    mass[at] = 0;
    for (int f = 0; f < layout.facets(); f++) {
      mass[at] -= fluxEntry(f) * velocity[f * layout.blockSize()];
    }
    for (int mode = 1; mode < layout.pressureModes(); mode++) {
      mass[at + mode] = -carrierEntry() * velocity[layout.carrier(mode)];
    }
  }

  /** Writes the load of a body force, given by the cell modes of each component. */
  public void bodyLoad(double[] forceModes, int at, double[] load) {
    int d = layout.dimension();
    int modes = layout.cellModes();
    Arrays.fill(load, 0, layout.unknowns(), 0);
    for (int a = 0; a < d; a++) {
      for (int i = 0; i < modes; i++) {
        double weight = 0;
        for (int x = 0; x < d; x++) {
          weight += geometry.volume() * geometry.edge(a)[x] * forceModes[at + x * modes + i];
        }
        referenceModes[a * modes + i] = weight;
      }
    }
    Kernels.get().addTransposedProduct(1, reference.velocity(), referenceModes, load);
    scaleColumns(Dense.packed(load, 0, 1, layout.unknowns()));
  }

  /** Writes the cell modes of each velocity component. */
  public void velocity(double[] unknowns, double[] coefficients, int at) {
    int d = layout.dimension();
    int modes = layout.cellModes();

    System.arraycopy(unknowns, 0, scratch, 0, layout.unknowns());
    scaleColumns(Dense.packed(scratch, 0, 1, layout.unknowns()));
    Kernels.get().multiply(reference.velocity(), scratch, referenceModes);
    Arrays.fill(coefficients, at, at + d * modes, 0);
    for (int row = 0; row < d * modes; row++) {
      double value = referenceModes[row];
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
      double weight = unknowns[column] * columnScale[column] / 3;
      for (int corner = 0; corner < 4; corner++) {
        for (int x = 0; x < 3; x++) {
          double arm = geometry.corner(corner)[x] - geometry.corner(f)[x];
          for (int mode = 0; mode < 4; mode++) {
            modes.add(x, mode, weight * arm * hats.get(corner, mode));
          }
        }
      }
    }
  }
}
