package dev.solenoid.mesh.io;

import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.Mesh;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Writes a mesh in Gmsh's format 2.2, with its groups and curves. An element is listed once for
 * each of its groups. Not collective.
 */
public final class GmshWriter {
  private final Mesh mesh;
  private final int d;
  private final int degree;
  private final double unit;
  private final DoubleArrayList positions = new DoubleArrayList();

  /** The nodes that are no vertices, by the pairs of a vertex and the steps towards it. */
  private final Object2IntOpenHashMap<IntList> nodes = new Object2IntOpenHashMap<>();

  /** For each element its type, its group and its nodes. */
  private final List<int[]> elements = new ArrayList<>();

  private final List<String> names = new ArrayList<>();

  private GmshWriter(Mesh mesh, double unit) {
    this.mesh = mesh;
    this.unit = unit;
    d = mesh.dimension();
    degree = mesh.curvature().shape().degree();
    positions.addElements(0, mesh.coordinates());
  }

  /**
   * Writes a mesh.
   *
   * @param unit what the coordinates are divided by
   * @param leftOut the names of facet groups that the file shall not have
   */
  public static void write(
      Mesh mesh, double unit, Set<String> leftOut, Set<Remark> remarks, Writer out)
      throws IOException {
    GmshWriter writer = new GmshWriter(mesh, unit);
    writer.addGroups(mesh.facetGroups(), leftOut, mesh.dimension() - 1);
    BitSet grouped = writer.addGroups(mesh.cellGroups(), Set.of(), mesh.dimension());
    for (int cell = grouped.nextClearBit(0);
        cell < mesh.cellCount();
        cell = grouped.nextClearBit(cell + 1)) {
      writer.add(mesh.dimension(), cell, 0);
    }
    writer.print(remarks, out);
  }

  /** Returns the members of any group. */
  private BitSet addGroups(Groups groups, Set<String> leftOut, int dimension) {
    BitSet all = new BitSet();
    int spare = 0;
    for (String key : groups.keys().stream().filter(key -> !leftOut.contains(key)).toList()) {
      IntArrayList numbers = numbersOf(groups, key);
      while (numbers.isEmpty()) {
        if (groups.key(Integer.toString(++spare)).isEmpty()) {
          numbers.add(spare);
        }
      }
      int[] members = groups.members(key);
      Arrays.stream(members).forEach(all::set);
      // Groups of one name are merged, so a further number needs only one member.
      for (int i = 0; i < numbers.size(); i++) {
        int number = numbers.getInt(i);
        names.add(dimension + " " + number + " \"" + key.replaceAll("[\"\\r\\n]", "'") + "\"");
        Arrays.stream(members)
            .limit(i == 0 ? members.length : 1)
            .forEach(member -> add(dimension, member, number));
      }
    }
    return all;
  }

  /** Those that mean just this group, and that Gmsh allows. */
  private static IntArrayList numbersOf(Groups groups, String key) {
    IntArrayList numbers = new IntArrayList();
    for (String number : groups.nameByNumber().keySet()) {
      if (number.matches("[1-9][0-9]{0,8}") && groups.key(number).orElseThrow().equals(key)) {
        numbers.add(Integer.parseInt(number));
      }
    }
    return numbers;
  }

  /** Adds a cell, with the orientation that Gmsh wants, or a facet. */
  private void add(int dimension, int member, int group) {
    int cell = dimension == d ? member : mesh.facetCell(member, 0);
    int opposite = dimension == d ? -1 : mesh.cornerOpposite(member);
    int[] corners = IntStream.rangeClosed(0, d).filter(corner -> corner != opposite).toArray();
    double[] places = mesh.cellCorners(cell, new double[d * (d + 1)]);
    if (dimension == d && CellShape.signedMeasure(d, places) < 0) {
      IntArrays.swap(corners, 0, 1);
    }
    Shape shape = dimension == 1 ? Shape.LINE : dimension == 2 ? Shape.TRIANGLE : Shape.TETRAHEDRON;
    int number = GmshElementType.numberOf(shape, degree);
    IntArrayList element = IntArrayList.of(number, group);
    for (double[] weights : weightsOf(Objects.requireNonNull(GmshElementType.of(number)))) {
      int[] steps = new int[d + 1];
      for (int i = 0; i < corners.length; i++) {
        steps[corners[i]] = (int) Math.round(weights[i] * degree);
      }
      element.add(node(cell, steps, places));
    }
    elements.add(element.toIntArray());
  }

  private List<double[]> weightsOf(GmshElementType type) {
    NodeLayout layout = type.layout();
    if (layout != null) {
      return layout.nodes;
    }
    List<double[]> weights = new ArrayList<>();
    for (int node = 0; node < type.nodes(); node++) {
      double along = (node - 1.0) / degree;
      double[] own =
          node < type.shape().corners
              ? new double[type.shape().corners]
              : new double[] {1 - along, along};
      if (node < type.shape().corners) {
        own[node] = 1;
      }
      weights.add(own);
    }
    return weights;
  }

  private int node(int cell, int[] steps, double[] corners) {
    IntList key = new IntArrayList();
    for (int corner = 0; corner <= d; corner++) {
      if (steps[corner] == degree) {
        return mesh.cellVertex(cell, corner);
      } else if (steps[corner] > 0) {
        key.add(mesh.cellVertex(cell, corner));
        key.add(steps[corner]);
      }
    }
    if (!nodes.containsKey(key)) {
      nodes.put(key, positions.size() / d);
      double[] weights = Arrays.stream(steps).mapToDouble(step -> (double) step / degree).toArray();
      double[] arm =
          mesh.curvature().isCurved(cell) ? mesh.curvature().shiftAt(cell, weights) : new double[d];
      for (int x = 0; x < d; x++) {
        for (int corner = 1; corner <= d; corner++) {
          arm[x] += weights[corner] * (corners[corner * d + x] - corners[x]);
        }
        positions.add(corners[x] + arm[x]);
      }
    }
    return nodes.getInt(key);
  }

  private void print(Set<Remark> remarks, Writer out) throws IOException {
    out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
    printList(Remark.SECTION, remarks.stream().sorted().map(Remark::name).toList(), out);
    printList("PhysicalNames", names, out);
    out.write("$Nodes\n" + positions.size() / d + "\n");
    StringBuilder line = new StringBuilder();
    for (int node = 0; node < positions.size() / d; node++) {
      line.setLength(0);
      line.append(node + 1);
      for (int x = 0; x < 3; x++) {
        line.append(' ').append(x < d ? positions.getDouble(node * d + x) / unit : 0);
      }
      out.append(line.append('\n'));
    }
    out.write("$EndNodes\n$Elements\n" + elements.size() + "\n");
    for (int i = 0; i < elements.size(); i++) {
      int[] element = elements.get(i);
      line.setLength(0);
      // Each group is an entity too, and the cells in none have one of their own.
      line.append(i + 1).append(' ').append(element[0]).append(" 2 ").append(element[1]);
      line.append(' ').append(element[1] + 1);
      Arrays.stream(element, 2, element.length).forEach(node -> line.append(' ').append(node + 1));
      out.append(line.append('\n'));
    }
    out.write("$EndElements\n");
  }

  private static void printList(String section, List<String> lines, Writer out) throws IOException {
    if (!lines.isEmpty()) {
      out.write(
          "$"
              + section
              + "\n"
              + lines.size()
              + "\n"
              + String.join("\n", lines)
              + "\n$End"
              + section
              + "\n");
    }
  }
}
