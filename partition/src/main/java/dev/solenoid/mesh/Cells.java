package dev.solenoid.mesh;

/** Triangles or tetrahedra that meet in facets: a whole mesh, or one rank's part. */
public interface Cells {
  int dimension();

  int cellCount();

  /** Fills {@code corners} in the layout of {@link CellShape}, and returns it. */
  double[] cellCorners(int cell, double[] corners);

  /** The cell across the facet opposite a corner, or -1 if it is not among these. */
  int neighbour(int cell, int corner);
}
