package dev.solenoid.mesh.io;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.length;

import dev.solenoid.mesh.Triples;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** Whether the cells of a file without a volume lie in the plane of a 2D mesh. */
final class Flatness {
  /** Flat means within this fraction of the width, which allows for rounded coordinates. */
  private static final double TOLERANCE = 1e-5;

  private static final String FOR_3D =
      "For 3D, mesh the volume. In Gmsh, add a Physical Volume and mesh with gmsh -3.";

  private final double[] positions;
  private final int[] nodes;
  private final double[] normal;
  private final double tolerance;

  /** {@code positions} has three numbers for each node, and {@code nodes} are those in use. */
  Flatness(double[] positions, int[] nodes) {
    this.positions = positions;
    this.nodes = nodes;
    double[] along = offset(farthest(node -> length(offset(node))));
    double[] across = offset(farthest(node -> length(cross(along, offset(node)))));
    normal = cross(along, across);
    double area = length(normal);
    // Triangles on one line have no plane; the mesh's own check calls them degenerate.
    tolerance = area > 0 ? TOLERANCE * area / length(along) + 4 * Math.ulp(z()) : Double.NaN;
    for (int axis = 0; axis < 3; axis++) {
      normal[axis] /= area;
    }
  }

  /** Why the cells are no 2D mesh, if they are not. */
  Optional<String> fault() {
    if (!(thickness(new double[] {0, 0, 1}) > tolerance)) {
      return Optional.empty();
    }
    if (thickness(normal) > tolerance / 2) {
      return Optional.of(
          "the mesh is a surface without a volume: it has no 3D cells, and its faces are not"
              + " in a plane of constant z. "
              + FOR_3D);
    }
    return Optional.of(
        "the mesh is flat, but not in the xy plane. For a 2D model, draw it in x and y, or end"
            + " the .geo file with this line and mesh it again:\n  "
            + rotation()
            + "\nIf it is one face of a model, it is a surface without a volume. "
            + FOR_3D);
  }

  double z() {
    return positions[3 * nodes[0] + 2];
  }

  /** Whether {@link #z} is more than round-off. */
  boolean isRaised() {
    return Math.abs(z()) > tolerance;
  }

  /** Gmsh's command that turns the plane's normal into the z axis. */
  private String rotation() {
    String turn;
    if (Math.abs(normal[1]) == 1) {
      turn = "{1, 0, 0}, {0, 0, 0}, -Pi/2";
    } else if (Math.abs(normal[0]) == 1) {
      turn = "{0, 1, 0}, {0, 0, 0}, Pi/2";
    } else {
      double up = normal[2] < 0 ? -1 : 1;
      double angle = Math.atan2(Math.hypot(normal[0], normal[1]), up * normal[2]);
      turn = "{" + up * normal[1] + ", " + -up * normal[0] + ", 0}, {0, 0, 0}, " + angle;
    }
    return "Rotate {" + turn + "} { Surface{:}; }";
  }

  private double thickness(double[] direction) {
    double least = 0;
    double most = 0;
    for (int node : nodes) {
      double[] offset = offset(node);
      double height =
          offset[0] * direction[0] + offset[1] * direction[1] + offset[2] * direction[2];
      least = Math.min(least, height);
      most = Math.max(most, height);
    }
    return most - least;
  }

  private int farthest(IntToDoubleFunction distance) {
    int farthest = nodes[0];
    double most = 0;
    for (int node : nodes) {
      double next = distance.applyAsDouble(node);
      if (next > most) {
        most = next;
        farthest = node;
      }
    }
    return farthest;
  }

  private double[] offset(int node) {
    return Triples.step(positions, nodes[0], node);
  }
}
