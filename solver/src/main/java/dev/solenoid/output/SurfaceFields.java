package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.measure.Scalars;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Tractions;
import dev.solenoid.output.DataArray.NumberType;
import dev.solenoid.output.DataArray.Section;
import dev.solenoid.output.DataArray.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * This rank's boundary sides as Lagrange cells that share no nodes and face out of the fluid, with
 * the load on them.
 */
final class SurfaceFields {

  private final Solution solution;
  private final DistributedMesh mesh;
  private final BoundarySides sides;
  private final SideValues values;

  /** The nodes of a side whose facet faces outward, and of one that must be turned over. */
  private final List<List<SidePoint>> nodes;

  private SurfaceFields(Solution solution) {
    this.solution = solution;
    mesh = solution.discretisation().mesh();
    sides = solution.tractions().sides();
    values = new SideValues(solution.discretisation(), solution.fields(), sides);
    nodes = List.of(tabulate(false), tabulate(true));
  }

  private List<SidePoint> tabulate(boolean turned) {
    int d = mesh.dimension();
    int order = LagrangeNodes.degree(solution.discretisation());
    List<SidePoint> list = new ArrayList<>();
    for (int[] place : LagrangeNodes.of(d - 1, order)) {
      double[] reference = new double[d - 1];
      // Swapping the first two corners turns a side over.
      Arrays.setAll(reference, a -> (double) place[turned && a == 0 ? 0 : a + 1] / order);
      list.add(new SidePoint(solution.discretisation().spaces(), reference));
    }
    return list;
  }

  /** This rank's piece, whose cells are labelled by named groups of facets. Collective. */
  static LagrangeGrid of(Solution solution, Map<String, int[]> groups, List<DataArray> more) {
    SurfaceFields surface = new SurfaceFields(solution);
    List<DataArray> arrays =
        surface.arrays(surface.sides.labels(List.copyOf(groups.values())), more);
    return new LagrangeGrid(
        surface.mesh.vertices(),
        surface::vertex,
        surface.mesh.dimension() - 1,
        LagrangeNodes.degree(solution.discretisation()),
        surface.sides.count(),
        arrays,
        List.copyOf(groups.keySet()));
  }

  /** The three components of the wall shear stress, node after node. Not collective. */
  static double[] shear(Solution solution) {
    SurfaceFields surface = new SurfaceFields(solution);
    double[] shear = new double[3 * surface.sides.count() * surface.nodes.get(0).size()];
    for (int side = 0, at = 0; side < surface.sides.count(); side++) {
      for (SidePoint node : surface.nodesOf(side)) {
        System.arraycopy(solution.tractions().shear(surface.values, node), 0, shear, at, 3);
        at += 3;
      }
    }
    return shear;
  }

  /** Moves to a side. */
  private List<SidePoint> nodesOf(int side) {
    values.moveTo(side);
    return nodes.get(values.outward() > 0 ? 0 : 1);
  }

  private int vertex(int side, int corner) {
    values.moveTo(side);
    boolean swapped = values.outward() < 0 && corner < 2;
    return mesh.facetVertex(sides.facet(side), swapped ? 1 - corner : corner);
  }

  private List<DataArray> arrays(int[] labels, List<DataArray> more) {
    Tractions load = solution.tractions();
    List<DataArray> arrays = new ArrayList<>();
    arrays.add(
        atNodes(Section.PointData, "pressure", 1, node -> new double[] {values.pressure(node)}));
    arrays.add(atNodes(Section.PointData, "traction", 3, node -> load.traction(values, node)));
    arrays.add(
        atNodes(Section.PointData, "wall_shear_stress", 3, node -> load.shear(values, node)));
    Scalars scalars = solution.scalars();
    IntStream.range(0, scalars.count())
        .forEach(
            s ->
                arrays.add(
                    atNodes(
                        Section.PointData,
                        scalars.names().get(s),
                        1,
                        node ->
                            new double[] {
                              scalars
                                  .state()
                                  .facets()
                                  .value(mesh.facetOf(sides.facet(values.index())), s, node.psi())
                            })));
    arrays.addAll(more);
    arrays.add(
        DataArray.perCell(
            "boundary", NumberType.Int32, sides.count(), (side, out) -> out.putInt(labels[side])));
    arrays.add(atNodes(Section.Points, "Points", 3, node -> values.at(node).place()));

    return arrays;
  }

  private DataArray atNodes(
      Section section, String name, int components, Function<SidePoint, double[]> field) {
    Source source =
        (side, out) -> {
          for (SidePoint node : nodesOf(side)) {
            for (double value : field.apply(node)) {
              out.putDouble(value);
            }
          }
        };
    return new DataArray(
        section, name, NumberType.Float64, components, sides.count(), nodes.get(0).size(), source);
  }
}
