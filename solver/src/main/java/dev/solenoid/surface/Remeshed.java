package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.middle;
import static dev.solenoid.mesh.Triples.minus;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Bends;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.PointTree;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The new triangles of a {@link ClosedSurface}: as Gmsh takes them, and as the boundary of the
 * cells that it fills them with.
 */
public final class Remeshed {
  /** A bend below this share of its edge is the rounding of the file's numbers. */
  private static final double NOISE = 1e-4;

  private final Shell shell;
  private final Original original;
  private final List<String> names;
  private final int[] vertices;
  private final Collection<List<int[]>> fluids;

  Remeshed(Shell shell, Original original, List<String> names) {
    this.shell = shell;
    this.original = original;
    this.names = names;
    vertices = shell.vertices();
    fluids = new Nesting(shell).fluids();
  }

  /** The triangles in Gmsh's format 2.2, with a surface for each connected part. */
  public String toGmsh() {
    StringBuilder text =
        new StringBuilder(
            "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n" + vertices.length + "\n");
    for (int v : vertices) {
      double[] at = shell.point(v);
      text.append(v + 1)
          .append(' ')
          .append(at[0])
          .append(' ')
          .append(at[1])
          .append(' ')
          .append(at[2])
          .append('\n');
    }
    text.append("$EndNodes\n$Elements\n").append(shell.triangles().length).append('\n');
    int surface = 0;
    for (int[] part : fluids.stream().flatMap(List::stream).toList()) {
      surface++;
      for (int t : part) {
        text.append(t + 1).append(" 2 2 0 ").append(surface);
        IntStream.range(0, 3).forEach(i -> text.append(' ').append(shell.corner(t, i) + 1));
        text.append('\n');
      }
    }
    return text.append("$EndElements\n").toString();
  }

  /** The script that makes volumes of those surfaces. */
  public String volumes() {
    StringBuilder script = new StringBuilder("CreateTopology;\n");
    int last = 0;
    for (List<int[]> fluid : fluids) {
      int first = last + 1;
      last += fluid.size();
      script.append(
          "Surface Loop("
              + first
              + ") = {"
              + first
              + " : "
              + last
              + "};\nVolume("
              + first
              + ") = {"
              + first
              + "};\n");
    }
    return script.toString();
  }

  /**
   * Gives Gmsh's cells the boundaries' names, and bends their outer edges onto the given surface.
   */
  public Mesh finish(Mesh mesh) {
    int[] own = ownVertices(mesh);
    Bends bends = new Bends(mesh, 2);
    List<IntArrayList> members = names.stream().map(name -> new IntArrayList()).toList();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      if (mesh.isExterior(facet)) {
        members.get(original.group(triangle(mesh, facet, own))).add(facet);
        bend(mesh, facet, own, bends);
      }
    }
    Map<String, int[]> groups = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      if (!members.get(i).isEmpty()) {
        groups.merge(
            names.get(i),
            members.get(i).toIntArray(),
            (a, b) -> IntStream.concat(Arrays.stream(a), Arrays.stream(b)).sorted().toArray());
      }
    }
    Map<String, String> numbers = new LinkedHashMap<>();
    groups.keySet().stream()
        .filter(name -> name.matches("\\d+"))
        .forEach(name -> numbers.put(name, name));
    return mesh.withGroups(new Groups(groups, numbers), Groups.NONE)
        .withCurvature(bends.curvature());
  }

  /** The shell's vertex at each of a mesh's, or -1. */
  private int[] ownVertices(Mesh mesh) {
    PointTree tree = new PointTree(3, mesh.coordinates());
    int[] own = new int[mesh.vertexCount()];
    Arrays.fill(own, -1);
    for (int v : vertices) {
      int found = tree.nearest(shell.point(v), 1e-6 * original.size(v));
      if (found < 0) {
        throw crossing(shell.point(v));
      }
      own[found] = v;
    }
    return own;
  }

  private int triangle(Mesh mesh, int facet, int[] own) {
    int[] at = IntStream.range(0, 3).map(i -> own[mesh.facets().vertex(facet, i)]).toArray();
    for (int first = 0; first < 2 && Arrays.stream(at).allMatch(v -> v >= 0); first++) {
      int t = shell.leftOf(at[first], at[1 - first]);
      if (t >= 0 && shell.after(t, at[first], 2) == at[2]) {
        return t;
      }
    }
    int vertex = mesh.facets().vertex(facet, 0);
    throw crossing(Arrays.copyOfRange(mesh.coordinates(), 3 * vertex, 3 * vertex + 3));
  }

  private void bend(Mesh mesh, int facet, int[] own, Bends bends) {
    int cell = mesh.facetCell(facet, 0);
    for (int part : bends.parts()) {
      if ((part >> mesh.cornerOpposite(facet) & 1) == 0) {
        int[] ends =
            Arrays.stream(Bends.corners(part))
                .map(corner -> own[mesh.cellVertex(cell, corner)])
                .sorted()
                .toArray();
        double[] middle = middle(shell.point(ends[0]), shell.point(ends[1]));
        bends.fit(
            cell,
            part,
            weights -> minus(original.project(ends[0], ends[1], middle), middle),
            NOISE * shell.lengthOf(Shell.edge(ends[0], ends[1])));
      }
    }
  }

  private static InputException crossing(double[] point) {
    return new InputException(
        "Gmsh has not kept the surface near " + Wording.point(3, point) + ".");
  }
}
