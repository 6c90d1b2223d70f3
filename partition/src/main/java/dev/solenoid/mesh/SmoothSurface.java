package dev.solenoid.mesh;

import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.times;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.mesh.Skin.Tile;
import it.unimi.dsi.fastutil.ints.IntArraySet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;

/**
 * Bends flat facets onto the surface that their vertices {@code x} and normals {@code n} suggest.
 * The point with barycentric coordinates {@code l} is shifted by {@code Q M / (|M| + |M|^2)}, with
 * {@code M = sum l_i n_i}, {@code Q = sum l_i l_j (1 + l_i - l_j) (x_i - x_j) . n_i}. That is
 * Hermite's cubic to leading order, and exact on circles, spheres and cylinders.
 */
final class SmoothSurface {
  /** Facets that meet at more than 30 degrees keep their edge. A regular 12-gon is still round. */
  private static final double SHARP = Math.cos(Math.toRadians(30.001));

  /** Normals that differ by less than this belong to one plane. */
  private static final double COPLANAR = 1e-6;

  /** Bends below this share of an edge are the round-off of normals. */
  private static final double NOISE = 1e-9;

  /** With fewer neighbours, or on a rim, a normal takes the next ring of vertices too. */
  private static final int ENOUGH_NEIGHBOURS = 6;

  /**
   * The surface's error over its height, for each squared radian that it turns across a facet, and
   * each of its dimensions. On a circle and in a pipe, a third to two thirds of this were measured.
   */
  private static final double DOUBT = 0.05;

  private final Skin skin;
  private final int d;
  private final BitSet round = new BitSet();

  /** By facet and vertex. */
  private final Map<List<Integer>, double[]> normals = new HashMap<>();

  private SmoothSurface(Skin skin, BitSet smooth) {
    this.skin = skin;
    d = skin.mesh.dimension();
    for (Tile tile : skin.tiles) {
      round.set(tile.facet(), smooth.get(tile.facet()) && skin.largestShift(tile, false) == 0);
    }
    // A plane that runs into an arc must not be rounded with it.
    skin.around.forEach(
        (vertices, tiles) -> {
          if (vertices.size() == 1 && isPlane(tiles)) {
            tiles.forEach(tile -> round.clear(tile.facet()));
          }
        });
  }

  /** Bends those of the facets that are neither curved already nor in a plane, and returns them. */
  static BitSet bend(Mesh mesh, BitSet smooth, Bends bends) {
    SmoothSurface surface = new SmoothSurface(new Skin(mesh), smooth);
    surface.bendFacets(bends);
    surface.bendRims(bends);
    return surface.round;
  }

  /**
   * Writes the mean height of the surface over each facet that {@link #bend} would bend.
   *
   * @param bent those that it has bent, which get the share of that which the surface may be off by
   */
  static void measureGaps(Mesh mesh, BitSet smooth, BitSet bent, double[] gaps) {
    BitSet vertices = new BitSet();
    int d = mesh.dimension();
    for (int facet = smooth.nextSetBit(0); facet >= 0; facet = smooth.nextSetBit(facet + 1)) {
      for (int corner = 0; corner < d; corner++) {
        vertices.set(mesh.facets().vertex(facet, corner));
      }
    }
    IntPredicate touches =
        facet ->
            vertices.get(mesh.facets().vertex(facet, 0))
                || vertices.get(mesh.facets().vertex(facet, 1))
                || vertices.get(mesh.facets().vertex(facet, d - 1));
    SmoothSurface surface = new SmoothSurface(new Skin(mesh, touches), smooth);
    for (Tile tile : surface.skin.tiles) {
      if (surface.isRound(tile)) {
        double gap =
            Gaps.meanHeight(tile.part(), tile.normal(), at -> surface.shift(tile, tile.cell(), at));
        double share = bent.get(tile.facet()) ? DOUBT * (d - 1) * surface.squaredTurn(tile) : 1;
        gaps[tile.facet()] = gap > surface.noise(tile) ? share * gap : 0;
      }
    }
  }

  /** The squared angle by which the surface turns across a tile. */
  private double squaredTurn(Tile tile) {
    double most = 0;
    for (int i = 0; i < d; i++) {
      double[] step =
          plus(
              normal(tile, tile.vertices().get(i)),
              -1,
              normal(tile, tile.vertices().get((i + 1) % d)));
      most = Math.max(most, dot(step, step));
    }
    return most;
  }

  /** Whether two facets with these unit normals keep no edge between them. */
  static boolean joins(double[] normal, double[] other) {
    return dot(normal, other) > SHARP;
  }

  static boolean areCoplanar(double[] normal, double[] other) {
    return length(plus(normal, -1, other)) < COPLANAR;
  }

  private static boolean isPlane(List<Tile> tiles) {
    for (Tile tile : tiles) {
      if (!areCoplanar(tile.normal(), tiles.get(0).normal())) {
        return false;
      }
    }
    return true;
  }

  private boolean isRound(Tile tile) {
    return round.get(tile.facet());
  }

  private void bendFacets(Bends bends) {
    for (Tile tile : skin.tiles) {
      for (int part : bends.parts()) {
        if (isRound(tile) && (part & ~tile.part()) == 0) {
          bends.fit(tile.cell(), part, weights -> shift(tile, tile.cell(), weights), noise(tile));
        }
      }
    }
  }

  private double noise(Tile tile) {
    return NOISE * length(skin.step(tile.vertices().get(0), tile.vertices().get(1)));
  }

  /** Puts each edge where the surface ends or kinks on both surfaces that meet there. */
  private void bendRims(Bends bends) {
    skin.around.forEach(
        (edge, tiles) -> {
          if (d == 3
              && edge.size() == 2
              && tiles.stream().anyMatch(this::isRound)
              && !areJoined(tiles)) {
            int cell = tiles.get(0).cell();
            bends.fit(
                cell, skin.part(cell, edge), at -> rimShift(tiles, cell, at), noise(tiles.get(0)));
          }
        });
  }

  private double[] rimShift(List<Tile> tiles, int cell, double[] weights) {
    double[] given = skin.mesh.curvature().shiftAt(cell, weights);
    if (tiles.size() != 2) {
      return given;
    }
    Tile a = tiles.get(0);
    Tile b = tiles.get(1);
    if (skin.largestShift(a, false) > 0 || skin.largestShift(b, false) > 0) {
      return given;
    }
    double[] first = unit(blendedNormal(a, cell, weights));
    double[] second = unit(blendedNormal(b, cell, weights));
    double[] ofFirst = shift(a, cell, weights);
    double[] ofSecond = shift(b, cell, weights);
    double cosine = dot(first, second);
    if (Math.abs(cosine) > SHARP) {
      // The surfaces have no clear line of intersection.
      return isRound(a) && isRound(b) ? times(0.5, plus(ofFirst, 1, ofSecond)) : given;
    }
    double p = dot(ofFirst, first) / (1 - cosine * cosine);
    double q = dot(ofSecond, second) / (1 - cosine * cosine);
    return plus(times(p - cosine * q, first), q - cosine * p, second);
  }

  /** The shift of a tile's surface, at barycentric coordinates in a cell that touches it. */
  private double[] shift(Tile tile, int cell, double[] weights) {
    double height = 0;
    for (int i = 0; i <= d && isRound(tile); i++) {
      for (int j = 0; j <= d && weights[i] > 0; j++) {
        int vertex = skin.mesh.cellVertex(cell, i);
        double rise = dot(skin.step(skin.mesh.cellVertex(cell, j), vertex), normal(tile, vertex));
        height += weights[i] * weights[j] * (1 + weights[i] - weights[j]) * rise;
      }
    }
    double[] blended = blendedNormal(tile, cell, weights);
    return times(height / (length(blended) + dot(blended, blended)), blended);
  }

  private double[] blendedNormal(Tile tile, int cell, double[] weights) {
    double[] sum = new double[3];
    for (int corner = 0; corner <= d; corner++) {
      if (weights[corner] > 0) {
        sum = plus(sum, weights[corner], normal(tile, skin.mesh.cellVertex(cell, corner)));
      }
    }
    return sum;
  }

  private boolean areJoined(List<Tile> tiles) {
    return tiles.size() == 2
        && isRound(tiles.get(0))
        && isRound(tiles.get(1))
        && joins(tiles.get(0).normal(), tiles.get(1).normal());
  }

  /** The tiles round a vertex that can be reached from one without crossing a rim or a kink. */
  private List<Tile> fan(Tile start, int vertex) {
    List<Tile> fan = new ArrayList<>(List.of(start));
    IntSet seen = IntArraySet.of(start.facet());
    for (int i = 0; i < fan.size(); i++) {
      Tile tile = fan.get(i);
      for (int dropped : Bends.corners(tile.part())) {
        if (skin.mesh.cellVertex(tile.cell(), dropped) != vertex) {
          List<Tile> pair = skin.at(skin.vertices(tile.cell(), tile.part() ^ (1 << dropped)));
          for (int k = 0; k < 2 && areJoined(pair); k++) {
            if (seen.add(pair.get(k).facet())) {
              fan.add(pair.get(k));
            }
          }
        }
      }
    }
    return fan;
  }

  private double[] normal(Tile tile, int vertex) {
    double[] known = isRound(tile) ? normals.get(IntList.of(tile.facet(), vertex)) : tile.normal();
    if (known != null) {
      return known;
    }
    List<Tile> fan = fan(tile, vertex);
    Set<Integer> near = new TreeSet<>();
    double[] guess = new double[3];
    for (Tile member : fan) {
      near.addAll(member.vertices());
      guess = plus(guess, 1, member.normal());
    }
    near.remove(vertex);
    if (near.size() > fan.size() || near.size() < (d == 3 ? ENOUGH_NEIGHBOURS : 2)) {
      for (Tile member : fan) {
        member.vertices().forEach(v -> fan(member, v).forEach(far -> near.addAll(far.vertices())));
      }
      near.remove(vertex);
    }
    List<double[]> steps = near.stream().map(other -> skin.step(vertex, other)).toList();
    double[] normal = VertexNormal.of(unit(guess), steps, SHARP);
    fan.forEach(member -> normals.put(IntList.of(member.facet(), vertex), normal));
    return normal;
  }
}
