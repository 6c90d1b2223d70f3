package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Hydrostatics;
import dev.solenoid.problem.MeshGeometry;
import org.jspecify.annotations.Nullable;

/**
 * The velocity, its gradient and the pressure at points of one cell at a time, in its true shape.
 * {@link Fields} has those of the straight cell, {@code u~} and {@code p~}. On a curved one {@code
 * u = F u~ / J}, and {@code p = p~ + phi(x) - phi(x~)} for the hydrostatic pressure {@code phi}.
 *
 * <p>An instance is a workspace for one thread, and an array that it returns lasts until the next
 * call. Nothing here is collective.
 */
public final class TrueFields {
  private final DistributedMesh mesh;
  private final Fields fields;
  private final Hydrostatics hydrostatics;
  private final int d;
  private final CellGeometry geometry;
  private final MapPoint map = new MapPoint();
  private final double[] straightPlace = new double[3];
  private final double[] straightVelocity = new double[3];
  private final double[] velocity = new double[3];
  private final double[] gradient;
  private @Nullable CurvedGradient curvedGradient;
  private int cell;

  /** Where the map is, so that several fields at one point move it once. */
  private double @Nullable [] mappedReference;

  public TrueFields(Discretisation discretisation, Fields fields) {
    this.fields = fields;
    mesh = discretisation.mesh();
    hydrostatics = discretisation.load().hydrostatics();
    d = mesh.dimension();
    geometry = new CellGeometry(d);
    gradient = new double[d * d];
  }

  public void moveTo(int newCell) {
    cell = newCell;
    mappedReference = null;
    MeshGeometry.place(mesh, cell, geometry).updateMap();
  }

  /** The factor on a point's weight, in a rule for the mean, that gives the integral. */
  public double volume(CellPoint point) {
    return geometry.isCurved() ? geometry.volume() * mapAt(point).determinant() : geometry.volume();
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
      straightVelocity[x] = fields.velocity().value(cell, x, point.phi());
    }
    return geometry.isCurved() ? mapVelocity(mapAt(point)) : straightVelocity;
  }

  public double pressure(CellPoint point) {
    double straight = fields.pressure().value(cell, 0, point.phi());
    return geometry.isCurved()
        ? straight + rise(mapAt(point).place(), point.reference())
        : straight;
  }

  /** Row {@code i} is {@code grad u_i}, with as many entries as the mesh has dimensions. */
  public double[] gradient(CellPoint point) {
    if (geometry.isCurved()) {
      if (curvedGradient == null) {
        curvedGradient = new CurvedGradient(mesh, fields.velocity());
      }
      return curvedGradient.at(cell, geometry, mapAt(point), point);
    }
    CellField modes = fields.gradient();
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] = modes.value(cell, k, point.phi());
    }
    return gradient;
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

  /** The same, for a point of which only the reference coordinates are known. */
  public void bend(double[] reference, double[] values) {
    mappedReference = null;
    bend(map.moveTo(geometry, reference), reference, map.place(), values);
  }

  private MapPoint mapAt(CellPoint point) {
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
