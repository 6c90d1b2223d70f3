package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.output.DataArray.NumberType;
import dev.solenoid.output.DataArray.Section;
import dev.solenoid.output.DataArray.Source;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.stokes.BoundarySides;
import dev.solenoid.stokes.SideGeometry;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.Tractions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * This rank's boundary sides as Lagrange cells that share no nodes and face out of the fluid, with
 * the load on them.
 */
final class SurfaceFields {
  private static final int IN_NO_GROUP = -1;

  private final Solution solution;
  private final DistributedMesh mesh;
  private final BoundarySides sides;
  private final SideGeometry geometry;

  /** The nodes of a side whose facet faces outward, and of one that must be turned over. */
  private final List<List<Node>> nodes;

  /**
   * A point of a side.
   *
   * @param psi the values of the facet's basis
   * @param phi those of the cell's, for each facet of a cell that the side may be
   */
  private record Node(double[] reference, double[] psi, double[][] phi) {}

  @FunctionalInterface
  private interface Values {
    double[] at(int side, Node node);
  }

  private SurfaceFields(Solution solution) {
    this.solution = solution;
    mesh = solution.discretisation().mesh();
    sides = solution.tractions().sides();
    geometry = new SideGeometry(mesh, sides);
    nodes = List.of(tabulate(false), tabulate(true));
  }

  private List<Node> tabulate(boolean turned) {
    ReferenceElement element = solution.discretisation().reference();
    int d = mesh.dimension();
    int order = element.layout().order();
    List<Node> list = new ArrayList<>();
    for (int[] place : LagrangeNodes.of(d - 1, order)) {
      double[] reference = new double[d - 1];
      // Swapping the first two corners turns a side over.
      Arrays.setAll(reference, a -> (double) place[turned && a == 0 ? 0 : a + 1] / order);
      double[][] phi = new double[d + 1][];
      Arrays.setAll(phi, f -> element.basis().values(ReferenceElement.onFacet(f, reference)));
      list.add(new Node(reference, element.facetBasis().values(reference), phi));
    }
    return list;
  }

  /** This rank's piece, whose cells are labelled by named groups of facets. Collective. */
  static Grid of(Solution solution, Map<String, int[]> groups) {
    SurfaceFields surface = new SurfaceFields(solution);
    List<DataArray> arrays = surface.arrays(surface.labels(List.copyOf(groups.values())));
    return new Grid(surface.sides.count(), arrays, List.copyOf(groups.keySet()));
  }

  /** Each side's group. Of several, that with the fewest sides says the most. Collective. */
  private int[] labels(List<int[]> groups) {
    List<int[]> members = groups.stream().map(sides::of).toList();
    long[] sizes = members.stream().mapToLong(group -> group.length).toArray();
    mesh.communicator().allReduce(sizes, sizes.length, Reduction.SUM);
    int[] labels = new int[sides.count()];
    Arrays.fill(labels, IN_NO_GROUP);
    for (int group = 0; group < sizes.length; group++) {
      for (int side : members.get(group)) {
        if (labels[side] == IN_NO_GROUP || sizes[group] < sizes[labels[side]]) {
          labels[side] = group;
        }
      }
    }
    return labels;
  }

  private List<DataArray> arrays(int[] labels) {
    Tractions load = solution.tractions();
    List<DataArray> arrays = new ArrayList<>();
    arrays.add(atNodes(Section.PointData, "pressure", 1, this::pressure));
    arrays.add(
        atNodes(
            Section.PointData,
            "traction",
            3,
            (side, node) -> load.traction(side, geometry, node.psi())));
    arrays.add(
        atNodes(
            Section.PointData,
            "wall_shear_stress",
            3,
            (side, node) -> load.shear(side, geometry, node.psi())));
    arrays.add(
        DataArray.perCell(
            Section.CellData,
            "boundary",
            NumberType.Int32,
            (side, out) -> out.putInt(labels[side])));
    arrays.add(
        atNodes(Section.Points, "Points", 3, (side, node) -> geometry.point(node.reference())));
    arrays.addAll(LagrangeNodes.cells(mesh.dimension() - 1, nodes.get(0).size()));
    return arrays;
  }

  private double[] pressure(int side, Node node) {
    double[] phi = node.phi()[geometry.numberInCell()];
    return new double[] {solution.fields().pressure().value(sides.cell(side), 0, phi)};
  }

  private DataArray atNodes(Section section, String name, int components, Values values) {
    Source source =
        (side, out) -> {
          geometry.moveTo(side);
          for (Node node : nodes.get(geometry.outward() > 0 ? 0 : 1)) {
            for (double value : values.at(side, node)) {
              out.putDouble(value);
            }
          }
        };
    return new DataArray(
        section, name, NumberType.Float64, components, nodes.get(0).size(), source);
  }
}
