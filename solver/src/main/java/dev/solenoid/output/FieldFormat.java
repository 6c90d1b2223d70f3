package dev.solenoid.output;

/** How fields are laid out in VTK's files. */
public enum FieldFormat {
  /** Lagrange cells that share no points, in a piece for each rank. */
  LAGRANGE(".pvtu"),
  /** Linear cells that share their points, in one file. */
  LINEAR(".vtu");

  private final String extension;

  FieldFormat(String extension) {
    this.extension = extension;
  }

  String fileName(String stem) {
    return stem + extension;
  }
}
