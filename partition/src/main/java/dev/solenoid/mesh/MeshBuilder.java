package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a checked {@link Mesh} from coordinates, cells and groups.
 *
 * <p>Corners may come in any order. Unused vertices and repeated cells are dropped; the others keep
 * their order. Groups of one name are merged, and empty groups are dropped.
 */
public final class MeshBuilder {
  private final int dimension;
  private final double[] coordinates;
  private final int[] cells;
  private final GroupCollector facetGroups = new GroupCollector();
  private final GroupCollector cellGroups = new GroupCollector();
  private final List<String> notes = new ArrayList<>();
  private @Nullable String placeholder;
  private BiFunction<Mesh, int[], Curvature> curving = (mesh, given) -> mesh.curvature();
  private IntFunction<String> origin = cell -> "cell " + cell + " of the mesh";

  /**
   * Starts a mesh.
   *
   * @param coordinates {@code dimension} numbers for each vertex
   * @param cells {@code dimension + 1} vertices for each cell, counted from 0
   */
  public MeshBuilder(int dimension, double[] coordinates, int[] cells) {
    if (dimension < 2
        || dimension > 3
        || coordinates.length % dimension != 0
        || cells.length % (dimension + 1) != 0) {
      throw new IllegalArgumentException("the arrays are not those of a mesh in 2D or 3D");
    }
    this.dimension = dimension;
    this.coordinates = coordinates.clone();
    this.cells = cells.clone();
  }

  /** Adds facets to a group, each as its {@code dimension} vertices. */
  public MeshBuilder facetGroup(String name, int[] corners) {
    facetGroups.add(name, wholeFacets(corners));
    return this;
  }

  /** Adds facets to a group that can also be addressed by a number. */
  public MeshBuilder facetGroup(String name, int number, int[] corners) {
    facetGroups.add(name, number, name.equals(placeholder), wholeFacets(corners));
    return this;
  }

  private int[] wholeFacets(int[] corners) {
    if (corners.length % dimension != 0) {
      throw new IllegalArgumentException("a facet has " + dimension + " corners");
    }
    return corners;
  }

  /** Adds cells to a group, each as its position among those given. */
  public MeshBuilder cellGroup(String name, int[] members) {
    cellGroups.add(name, members);
    return this;
  }

  /** Adds cells to a group that can also be addressed by a number. */
  public MeshBuilder cellGroup(String name, int number, int[] members) {
    cellGroups.add(name, number, name.equals(placeholder), members);
    return this;
  }

  /**
   * Sets the name that stands for "unnamed" in the groups that follow. Its numbers become {@link
   * Groups#subgroups}, since nobody chose to merge them.
   */
  public MeshBuilder placeholder(@Nullable String name) {
    placeholder = name;
    return this;
  }

  /** Says where each given cell came from, such as a file and a line, for error messages. */
  public MeshBuilder origin(IntFunction<String> ofCell) {
    origin = ofCell;
    return this;
  }

  /**
   * Sets what finds the curvature, from the straight mesh and the position of each of its cells
   * among those given.
   */
  public MeshBuilder curving(BiFunction<Mesh, int[], Curvature> finder) {
    curving = finder;
    return this;
  }

  /** Adds to {@link Mesh#notes}. */
  public MeshBuilder note(String sentence) {
    notes.add(sentence);
    return this;
  }

  /** Builds the mesh; throws {@link InputException} if the cells do not tile a domain. */
  public Mesh build() {
    int given = cells.length / (dimension + 1);
    if (given == 0 || given > Mesh.MAX_CELLS) {
      throw new InputException(
          "a mesh needs between 1 and " + Mesh.MAX_CELLS + " cells, but this one has " + given);
    }
    int[] newVertex = numberUsedVertices();
    int[] sorted = sortedCells(newVertex);
    int[] newCell = new int[given];
    int[] kept = dropRepeatedCells(sorted, newCell);
    Mesh mesh =
        Mesh.adopt(
            dimension,
            usedCoordinates(newVertex),
            Arrays.copyOf(sorted, kept.length * (dimension + 1)));
    MeshCheck.run(mesh, cell -> origin.apply(kept[cell]));
    List<String> allNotes = new ArrayList<>(notes);
    ObjIntConsumer<String> noteStrays =
        (name, count) ->
            allNotes.add(
                "Group \""
                    + name
                    + "\": "
                    + count
                    + " of its elements are not the side of any cell, and are ignored.");
    Groups ofFacets =
        facetGroups.build(corners -> findFacets(mesh, newVertex, corners), dimension, noteStrays);
    Groups ofCells =
        cellGroups.build(
            members -> Arrays.stream(members).map(cell -> newCell[cell]).toArray(), 1, noteStrays);
    return mesh.withGroups(ofFacets, ofCells)
        .withNotes(allNotes)
        .withCurvature(curving.apply(mesh, kept));
  }

  private int[] numberUsedVertices() {
    int[] newVertex = new int[coordinates.length / dimension];
    for (int vertex : cells) {
      newVertex[vertex] = 1;
    }
    int count = 0;
    for (int vertex = 0; vertex < newVertex.length; vertex++) {
      newVertex[vertex] = newVertex[vertex] == 0 ? -1 : count++;
    }
    return newVertex;
  }

  private double[] usedCoordinates(int[] newVertex) {
    double[] used = new double[coordinates.length];
    int length = 0;
    for (int vertex = 0; vertex < newVertex.length; vertex++) {
      if (newVertex[vertex] >= 0) {
        System.arraycopy(coordinates, vertex * dimension, used, length, dimension);
        length += dimension;
      }
    }
    return Arrays.copyOf(used, length);
  }

  private int[] sortedCells(int[] newVertex) {
    int[] sorted = new int[cells.length];
    for (int start = 0; start < cells.length; start += dimension + 1) {
      for (int i = start; i <= start + dimension; i++) {
        sorted[i] = newVertex[cells[i]];
      }
      Simplices.sortCorners(sorted, start, dimension + 1);
    }
    return sorted;
  }

  /** Packs first occurrences to the front, fills {@code newCell}, and returns their old places. */
  private int[] dropRepeatedCells(int[] sorted, int[] newCell) {
    int corners = dimension + 1;
    int[][] wholeCell = {Simplices.identity(corners)};
    Simplices distinct = new Simplices(sorted, corners, coordinates.length / dimension, wholeCell);
    int[] kept = new int[distinct.count()];
    int[] place = new int[distinct.count()];
    Arrays.fill(place, -1);
    int count = 0;
    for (int cell = 0; cell < newCell.length; cell++) {
      int id = distinct.ofCell(cell, 0);
      if (place[id] < 0) {
        System.arraycopy(sorted, cell * corners, sorted, count * corners, corners);
        kept[count] = cell;
        place[id] = count++;
      }
      newCell[cell] = place[id];
    }
    return kept;
  }

  /** The facets with these corners, as far as the mesh has them. */
  private int[] findFacets(Mesh mesh, int[] newVertex, int[] corners) {
    IntArrayList members = new IntArrayList();
    int[] vertices = new int[dimension];
    for (int start = 0; start < corners.length; start += dimension) {
      for (int corner = 0; corner < dimension; corner++) {
        vertices[corner] = newVertex[corners[start + corner]];
      }
      int facet = mesh.facets().find(vertices);
      if (facet >= 0) {
        members.add(facet);
      }
    }
    return members.toIntArray();
  }
}
