package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Gives a mesh its {@link Seams}. No vertex is merged. Partners are moved onto each other's exact
 * translates and numbered in the same order, so both cells of a pair compute the same facet frame.
 */
public final class PeriodicMesh {
  /** Curved partners may differ by this share of their cell's longest edge. */
  private static final double MOST_BEND = 0.1;

  private final Mesh given;
  private final int d;
  private final List<FacetMatch> matches;
  private final double[] coordinates;
  private final List<Period> periods = new ArrayList<>();
  private int[] newVertex = new int[0];

  private PeriodicMesh(Mesh given, List<FacetMatch> matches) {
    this.given = given;
    this.matches = matches;
    d = given.dimension();
    coordinates = given.coordinates();
  }

  /**
   * The same cells and groups, joined across some matches that share no facet.
   *
   * @param refinements how many will follow, whose midpoints must be exact translates too
   */
  public static Mesh of(Mesh given, List<FacetMatch> matches, int refinements) {
    if (matches.isEmpty()) {
      return given;
    }
    PeriodicMesh builder = new PeriodicMesh(given, matches);
    builder.snap(refinements);
    Mesh mesh = builder.renumbered();
    mesh = mesh.withSeams(builder.seamsOf(mesh));
    return builder.noted(
        given.curvature().isNone() ? mesh : mesh.withCurvature(builder.curvatureOf(mesh)));
  }

  /** On a grid a few bits above round-off, sums of coordinates and translations are exact. */
  private void snap(int refinements) {
    double grid =
        Math.scalb(
            Math.ulp(Arrays.stream(coordinates).map(Math::abs).max().orElse(0)), 2 + refinements);
    List<double[]> steps =
        matches.stream()
            .map(
                match ->
                    Arrays.stream(match.translation())
                        .map(x -> grid * Math.rint(x / grid))
                        .toArray())
            .toList();
    PeriodLattice lattice = new PeriodLattice(steps);
    DisjointSets orbits = new DisjointSets(given.vertexCount());
    for (int m = 0; m < matches.size(); m++) {
      FacetMatch match = matches.get(m);
      periods.add(new Period(match.name, match.partner, lattice.exact(steps.get(m))));
      for (int k = 0; k < match.corners.length; k++) {
        orbits.join(match.corners[k], match.images[k]);
      }
    }
    BitSet placed = new BitSet();
    for (FacetMatch match : matches) {
      Arrays.stream(match.corners).map(orbits::first).forEach(placed::set);
    }
    placed.stream()
        .flatMap(vertex -> IntStream.range(vertex * d, (vertex + 1) * d))
        .forEach(k -> coordinates[k] = grid * Math.rint(coordinates[k] / grid));
    int before;
    do {
      before = placed.cardinality();
      IntStream.range(0, matches.size()).forEach(m -> placePartners(m, placed));
    } while (placed.cardinality() > before);
    newVertex = Orbits.ranks(orbits, d, coordinates, Simplices.identity(given.vertexCount()));
  }

  private void placePartners(int index, BitSet placed) {
    FacetMatch match = matches.get(index);
    double[] step = periods.get(index).translation();
    for (int k = 0; k < match.corners.length; k++) {
      boolean forward = placed.get(match.corners[k]);
      if (forward != placed.get(match.images[k])) {
        int from = forward ? match.corners[k] : match.images[k];
        int to = forward ? match.images[k] : match.corners[k];
        for (int x = 0; x < d; x++) {
          coordinates[to * d + x] = coordinates[from * d + x] + (forward ? step[x] : -step[x]);
        }
        placed.set(to);
      }
    }
  }

  private Mesh renumbered() {
    double[] moved = new double[coordinates.length];
    for (int vertex = 0; vertex < newVertex.length; vertex++) {
      System.arraycopy(coordinates, vertex * d, moved, newVertex[vertex] * d, d);
    }
    int[] cells = Arrays.stream(given.cells()).map(vertex -> newVertex[vertex]).toArray();
    for (int start = 0; start < cells.length; start += d + 1) {
      Simplices.sortCorners(cells, start, d + 1);
    }
    Mesh mesh = Mesh.adopt(d, moved, cells);
    MeshCheck.run(mesh, cell -> "the mesh, with its periodic boundaries made to match");
    IntUnaryOperator newFacet =
        facet ->
            find(
                mesh, IntStream.range(0, d).map(c -> given.facets().vertex(facet, c)).toArray(), 0);
    return mesh.withGroups(
            given.facetGroups().map(members -> Arrays.stream(members).map(newFacet).toArray()),
            given.cellGroups())
        .withNotes(given.notes())
        .withGaps(
            given.gapsFor(mesh.facetCount(), facet -> new int[] {newFacet.applyAsInt(facet)}));
  }

  /** The new facet on some old vertices. */
  private int find(Mesh mesh, int[] vertices, int at) {
    return mesh.facets()
        .find(Arrays.stream(vertices, at, at + d).map(vertex -> newVertex[vertex]).toArray());
  }

  private Seams seamsOf(Mesh mesh) {
    long[] pairs = new long[mesh.facetCount()];
    Arrays.fill(pairs, -1);
    long count = 0;
    for (FacetMatch match : matches) {
      for (int at = 0; at < match.corners.length; at += d, count++) {
        pairs[find(mesh, match.corners, at)] = count;
        pairs[find(mesh, match.images, at)] = count;
      }
    }
    return new Seams(periods, count, pairs);
  }

  /** The old shapes on the new order of the corners, with one bend for each set of partners. */
  private Curvature curvatureOf(Mesh mesh) {
    Bends bends = new Bends(mesh, given.curvature().shape().degree());
    IntStream.range(0, mesh.cellCount())
        .filter(given.curvature()::isCurved)
        .forEach(
            cell ->
                bends.fitCell(
                    cell,
                    weights -> given.curvature().shiftAt(cell, oldWeights(mesh, cell, weights))));
    DisjointSets alike = new DisjointSets(bends.count());
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      int partner = mesh.seams().partner(facet);
      if (partner > facet) {
        int[] own = bends.idsOn(facet);
        int[] others = bends.idsOn(partner);
        for (int i = 0; i < own.length; i++) {
          requireAlike(mesh, facet, bends.difference(own[i], others[i]));
          alike.join(own[i], others[i]);
        }
      }
    }
    IntStream.range(0, bends.count()).forEach(id -> bends.copy(alike.first(id), id));
    return bends.curvature();
  }

  private double[] oldWeights(Mesh mesh, int cell, double[] weights) {
    double[] old = new double[d + 1];
    for (int k = 0; k < (d + 1) * (d + 1); k++) {
      if (newVertex[given.cellVertex(cell, k / (d + 1))] == mesh.cellVertex(cell, k % (d + 1))) {
        old[k / (d + 1)] = weights[k % (d + 1)];
      }
    }
    return old;
  }

  private void requireAlike(Mesh mesh, int facet, double difference) {
    double[] corners = mesh.cellCorners(mesh.facetCell(facet, 0), new double[d * (d + 1)]);
    if (difference > MOST_BEND * CellShape.longestEdge(d, corners)) {
      throw new InputException(
          "the periodic boundaries have the same corners, but are curved differently near "
              + Wording.point(d, corners)
              + ". Mesh them alike, as Gmsh's Periodic does.");
    }
  }

  /** Far from the origin, the allowance for rounding could hide a true difference. */
  private Mesh noted(Mesh mesh) {
    double moved =
        IntStream.range(0, coordinates.length)
            .mapToDouble(k -> Math.abs(coordinates[k] - given.coordinate(k / d, k % d)))
            .max()
            .orElse(0);
    double shortest =
        periods.stream()
            .mapToDouble(period -> Triples.length(period.translation()))
            .min()
            .orElseThrow();
    return moved > 10 * Orbits.ROUNDING * shortest
        ? mesh.withNote(
            String.format(
                Locale.ROOT,
                "Vertices were moved by up to %.1e, to make the periodic boundaries match. Save the mesh with more digits.",
                moved))
        : mesh;
  }
}
