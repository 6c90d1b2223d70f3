package dev.solenoid.mesh;

import dev.solenoid.mesh.Skin.Tile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * Carries a curved wall's shifts into the thin cells on it. Short edges lead from a vertex down a
 * column to its <em>foot</em> on the wall. An edge or a face whose feet span a part of the wall
 * takes that part's shift, which fades with the height.
 */
final class ThinLayers {
  /** The shift fades over so many times its own size, which squeezes cells by the inverse. */
  private static final double REACH = 8;

  /** An edge of a column is below this share of the shortest edge of the wall at its foot. */
  private static final double SHORT = 0.5;

  /** A facet whose shifts leave its plane by less than this share is flat, with a round rim. */
  private static final double IN_PLANE = 1e-3;

  private record Step(int vertex, int foot, double height) {}

  private final Mesh mesh;
  private final Skin skin;
  private final BitSet bulging = new BitSet();
  private final BitSet wall = new BitSet();
  private final int[] feet;

  /** The foot at the other end of a column that crosses a thin gap. Its shifts do not fade. */
  private final Map<Integer, Integer> opposite = new HashMap<>();

  private final double[] heights;
  private final double[] reach;
  private final double[] longestStep;

  private ThinLayers(Mesh mesh, BitSet facets) {
    this.mesh = mesh;
    skin = new Skin(mesh);
    feet = new int[mesh.vertexCount()];
    heights = new double[feet.length];
    reach = new double[feet.length];
    longestStep = new double[feet.length];
    Arrays.fill(feet, -1);
    Arrays.fill(longestStep, Double.POSITIVE_INFINITY);
    for (Tile tile : skin.tiles) {
      double bulge = skin.largestShift(tile, true);
      bulging.set(tile.facet(), bulge > IN_PLANE * skin.largestShift(tile, false));
      if (bulging.get(tile.facet()) && facets.get(tile.facet())) {
        addToWall(tile, bulge);
      }
    }
  }

  /** Carries the shifts that a mesh has on some of its exterior facets into {@code bends}. */
  static void carry(Mesh mesh, BitSet facets, Bends bends) {
    ThinLayers layers = new ThinLayers(mesh, facets);
    layers.findColumns();
    BitSet done = new BitSet();
    int[] parts = bends.parts();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int part : parts) {
        if (layers.hasFeet(cell, part) && !done.get(bends.id(cell, part))) {
          done.set(bends.id(cell, part));
          layers.follow(bends, cell, part);
        }
      }
    }
  }

  private boolean hasFeet(int cell, int part) {
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      if ((part >> corner & 1) != 0 && feet[mesh.cellVertex(cell, corner)] < 0) {
        return false;
      }
    }
    return true;
  }

  private void addToWall(Tile tile, double bulge) {
    wall.set(tile.facet());
    for (int vertex : tile.vertices()) {
      feet[vertex] = vertex;
      reach[vertex] = Math.max(reach[vertex], REACH * bulge);
      for (int other : tile.vertices()) {
        if (other != vertex) {
          longestStep[vertex] = Math.min(longestStep[vertex], SHORT * distance(vertex, other));
        }
      }
    }
  }

  private double distance(int from, int to) {
    return Triples.length(skin.step(from, to));
  }

  /** Dijkstra's search from the wall, along short edges. */
  private void findColumns() {
    List<IntArrayList> neighbours = new ArrayList<>();
    PriorityQueue<Step> queue = new PriorityQueue<>(Comparator.comparingDouble(Step::height));
    for (int vertex = 0; vertex < feet.length; vertex++) {
      neighbours.add(new IntArrayList());
      if (feet[vertex] >= 0) {
        queue.add(new Step(vertex, vertex, 0));
      }
    }
    Simplices edges = mesh.edges();
    for (int edge = 0; edge < edges.count(); edge++) {
      neighbours.get(edges.vertex(edge, 0)).add(edges.vertex(edge, 1));
      neighbours.get(edges.vertex(edge, 1)).add(edges.vertex(edge, 0));
    }
    BitSet settled = new BitSet();
    while (!queue.isEmpty()) {
      Step step = queue.remove();
      if (!settled.get(step.vertex)) {
        settled.set(step.vertex);
        feet[step.vertex] = step.foot;
        heights[step.vertex] = step.height;
        climb(step, neighbours.get(step.vertex), queue);
      }
    }
  }

  private void climb(Step step, IntArrayList neighbours, PriorityQueue<Step> queue) {
    int foot = step.foot;
    if (step.vertex != foot
        && skin.at(List.of(foot)).stream().allMatch(t -> wall.get(t.facet()))
        && !skin.at(List.of(step.vertex)).isEmpty()) {
      // The column ends on a boundary that stays where it is.
      reach[foot] = Math.min(reach[foot], step.height);
    }
    for (int next : neighbours) {
      double length = distance(step.vertex, next);
      if (length < longestStep[foot] && step.height < reach[foot]) {
        if (feet[next] < 0) {
          queue.add(new Step(next, foot, step.height + length));
        } else if (feet[next] != foot && areFacing(foot, feet[next])) {
          opposite.putIfAbsent(foot, feet[next]);
          opposite.putIfAbsent(feet[next], foot);
        }
      }
    }
  }

  private boolean areFacing(int foot, int other) {
    return Triples.dot(
            wallAt(List.of(foot)).get(0).normal(), wallAt(List.of(other)).get(0).normal())
        < -0.5;
  }

  private List<Tile> wallAt(List<Integer> vertices) {
    List<Integer> sorted = vertices.stream().distinct().sorted().toList();
    return skin.at(sorted).stream().filter(tile -> wall.get(tile.facet())).toList();
  }

  private void follow(Bends bends, int cell, int part) {
    List<Integer> vertices = skin.vertices(cell, part);
    List<Tile> boundary = skin.at(vertices);
    if (boundary.stream().anyMatch(tile -> bulging.get(tile.facet()))) {
      return;
    }
    // Each bit of the choice takes one column by its other end.
    for (int choice = 0; choice < 1 << vertices.size(); choice++) {
      List<Integer> ends = new ArrayList<>();
      for (int vertex : vertices) {
        int foot = feet[vertex];
        ends.add((choice >> ends.size() & 1) == 0 ? foot : opposite.getOrDefault(foot, foot));
      }
      List<Tile> below = wallAt(ends);
      if (!below.isEmpty()) {
        int source = below.get(0).cell();
        bends.fit(
            cell,
            part,
            at -> along(boundary, faded(source, ends, vertices, part, at), cell, at),
            0);
        return;
      }
    }
  }

  private double[] faded(
      int source, List<Integer> ends, List<Integer> vertices, int part, double[] weights) {
    double[] onWall = new double[weights.length];
    double share = 0;
    int[] corners = Bends.corners(part);
    for (int i = 0; i < corners.length; i++) {
      int vertex = vertices.get(i);
      int foot = feet[vertex];
      onWall[Integer.numberOfTrailingZeros(skin.part(source, List.of(ends.get(i))))] +=
          weights[corners[i]];
      share +=
          weights[corners[i]]
              * (opposite.containsKey(foot) ? 1 : Math.max(0, 1 - heights[vertex] / reach[foot]));
    }
    return Triples.times(share, Arrays.copyOf(mesh.curvature().shiftAt(source, onWall), 3));
  }

  /** Flat boundaries stay flat, and the edges between them stay as they are. */
  private double[] along(List<Tile> boundary, double[] shift, int cell, double[] weights) {
    if (boundary.isEmpty()) {
      return shift;
    }
    double[] normal = boundary.get(0).normal();
    return boundary.stream()
            .allMatch(tile -> Triples.length(Triples.cross(tile.normal(), normal)) < IN_PLANE)
        ? Triples.plus(shift, -Triples.dot(shift, normal), normal)
        : mesh.curvature().shiftAt(cell, weights);
  }
}
