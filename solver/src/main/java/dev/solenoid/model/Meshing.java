package dev.solenoid.model;

/**
 * Which mesh to solve on.
 *
 * @param scale a factor on its coordinates
 * @param curved false takes the cells' corners alone
 */
public record Meshing(MeshSource source, double scale, int refinements, boolean curved) {
  public static final int MOST_REFINEMENTS = 15;
}
