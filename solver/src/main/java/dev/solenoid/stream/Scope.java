package dev.solenoid.stream;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.DisjointSets;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.EntityNames;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Locale;

/** What the stream-function method can solve: walls all round, a simple shape, and not too much. */
public final class Scope {
  /** The factorisation's work grows like the square of the unknowns in 3D. */
  private static final long MOST_IN_2D = 2_000_000;

  private static final long MOST_IN_3D = 600_000;
  private static final String WAY_OUT =
      " Use method.scheme = \"mcs-gradient\", which gives the same flow and has no such limit.";

  private Scope() {}

  /** The stream function's, the tangential velocity's and the gauge's, fixed ones included. */
  public static long unknowns(Layout layout, DistributedMesh mesh) {
    int d = mesh.dimension();
    int k = layout.order();
    long facets = mesh.facets().globalCount();
    long[] entities = {
      mesh.vertices().globalCount(),
      mesh.edges().globalCount(),
      d == 2 ? mesh.globalCellCount() : facets,
      mesh.globalCellCount()
    };
    long continuous = 0;
    for (int kind = 0; kind <= d; kind++) {
      continuous += entities[kind] * SimplexBasis.count(kind, k + d - 2 - kind);
    }
    long tangential = facets * layout.tangents() * layout.tangentModes();
    long nedelec =
        entities[1] * (k + 2) + facets * k * (k + 2) + entities[3] * (k - 1) * k * (k + 2) / 2;
    return tangential + continuous + (d == 2 ? 0 : nedelec);
  }

  /** Refuses a problem outside the scope. Collective. */
  public static void check(Discretisation discretisation) {
    DistributedMesh mesh = discretisation.mesh();
    if (!mesh.periods().isEmpty()) {
      throw refusal("has no periodic boundaries.");
    }
    if (!discretisation.physics().porous().isNone()) {
      throw refusal("has no fluid.permeability.");
    }
    for (Boundary boundary : discretisation.problem().boundaries()) {
      boolean moves = false;
      for (int facet : boundary.facets()) {
        for (int i = 0; i < discretisation.layout().blockSize(); i++) {
          moves |=
              !discretisation.spaces().isFixed(facet)
                  || discretisation.load().boundary().datum(facet, i) != 0;
        }
      }
      if (mesh.communicator().max(moves ? 1L : 0L) == 1) {
        throw refusal(
            "needs walls at rest all round, but boundary \"" + boundary.name() + "\" is none.");
      }
    }
    long unknowns = unknowns(discretisation.layout(), mesh);
    long limit = mesh.dimension() == 2 ? MOST_IN_2D : MOST_IN_3D;
    if (unknowns > limit) {
      throw refusal(
          String.format(
              Locale.ROOT,
              "is solved directly, up to %,d unknowns in %dD, but this case has %,d.",
              limit,
              mesh.dimension(),
              unknowns));
    }
    requireSimpleShape(mesh, new EntityNames(mesh, facet -> true));
  }

  /** Counts dimensions: every flow without divergence must be the curl of one stream function. */
  private static void requireSimpleShape(DistributedMesh mesh, EntityNames names) {
    int d = mesh.dimension();
    long flows = names.countFree(d - 1) - mesh.globalCellCount() + mesh.componentCount();
    long tree = d == 2 ? 0 : tree(mesh, names).size();
    if (flows != names.countFree(d - 2) - tree) {
      throw refusal(
          "needs a simply connected domain, but this one has "
              + (d == 2 ? "a hole" : "a handle")
              + ": a flow round it has no stream function that vanishes on the walls.");
    }
    if (d == 3 && tree != names.countFree(0)) {
      throw refusal(
          "needs a domain without holes, but this one encloses a body, round which the gauge does not fix the stream function.");
    }
  }

  private static InputException refusal(String reason) {
    return new InputException("method.scheme \"stream-function\" " + reason + WAY_OUT);
  }

  /** The names of inner edges that join every vertex to the walls without a loop. Collective. */
  static LongSet tree(DistributedMesh mesh, EntityNames names) {
    LongArrayList edges = new LongArrayList();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int from = 1; from < 8; from <<= 1) {
        for (int to = from << 1; to < 16; to <<= 1) {
          edges.addElements(
              edges.size(),
              new long[] {
                names.name(cell, from | to, 0), names.global(cell, from), names.global(cell, to)
              });
        }
      }
    }
    var all =
        mesh.communicator()
            .exchangeLongs(Int2ObjectMaps.singleton(0, edges.toLongArray()))
            .values();
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    for (long[] list : all) {
      for (int k = 0; k < list.length; k += 3) {
        numbers.putIfAbsent(list[k + 1], numbers.size());
        numbers.putIfAbsent(list[k + 2], numbers.size());
      }
    }
    DisjointSets joined = new DisjointSets(numbers.size());
    LongArrayList tree = new LongArrayList();
    for (boolean inner : new boolean[] {false, true}) {
      for (long[] list : all) {
        for (int k = 0; k < list.length; k += 3) {
          if ((list[k] >= 0) == inner
              && joined.join(numbers.get(list[k + 1]), numbers.get(list[k + 2]))
              && inner) {
            tree.add(list[k]);
          }
        }
      }
    }
    return new LongOpenHashSet(mesh.communicator().broadcast(tree.toLongArray(), 0));
  }
}
