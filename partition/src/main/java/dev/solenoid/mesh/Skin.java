package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The exterior facets of a mesh, and how they meet. Vectors have three entries, also in 2D. */
final class Skin {
  /** An exterior facet, as a part of its cell in the sense of {@link Bends}. */
  record Tile(int facet, int cell, int part, List<Integer> vertices, double[] normal) {}

  final Mesh mesh;
  final List<Tile> tiles = new ArrayList<>();

  /** The tiles at each vertex, edge and facet, by its ascending vertices. */
  final Map<List<Integer>, List<Tile>> around = new LinkedHashMap<>();

  Skin(Mesh mesh) {
    this(mesh, facet -> true);
  }

  /** With only some of the exterior facets. */
  Skin(Mesh mesh, IntPredicate facets) {
    this.mesh = mesh;
    int d = mesh.dimension();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= d; corner++) {
        if (mesh.neighbour(cell, corner) < 0 && facets.test(mesh.facets().ofCell(cell, corner))) {
          add(cell, corner, ((2 << d) - 1) ^ (1 << corner));
        }
      }
    }
  }

  private void add(int cell, int opposite, int part) {
    List<Integer> vertices = vertices(cell, part);
    int facet = mesh.facets().ofCell(cell, opposite);
    Tile tile = new Tile(facet, cell, part, vertices, outward(mesh, facet));
    tiles.add(tile);
    for (int within = part; within > 0; within = (within - 1) & part) {
      around.computeIfAbsent(vertices(cell, within), key -> new ArrayList<>()).add(tile);
    }
  }

  /** The unit normal of an exterior facet's corners, out of the mesh. */
  static double[] outward(Mesh mesh, int facet) {
    Simplices facets = mesh.facets();
    int first = facets.vertex(facet, 0);
    double[] across =
        mesh.dimension() == 2 ? new double[] {0, 0, 1} : step(mesh, first, facets.vertex(facet, 2));
    double[] normal = Triples.cross(step(mesh, first, facets.vertex(facet, 1)), across);
    int apex = mesh.cellVertex(mesh.facetCell(facet, 0), mesh.cornerOpposite(facet));
    double inward = Triples.dot(normal, step(mesh, first, apex));
    return Triples.unit(Triples.times(-Math.signum(inward), normal));
  }

  List<Tile> at(List<Integer> vertices) {
    return around.getOrDefault(vertices, List.of());
  }

  List<Integer> vertices(int cell, int part) {
    int[] vertices = Bends.corners(part);
    for (int i = 0; i < vertices.length; i++) {
      vertices[i] = mesh.cellVertex(cell, vertices[i]);
    }
    return IntList.of(vertices);
  }

  /** The part of a cell that has these vertices. */
  int part(int cell, List<Integer> vertices) {
    return IntStream.rangeClosed(0, mesh.dimension())
        .map(corner -> vertices.contains(mesh.cellVertex(cell, corner)) ? 1 << corner : 0)
        .sum();
  }

  double[] step(int from, int to) {
    return step(mesh, from, to);
  }

  static double[] step(Mesh mesh, int from, int to) {
    double[] step = new double[3];
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      step[axis] = mesh.coordinate(to, axis) - mesh.coordinate(from, axis);
    }
    return step;
  }

  /** The largest shift on a tile: along its normal, or else in any direction. */
  double largestShift(Tile tile, boolean alongNormal) {
    double[] shifts = mesh.curvature().shifts(tile.cell);
    LagrangeShape shape = mesh.curvature().shape();
    int d = mesh.dimension();
    double largest = 0;
    for (int node = 0; shifts != null && node < shape.size(); node++) {
      if (shape.steps(node, Integer.numberOfTrailingZeros(~tile.part)) == 0) {
        double[] shift = new double[3];
        System.arraycopy(shifts, node * d, shift, 0, d);
        double size =
            alongNormal ? Math.abs(Triples.dot(shift, tile.normal)) : Triples.length(shift);
        largest = Math.max(largest, size);
      }
    }
    return largest;
  }
}
