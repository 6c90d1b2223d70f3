package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Hydrostatics;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The true weights and fields at points of one cell at a time, straight or curved. {@link Fields}
 * has the fields of the straight cell, {@code u~} and {@code p~}. On a curved one {@code u = F u~ /
 * J}, and {@code p = p~ + phi(x) - phi(x~)} for the hydrostatic pressure {@code phi}.
 *
 * <p>An instance is a workspace for one thread, and an array that it returns lasts until the next
 * call. Nothing here is collective.
 */
public final class CellValues {
  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Fields fields;
  private final Hydrostatics hydrostatics;
  private final int d;
  private final CellGeometry geometry;
  private final MapPoint map = new MapPoint();
  private final double[] straightPlace = new double[3];
  private final double[] straightVelocity = new double[3];
  private final double[] velocity = new double[3];
  private @Nullable StraightGradient straightGradient;
  private @Nullable CurvedGradient curvedGradient;
  private int cell;

  /** Where the map is, so that several fields at one point move it once. */
  private double @Nullable [] mappedReference;

  public CellValues(Discretisation discretisation, Fields fields) {
    this.fields = fields;
    spaces = discretisation.spaces();
    mesh = discretisation.mesh();
    hydrostatics = discretisation.load().hydrostatics();
    d = mesh.dimension();
    geometry = new CellGeometry(d);
  }

  /** The velocity's components and then the pressure, at a single point of a cell. */
  public static double[] at(
      Discretisation discretisation, Fields fields, int cell, double[] reference) {
    double[] phi = discretisation.reference().basis().values(reference);
    int d = discretisation.mesh().dimension();
    double[] values = new double[d + 1];
    for (int x = 0; x < d; x++) {
      values[x] = fields.straightVelocity().value(cell, x, phi);
    }
    values[d] = fields.straightPressure().value(cell, 0, phi);
    if (discretisation.mesh().curvature().isCurved(cell)) {
      CellValues curved = new CellValues(discretisation, fields);
      curved.moveTo(cell);
      MapPoint map = curved.map.moveTo(curved.geometry, reference);
      curved.bend(map, reference, map.place(), values);
    }
    return values;
  }

  public void moveTo(int newCell) {
    cell = newCell;
    mappedReference = null;
    MeshGeometry.place(mesh, cell, geometry).updateMap();
  }

  CellGeometry geometry() {
    return geometry;
  }

  /** Those of a set's points that are meant for this cell. */
  public List<CellPoint> points(PointSet<CellPoint> set) {
    return set.in(geometry);
  }

  /** The true volume that a point of a rule stands for. */
  public double weight(CellPoint point) {
    return point.weight()
        * geometry.volume()
        * (geometry.isCurved() ? mapAt(point).determinant() : 1);
  }

  /** Has three entries. */
  public double[] place(CellPoint point) {
    if (geometry.isCurved()) {
      return mapAt(point).place();
    }
    geometry.toPhysical(point.reference(), straightPlace);
    return straightPlace;
  }

  /** Has three entries. */
  public double[] velocity(CellPoint point) {
    for (int x = 0; x < d; x++) {
      straightVelocity[x] = fields.straightVelocity().value(cell, x, point.phi());
    }
    return geometry.isCurved() ? mapVelocity(mapAt(point)) : straightVelocity;
  }

  public double pressure(CellPoint point) {
    double straight = fields.straightPressure().value(cell, 0, point.phi());
    return geometry.isCurved()
        ? straight + rise(mapAt(point).place(), point.reference())
        : straight;
  }

  /** Row {@code i} is {@code grad u_i}, with as many entries as the mesh has dimensions. */
  public double[] gradient(CellPoint point) {
    if (geometry.isCurved()) {
      if (curvedGradient == null) {
        curvedGradient = new CurvedGradient(mesh, fields.straightVelocity());
      }
      return curvedGradient.at(cell, geometry, mapAt(point), point);
    }
    if (straightGradient == null) {
      straightGradient = new StraightGradient(spaces, fields.straightVelocity());
    }
    return straightGradient.at(cell, geometry, point);
  }

  /**
   * Turns the straight cell's values at a point into the true ones, in place.
   *
   * @param at the map at the point
   * @param place where the point truly is
   * @param values the components of the velocity, and then the pressure
   */
  public void bend(MapPoint at, double[] reference, double[] place, double[] values) {
    System.arraycopy(values, 0, straightVelocity, 0, d);
    System.arraycopy(mapVelocity(at), 0, values, 0, d);
    values[d] += rise(place, reference);
  }

  MapPoint mapAt(CellPoint point) {
    if (point.reference() != mappedReference) {
      mappedReference = point.reference();
      map.moveTo(geometry, point.reference(), point.shape());
    }
    return map;
  }

  private double[] mapVelocity(MapPoint at) {
    at.mapTangent(straightVelocity, velocity);
    for (int x = 0; x < d; x++) {
      velocity[x] /= at.determinant();
    }
    return velocity;
  }

  private double rise(double[] place, double[] reference) {
    int part = mesh.component(cell);
    geometry.toPhysical(reference, straightPlace);
    return hydrostatics.at(part, place) - hydrostatics.at(part, straightPlace);
  }
}
