package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Quadrature;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The connected parts of a mesh: where they are and how large. The same on every rank. */
public final class Parts {
  private final DistributedMesh mesh;
  private final double[] cellVolumes;
  private final double[] volumes;

  /** For each part and axis, the greatest coordinate and minus the least. */
  private final double[] reach;

  /** Collective. */
  public Parts(DistributedMesh mesh) {
    this.mesh = mesh;
    int d = mesh.dimension();
    cellVolumes = new double[mesh.cellCount()];
    volumes = new double[count()];
    reach = new double[2 * d * count()];
    Arrays.fill(reach, Double.NEGATIVE_INFINITY);
    double[] corners = new double[d * (d + 1)];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = mesh.component(cell);
      cellVolumes[cell] = CellShape.measure(d, mesh.cellCorners(cell, corners));
      volumes[part] += cellVolumes[cell];
      for (int corner = 0; corner <= d; corner++) {
        for (int x = 0; x < d; x++) {
          int at = 2 * (part * d + x);
          reach[at] = Math.max(reach[at], corners[corner * d + x]);
          reach[at + 1] = Math.max(reach[at + 1], -corners[corner * d + x]);
        }
      }
    }
    sum(volumes);
    max(reach);
  }

  public int count() {
    return mesh.componentCount();
  }

  public int ofFacet(int facet) {
    return mesh.component(mesh.facetCell(facet, 0));
  }

  /** The volume of one of this rank's cells. */
  public double cellVolume(int cell) {
    return cellVolumes[cell];
  }

  /** The volumes of this rank's cells, in their curved shape. */
  public double[] trueVolumes() {
    LagrangeShape shape = mesh.curvature().shape();
    Quadrature rule = Quadrature.of(mesh.dimension(), mesh.dimension() * (shape.degree() - 1));
    double[][][] tables =
        Arrays.stream(rule.points()).map(shape::valuesAndDerivatives).toArray(double[][][]::new);
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    MapPoint point = new MapPoint();
    double[] result = cellVolumes.clone();
    for (int cell = 0; cell < result.length; cell++) {
      if (mesh.curvature().isCurved(cell)) {
        MeshGeometry.place(mesh, cell, geometry).updateMap();
        result[cell] *=
            IntStream.range(0, rule.size())
                .mapToDouble(
                    q ->
                        rule.weights()[q]
                            * point.moveTo(geometry, rule.points()[q], tables[q]).determinant())
                .sum();
      }
    }
    return result;
  }

  public double volume(int part) {
    return volumes[part];
  }

  /** A coordinate of the middle of the bounding box. */
  public double centre(int part, int axis) {
    int at = 2 * (part * mesh.dimension() + axis);
    return (reach[at] - reach[at + 1]) / 2;
  }

  /** The middle of the bounding box, in three coordinates. */
  public double[] centre(int part) {
    double[] centre = new double[3];
    Arrays.setAll(centre, x -> x < mesh.dimension() ? centre(part, x) : 0);
    return centre;
  }

  /** The subject of a sentence that tells the user which part is meant. */
  public String name(int part) {
    return count() == 1
        ? "the flow"
        : "the flow in the separate part of the mesh around "
            + Wording.point(mesh.dimension(), centre(part));
  }

  /** A side of the bounding box. */
  public double extent(int part, int axis) {
    int at = 2 * (part * mesh.dimension() + axis);
    return reach[at] + reach[at + 1];
  }

  /** The longest side of the bounding box. */
  public double length(int part) {
    double longest = 0;
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      longest = Math.max(longest, extent(part, axis));
    }
    return longest;
  }

  /** That of the longest part. */
  public double greatestLength() {
    return IntStream.range(0, count()).mapToDouble(this::length).max().orElse(0);
  }

  /** That of all parts. */
  public double volume() {
    return Arrays.stream(volumes).sum();
  }

  /** Adds figures up over the ranks, in place. Collective. */
  public double[] sum(double[] figures) {
    mesh.communicator().allReduce(figures, figures.length, Reduction.SUM);
    return figures;
  }

  /** Takes the greatest figures of all ranks, in place. Collective. */
  public double[] max(double[] figures) {
    mesh.communicator().allReduce(figures, figures.length, Reduction.MAX);
    return figures;
  }
}
