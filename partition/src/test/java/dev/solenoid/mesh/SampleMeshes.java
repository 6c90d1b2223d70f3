package dev.solenoid.mesh;

import dev.solenoid.mesh.io.MeshReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Meshes for tests. */
public final class SampleMeshes {
  private SampleMeshes() {}

  /** One of the project's meshes. */
  public static Mesh read(String name) {
    return MeshReader.read(Path.of("..", "meshes", name + ".msh.gz"));
  }

  public static Mesh unitBox(int dimension, int count) {
    int[] counts = new int[dimension];
    double[] size = new double[dimension];
    Arrays.fill(counts, count);
    Arrays.fill(size, 1);
    return BoxMesh.of(counts, size);
  }

  /**
   * Two separate boxes with shaken vertices in a random order. Random facets, interior ones too,
   * form the overlapping groups "a" and "b" (number 7), and random cells the group "c" (number 9).
   */
  public static Mesh irregular(int dimension, int count, long seed) {
    Random random = new Random(seed);
    Mesh box = unitBox(dimension, count);
    int perBox = box.vertexCount();
    List<Integer> place = new ArrayList<>(IntStream.range(0, 2 * perBox).boxed().toList());
    Collections.shuffle(place, random);
    double[] coordinates = new double[2 * perBox * dimension];
    for (int vertex = 0; vertex < 2 * perBox; vertex++) {
      for (int axis = 0; axis < dimension; axis++) {
        double shift = (vertex < perBox ? 0 : 1.5) + 0.2 * random.nextDouble() / count;
        coordinates[place.get(vertex) * dimension + axis] =
            box.coordinate(vertex % perBox, axis) + shift;
      }
    }
    int[] cells =
        IntStream.concat(
                Arrays.stream(box.cells()), Arrays.stream(box.cells()).map(v -> v + perBox))
            .map(place::get)
            .toArray();
    Mesh plain = new MeshBuilder(dimension, coordinates, cells).build();
    return new MeshBuilder(dimension, coordinates, cells)
        .facetGroup("a", randomFacets(plain, random))
        .facetGroup("b", 7, randomFacets(plain, random))
        .cellGroup("c", 9, random.ints(plain.cellCount(), 0, plain.cellCount()).toArray())
        .build();
  }

  public static double facetMeasure(Mesh mesh, int[] facets) {
    int dimension = mesh.dimension();
    double[] corners = new double[dimension * dimension];
    double sum = 0;
    for (int facet : facets) {
      Arrays.setAll(
          corners, i -> mesh.coordinate(mesh.facets().vertex(facet, i / dimension), i % dimension));
      sum += CellShape.facetMeasure(dimension, corners);
    }
    return sum;
  }

  public static double[] corners(Mesh mesh, int cell) {
    return mesh.cellCorners(cell, new double[mesh.dimension() * (mesh.dimension() + 1)]);
  }

  /** Vertices minus edges plus faces minus volumes. */
  public static int eulerCharacteristic(Mesh mesh) {
    int faces = mesh.dimension() == 2 ? mesh.cellCount() : mesh.facetCount() - mesh.cellCount();
    return mesh.vertexCount() - mesh.edges().count() + faces;
  }

  private static int[] randomFacets(Mesh mesh, Random random) {
    return random
        .ints(mesh.facetCount(), 0, mesh.facetCount())
        .flatMap(f -> IntStream.range(0, mesh.dimension()).map(c -> mesh.facets().vertex(f, c)))
        .toArray();
  }
}
