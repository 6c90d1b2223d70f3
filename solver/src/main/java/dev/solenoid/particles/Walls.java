package dev.solenoid.particles;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.mesh.BoxTree;
import dev.solenoid.mesh.Triples;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.MeshGeometry;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The walls that a bead in this rank's cells can touch, whoever has them, as flat pieces. Only the
 * constructor is collective. For one thread.
 */
final class Walls {
  /** By dimension, the pieces along each edge of a curved facet. */
  private static final int[] PIECES = {0, 0, 16, 4};

  /** A piece's three corners, and its boundary. */
  private static final int WIDTH = 10;

  private final int d;
  private final double radius;
  private final double[] pieces;
  private final BoxTree tree;
  private final FacetFrame frame;
  private double nearest;
  private int label;

  Walls(DistributedMesh mesh, Exits exits, double radius) {
    this.radius = radius;
    d = mesh.dimension();
    frame = new FacetFrame(d);
    long[][] boxes =
        Arrays.stream(reachOfCells(mesh))
            .mapToObj(end -> mesh.communicator().allGather(Double.doubleToLongBits(end)))
            .toArray(long[][]::new);
    DoubleArrayList own = new DoubleArrayList();
    exits.walls().forEach(facet -> addPieces(mesh, facet, exits.label(facet), own));
    double[] all = own.toDoubleArray();
    Int2ObjectMap<double[]> outgoing = new Int2ObjectOpenHashMap<>();
    double[] whole = boxOf(all, 0, all.length / WIDTH);
    for (int rank = 0; rank < mesh.communicator().size(); rank++) {
      int to = rank;
      double[] box =
          Arrays.stream(boxes).mapToDouble(ends -> Double.longBitsToDouble(ends[to])).toArray();
      if (overlap(whole, box)) {
        outgoing.put(
            rank,
            IntStream.range(0, all.length / WIDTH)
                .filter(piece -> overlap(boxOf(all, piece, 1), box))
                .boxed()
                .flatMapToDouble(piece -> Arrays.stream(all, piece * WIDTH, (piece + 1) * WIDTH))
                .toArray());
      }
    }
    pieces =
        mesh.communicator().exchangeDoubles(outgoing).values().stream()
            .flatMapToDouble(Arrays::stream)
            .toArray();
    tree = new BoxTree(d, pieces.length / WIDTH, piece -> boxOf(pieces, piece, 1));
  }

  /**
   * The low and the high corner of all that a bead in this rank's cells covers. A curved cell
   * bulges by less than its size.
   */
  private double[] reachOfCells(DistributedMesh mesh) {
    double[] box = boxOf(new double[0], 0, 0);
    double[] corners = new double[d * (d + 1)];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      mesh.cellCorners(cell, corners);
      double size =
          IntStream.range(0, corners.length)
              .mapToDouble(k -> Math.abs(corners[k] - corners[k % d]))
              .max()
              .orElseThrow();
      for (int k = 0; k < corners.length; k++) {
        box[k % d] = Math.min(box[k % d], corners[k] - radius - size);
        box[d + k % d] = Math.max(box[d + k % d], corners[k] + radius + size);
      }
    }
    return box;
  }

  private double[] boxOf(double[] numbers, int first, int count) {
    double[] box = new double[2 * d];
    Arrays.setAll(box, k -> k < d ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    for (int piece = first; piece < first + count; piece++) {
      for (int k = 0; k < d * d; k++) {
        double coordinate = numbers[piece * WIDTH + k / d * 3 + k % d];
        box[k % d] = Math.min(box[k % d], coordinate);
        box[d + k % d] = Math.max(box[d + k % d], coordinate);
      }
    }
    return box;
  }

  private boolean overlap(double[] one, double[] other) {
    return IntStream.range(0, d).allMatch(x -> one[x] <= other[d + x] && other[x] <= one[d + x]);
  }

  private void addPieces(DistributedMesh mesh, int facet, int boundary, DoubleArrayList out) {
    CellGeometry geometry = new CellGeometry(d);
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    int n = geometry.isCurved() ? PIECES[d] : 1;
    FacetPoint point = new FacetPoint();
    for (int k = 0; k < (d == 2 ? n : n * n); k++) {
      // A square of pieces, whose upper half is turned over into the gaps of the lower.
      int i = k % n;
      int j = k / n;
      boolean isTurned = i + j >= n;
      for (int corner = 0; corner < 3; corner++) {
        double[] reference = {
          (double) (i + (corner == 1 ? 1 : 0)) / n, (double) (j + (corner == 2 ? 1 : 0)) / n
        };
        Arrays.setAll(reference, a -> isTurned ? 1 - reference[a] : reference[a]);
        out.addElements(
            out.size(), point.moveTo(geometry, side, Arrays.copyOf(reference, d - 1)).place());
      }
      out.add(boundary);
    }
  }

  /**
   * How far the surface of a bead at a place is from the nearest wall; negative if it cuts that.
   */
  double gap(double[] place) {
    nearest = Double.POSITIVE_INFINITY;
    tree.search(
        place,
        nearest,
        piece -> {
          for (int corner = 0; corner < d; corner++) {
            System.arraycopy(pieces, piece * WIDTH + 3 * corner, frame.corner(corner), 0, 3);
          }
          frame.update();
          double distance = Triples.distance(frame.nearest(place), place);
          int own = (int) pieces[piece * WIDTH + WIDTH - 1];
          label = distance < nearest || (distance == nearest && own < label) ? own : label;
          nearest = Math.min(nearest, distance);
          return nearest * nearest;
        });
    return nearest - radius;
  }

  /** The boundary of that wall. */
  int label() {
    return label;
  }
}
