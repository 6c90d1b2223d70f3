package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.Vectors;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;

/**
 * Some exterior facets, and how they bend at their ridges: the vertices in 2D and the edges in 3D
 * where two of them meet, on whichever ranks. Curved facets count with their true normals at the
 * middle of a ridge, so what bend is left there is a corner or the error of their shape. Only the
 * constructor is collective.
 */
public final class Surface {
  /** A normal travels as one number, with so many bits for each component. */
  private static final int BITS = 20;

  private static final long UNIT = 1L << (BITS - 2);

  /** A facet whose nodes leave its plane by less than this share of its size is flat. */
  private static final double FLAT = 1e-9;

  /** Facets whose normals are opposite to this many digits are the two sides of a baffle. */
  private static final double BACK_TO_BACK = 1e-4;

  private final DistributedMesh mesh;
  private final CellGeometry geometry;

  // The least and the greatest packed normal at each ridge are those of its two facets.
  private final long[] least;
  private final long[] greatest;

  /** Collective. */
  public Surface(DistributedMesh mesh, int[] facets) {
    this.mesh = mesh;
    geometry = new CellGeometry(mesh.dimension());
    IndexMap ridges = ridges(mesh);
    least = new long[ridges.size()];
    greatest = new long[ridges.size()];
    Arrays.fill(least, Long.MAX_VALUE);
    for (int facet : facets) {
      long flat = pack(outwardNormal(mesh, facet, geometry));
      boolean bent = isBent(mesh, facet);
      for (int corner = 0; corner < mesh.dimension(); corner++) {
        long packed = bent ? pack(trueNormal(facet, corner)) : flat;
        int ridge = ridge(mesh, facet, corner);
        least[ridge] = Math.min(least[ridge], packed);
        greatest[ridge] = Math.max(greatest[ridge], packed);
      }
    }
    ridges.reduceEverywhere(least, Reduction.MIN);
    ridges.reduceEverywhere(greatest, Reduction.MAX);
  }

  /** At the middle of the ridge opposite a corner. The geometry must be on the facet's cell. */
  private double[] trueNormal(int facet, int corner) {
    double[] middle = new double[mesh.dimension() - 1];
    Arrays.setAll(middle, a -> a + 1 == corner ? 0 : 1.0 / middle.length);
    return new FacetPoint()
        .moveTo(geometry, MeshGeometry.sideOf(mesh, mesh.facetCell(facet, 0), facet), middle)
        .normal();
  }

  /** Whether a facet's true shape leaves the plane of its corners. */
  public static boolean isBent(DistributedMesh mesh, int facet) {
    int cell = mesh.facetCell(facet, 0);
    double[] shifts = mesh.curvature().shifts(cell);
    if (shifts == null) {
      return false;
    }
    int d = mesh.dimension();
    int side = MeshGeometry.sideOf(mesh, cell, facet);
    FacetFrame frame = MeshGeometry.frame(mesh, facet, new FacetFrame(d));
    double least = FLAT * Math.pow(frame.measure(), 1.0 / (d - 1));
    LagrangeShape shape = mesh.curvature().shape();
    for (int node = 0; node < shape.size(); node++) {
      double height = 0;
      for (int x = 0; x < d; x++) {
        height += shifts[node * d + x] * frame.normal()[x];
      }
      if (shape.steps(node, side) == 0 && Math.abs(height) > least) {
        return true;
      }
    }
    return false;
  }

  /** A facet's true area. Moves the geometry to the facet's cell. */
  public static double area(
      DistributedMesh mesh, int facet, CellGeometry geometry, Quadrature rule) {
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    if (!geometry.isCurved()) {
      return geometry.facet(side).measure();
    }
    FacetPoint point = new FacetPoint();
    double stretch = 0;
    for (int q = 0; q < rule.size(); q++) {
      stretch += rule.weights()[q] * point.moveTo(geometry, side, rule.points()[q]).stretch();
    }
    return stretch * geometry.facet(side).measure();
  }

  /** The straight facet's unit normal out of the mesh. Moves the geometry to the facet's cell. */
  public static double[] outwardNormal(DistributedMesh mesh, int facet, CellGeometry geometry) {
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    double[] normal = new double[3];
    Arrays.setAll(normal, x -> geometry.outward(side) * geometry.facet(side).normal()[x]);
    return normal;
  }

  /** The angle between two unit vectors, in radians. */
  public static double angle(double[] first, double[] second) {
    double[] product = new double[3];
    Vectors.cross(first, second, product);
    return Math.atan2(Math.sqrt(Vectors.dot(product, product)), Vectors.dot(first, second));
  }

  /**
   * The outward normals, to five digits, of the two facets at the ridge opposite a corner of one of
   * them. Where the surface ends, both are the same.
   */
  public double[][] normalsAt(int facet, int corner) {
    int ridge = ridge(mesh, facet, corner);
    return new double[][] {unpack(least[ridge]), unpack(greatest[ridge])};
  }

  /** The angle that the fluid fills at that ridge, in radians; pi where the surface is plane. */
  public double openingAt(int facet, int corner) {
    int ridge = ridge(mesh, facet, corner);
    if (least[ridge] == greatest[ridge]) {
      return Math.PI;
    }
    double[][] normals = normalsAt(facet, corner);
    double[] own = outwardNormal(mesh, facet, geometry);
    double[] other = normals[Vectors.dot(own, normals[0]) < Vectors.dot(own, normals[1]) ? 0 : 1];
    // This gradient points from the ridge into the facet, once its normal part is gone.
    int side = MeshGeometry.sideOf(mesh, mesh.facetCell(facet, 0), facet);
    double[] inwards = geometry.barycentricGradient(corner < side ? corner : corner + 1).clone();
    double across = Vectors.dot(inwards, own);
    Arrays.setAll(inwards, x -> inwards[x] - across * own[x]);
    Vectors.normalize(inwards);
    double bend = angle(normals[0], normals[1]);
    return Vectors.dot(other, inwards) < -BACK_TO_BACK ? Math.PI - bend : Math.PI + bend;
  }

  public static IndexMap ridges(DistributedMesh mesh) {
    return mesh.dimension() == 2 ? mesh.nodes() : mesh.edges();
  }

  /** The one of the {@link #ridges} that is opposite a corner of a facet. */
  public static int ridge(DistributedMesh mesh, int facet, int corner) {
    if (mesh.dimension() == 2) {
      return mesh.facetNode(facet, 1 - corner);
    }
    int cell = mesh.facetCell(facet, 0);
    int side = MeshGeometry.sideOf(mesh, cell, facet);
    int ends = 0b1111 ^ (1 << side) ^ (1 << (corner < side ? corner : corner + 1));
    int low = Integer.numberOfTrailingZeros(ends);
    int high = Integer.numberOfTrailingZeros(ends & (ends - 1));
    return mesh.cellEdge(cell, low + high - (low == 0 ? 1 : 0));
  }

  private static long pack(double[] normal) {
    long packed = 0;
    for (int x = 0; x < 3; x++) {
      packed |= Math.round((normal[x] + 1) * UNIT) << (x * BITS);
    }
    return packed;
  }

  private static double[] unpack(long packed) {
    double[] normal = new double[3];
    Arrays.setAll(normal, x -> (double) ((packed >> (x * BITS)) & ((1 << BITS) - 1)) / UNIT - 1);
    return normal;
  }

  /**
   * Whether some bent facets, or some flat ones, are off the round wall that they stand for.
   * Collective.
   */
  public static boolean hasGaps(DistributedMesh mesh, boolean bent) {
    boolean found =
        Arrays.stream(mesh.sides())
            .anyMatch(facet -> mesh.gap(facet) > 0 && isBent(mesh, facet) == bent);
    return mesh.communicator().max(found ? 1L : 0L) == 1;
  }
}
