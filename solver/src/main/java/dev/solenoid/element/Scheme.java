package dev.solenoid.element;

import dev.solenoid.fault.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A discretisation of the viscous term. */
public enum Scheme {
  /** Mass conserving mixed stress, with the symmetric gradient. */
  MCS("mcs"),
  /** Mass conserving mixed stress, with the whole gradient. */
  MCS_GRADIENT("mcs-gradient"),
  /** Interior penalty with minimal coupling. */
  HDG("hdg"),
  /** The flow of {@link #MCS_GRADIENT}, solved for a stream function. */
  STREAM_FUNCTION("stream-function");

  private final String label;

  Scheme(String label) {
    this.label = label;
  }

  /** The scheme with a label, in any letter case; a fault blames {@code what}. */
  public static Scheme named(String what, String label) {
    List<String> labels = Arrays.stream(values()).map(Scheme::label).toList();
    int index = labels.indexOf(label.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new InputException(
          what + " is \"" + label + "\", but must be one of " + String.join(", ", labels) + ".");
    }
    return values()[index];
  }

  /** The name that users know. */
  public String label() {
    return label;
  }

  /** Whether the stress is symmetric, so that rotations cost no energy. */
  public boolean isSymmetric() {
    return this == MCS || this == HDG;
  }

  /** The papers' {@code nu} for a dynamic viscosity. */
  public double nu(double viscosity) {
    return isSymmetric() ? 2 * viscosity : viscosity;
  }
}
