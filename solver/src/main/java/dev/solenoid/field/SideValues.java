package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Vectors;
import dev.solenoid.mesh.Triples;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.FacetPoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The true weights, normals and fields at points of one boundary side at a time, straight or
 * curved. Vectors have three entries.
 *
 * <p>An instance is a workspace for one thread, and what it returns lasts until it is asked about
 * another point. Nothing here is collective.
 */
public final class SideValues {
  private final DistributedMesh mesh;
  private final Layout layout;
  private final BoundarySides sides;
  private final double[] unknowns;
  private final CellValues values;
  private final CellGeometry cell;
  private final FacetPoint shape = new FacetPoint();
  private int side;
  private int number;

  /** Where the facet's unknowns start. */
  private int block;

  /** Where {@link #shape} is. */
  private @Nullable SidePoint present;

  public SideValues(Discretisation discretisation, Fields fields, BoundarySides sides) {
    this.sides = sides;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    unknowns = fields.state().unknowns().facets();
    values = new CellValues(discretisation, fields);
    cell = values.geometry();
  }

  public void moveTo(int newSide) {
    side = newSide;
    number = sides.numberInCell(side);
    block = mesh.facetOf(sides.facet(side)) * layout.blockSize();
    present = null;
    values.moveTo(sides.cell(side));
    cell.update();
  }

  /** The present side's number among the {@link BoundarySides}. */
  public int index() {
    return side;
  }

  /** Those of a set's points that are meant for this side. */
  public List<SidePoint> points(PointSet<SidePoint> set) {
    return set.in(cell);
  }

  /** The straight facet, from whose first corner an {@linkplain FacetPoint#arm arm} counts. */
  public FacetFrame frame() {
    return cell.facet(number);
  }

  /** 1 where the facet's own normal points out of the fluid, else -1. */
  public double outward() {
    return cell.outward(number);
  }

  /** The true place, normal and axes at a point. */
  public FacetPoint at(SidePoint point) {
    if (point != present) {
      present = point;
      CellPoint inCell = point.inCell(number);
      shape.moveTo(cell, number, point.reference(), inCell.reference(), inCell.shape());
    }
    return shape;
  }

  /** The true area that a point of a rule stands for. */
  public double weight(SidePoint point) {
    return point.weight() * frame().measure() * (cell.isCurved() ? at(point).stretch() : 1);
  }

  /** That of the side's cell. */
  public double[] velocity(SidePoint point) {
    return values.velocity(point.inCell(number));
  }

  /** That of the side's cell. */
  public double pressure(SidePoint point) {
    return values.pressure(point.inCell(number));
  }

  /** See {@link CellValues#gradient}. */
  public double[] gradient(SidePoint point) {
    return values.gradient(point.inCell(number));
  }

  /** The part of the velocity along the side, which the facet's own unknowns give. A new array. */
  public double[] tangentialVelocity(SidePoint point) {
    double[] velocity = new double[3];
    for (int t = 0; t < layout.tangents(); t++) {
      double along = sum(layout.tangential(t, 0), layout.tangentModes(), point);
      double[] dual = at(point).dual(1 + t);
      for (int x = 0; x < 3; x++) {
        velocity[x] += along * dual[x];
      }
    }
    return velocity;
  }

  /** The speed that the facet's own unknowns give, which is exactly that of a wall. */
  public double speed(SidePoint point) {
    double normal =
        sum(0, layout.normalModes(), point) / (cell.isCurved() ? at(point).stretch() : 1);
    return Math.hypot(normal, Triples.length(tangentialVelocity(point)));
  }

  /** The outward flow rate. Curving a facet keeps that of each piece of it. */
  public double flux() {
    return outward() * frame().measure() * unknowns[block];
  }

  /** The share of {@link #flux()} that a point of a rule stands for. */
  public double flux(SidePoint point) {
    return outward() * frame().measure() * point.weight() * sum(0, layout.normalModes(), point);
  }

  private double sum(int first, int modes, SidePoint point) {
    double sum = 0;
    for (int i = 0; i < modes; i++) {
      sum += unknowns[block + first + i] * point.psi()[i];
    }
    return sum;
  }

  /**
   * {@code m x n} times the measure of the ridge opposite one of the side's corners, where {@code
   * m} points out of the side, in its plane. A ridge is an edge in 3D, and a vertex in 2D. A curved
   * one has its own value at each point.
   */
  public double[] alongRidge(int corner, SidePoint point) {
    double[] along = new double[3];
    Vectors.cross(
        frame().normal(), cell.barycentricGradient(corner < number ? corner : corner + 1), along);
    for (int x = 0; x < 3; x++) {
      along[x] *= outward() * layout.tangents() * frame().measure();
    }
    return cell.isCurved()
        ? values.mapAt(point.inCell(number)).mapTangent(along, new double[3])
        : along;
  }
}
