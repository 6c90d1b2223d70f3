package dev.solenoid.scene;

import dev.solenoid.mesh.Cells;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.ThreadRanks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * All that the view in space shows. Only rank 0's has patches and lines.
 *
 * @param boundaries the names that the patches refer to
 * @param labelled those whose names are written beside them
 * @param fields the names of the nodes' values; none for a bare mesh
 * @param paths the streamlines, and then each set of particles
 * @param startsAtInlets whether the streamlines do
 * @param edges the inner ones of a 2D mesh, unless they are too many
 */
public record Scene(
    int dimension,
    Patchwork boundary,
    List<String> boundaries,
    List<String> labelled,
    List<String> fields,
    List<Strokes> paths,
    boolean startsAtInlets,
    Strokes edges) {
  /** A 2D mesh with more is a grey area, and takes megabytes. */
  static final int MOST_DRAWN_CELLS = 100_000;

  /** A whole mesh, with each facet in the smallest boundary that has it. Not collective. */
  public static Scene of(Mesh mesh, Map<String, int[]> boundaries) {
    List<String> names = List.copyOf(boundaries.keySet());
    List<int[]> groups = List.copyOf(boundaries.values());
    int[] labels = new int[mesh.facetCount()];
    IntStream.range(0, groups.size())
        .boxed()
        .sorted(Comparator.comparingInt(i -> -groups.get(i).length))
        .forEach(i -> Arrays.stream(groups.get(i)).forEach(facet -> labels[facet] = i));
    int[] exterior = IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).toArray();
    int d = mesh.dimension();
    Patchwork boundary =
        ThreadRanks.run(
                1,
                alone -> {
                  PatchCollector collector =
                      new PatchCollector(alone, d, 0, exterior.length, mesh.curvature().isNone());
                  for (int facet : exterior) {
                    collector.add(
                        labels[facet],
                        collector.tiling().placesOn(mesh, facet),
                        corner(mesh, mesh.facetCell(facet, 0), mesh.cornerOpposite(facet)));
                  }
                  return collector.gather();
                })
            .get(0);
    boolean drawsEdges = d == 2 && mesh.cellCount() <= MOST_DRAWN_CELLS;
    List<double[]> edges =
        drawsEdges ? edges(mesh, (cell, corner) -> mesh.neighbour(cell, corner) > cell) : List.of();
    return new Scene(
        d, boundary, names, names, List.of(), List.of(), false, new Strokes("mesh", edges));
  }

  static double[] corner(Cells mesh, int cell, int corner) {
    int d = mesh.dimension();
    return Arrays.copyOf(
        Arrays.copyOfRange(
            mesh.cellCorners(cell, new double[d * (d + 1)]), corner * d, (corner + 1) * d),
        3);
  }

  /** The ends of those edges of triangles that pass a test of the cell and the opposite corner. */
  static List<double[]> edges(Cells mesh, BiPredicate<Integer, Integer> test) {
    List<double[]> ends = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner < 3; corner++) {
        if (test.test(cell, corner)) {
          ends.add(corner(mesh, cell, (corner + 1) % 3));
          ends.add(corner(mesh, cell, (corner + 2) % 3));
        }
      }
    }
    return ends;
  }
}
