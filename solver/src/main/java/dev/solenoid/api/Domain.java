package dev.solenoid.api;

import dev.solenoid.cad.Drawing;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.SourceMesh;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** A mesh of triangles or tetrahedra, with named boundaries. Immutable. */
public final class Domain {
  private final SourceMesh source;
  private final Mesh mesh;

  private Domain(SourceMesh source) {
    this.source = source;
    mesh = source.mesh();
  }

  private Domain(Mesh mesh) {
    this(SourceMesh.of(mesh));
  }

  /**
   * Reads a Gmsh, Netgen, Medit, I-deas, Fluent, SU2, COMSOL or VTU file, gzipped or not. Cells
   * that are not triangles or tetrahedra are cut into those. A geometry or a surface is meshed by
   * the installed Gmsh.
   */
  public static Domain read(Path file) {
    return new Domain(SolenoidException.translating(() -> Drawing.meshOrRead(file, null).source()));
  }

  /**
   * Meshes a .geo, STEP, BREP, STL or .vtp file with the installed Gmsh.
   *
   * @param size the greatest size of a cell in the file's units, or 0 for the default
   * @param constants values for the {@code DefineConstant}s of a .geo file
   */
  public static Domain mesh(Path geometry, double size, Map<String, Double> constants) {
    SolenoidException.require(
        Drawing.isNamed(geometry), geometry + " is not a .geo, STEP, BREP, STL or .vtp file.");
    SolenoidException.require(
        size >= 0 && Double.isFinite(size), "the size must be positive, or 0 for the default.");
    return new Domain(
        SolenoidException.translating(
            () -> new Drawing(geometry, size, Map.copyOf(constants), null).mesh(null).source()));
  }

  /**
   * Reads a VTU file, or meshes a .vtp file, whose groups are numbered in the cell array of this
   * name.
   */
  public static Domain read(Path file, String groupArray) {
    return new Domain(
        SolenoidException.translating(() -> Drawing.meshOrRead(file, groupArray).source()));
  }

  /**
   * A rectangle or a cuboid from the origin, with the boundaries {@code xmin}, {@code xmax} and so
   * on.
   *
   * @param counts the boxes along each axis
   */
  public static Domain box(int[] counts, double[] size) {
    SolenoidException.require(
        (counts.length == 2 || counts.length == 3)
            && size.length == counts.length
            && Arrays.stream(counts).allMatch(count -> count > 0)
            && Arrays.stream(size).allMatch(side -> side > 0 && Double.isFinite(side)),
        "a box needs a positive count and a positive size for each of 2 or 3 axes.");
    return new Domain(SolenoidException.translating(() -> BoxMesh.of(counts, size)));
  }

  /**
   * A mesh without named boundaries.
   *
   * @param coordinates {@code dimension} numbers for each vertex
   * @param cells {@code dimension + 1} vertices for each cell, counted from 0, in any order
   */
  public static Domain of(int dimension, double[] coordinates, int[] cells) {
    SolenoidException.require(
        (dimension == 2 || dimension == 3)
            && coordinates.length % dimension == 0
            && cells.length % (dimension + 1) == 0
            && Arrays.stream(cells)
                .allMatch(vertex -> vertex >= 0 && vertex < coordinates.length / dimension),
        "the arrays are not the vertices and cells of a mesh in 2D or 3D.");
    return new Domain(
        SolenoidException.translating(
            () -> new MeshBuilder(dimension, coordinates, cells).build()));
  }

  /** The same mesh with its coordinates times a factor. */
  public Domain scaled(double factor) {
    return new Domain(SolenoidException.translating(() -> source.scaled(factor)));
  }

  public int dimension() {
    return mesh.dimension();
  }

  public List<String> boundaryNames() {
    return mesh.boundaryNames();
  }

  SourceMesh source() {
    return source;
  }
}
