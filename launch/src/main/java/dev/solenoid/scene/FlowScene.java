package dev.solenoid.scene;

import static java.util.Objects.requireNonNull;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Triples;
import dev.solenoid.particles.Tracks;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the {@link Scene} of a solved flow. Collective. */
public final class FlowScene {
  /** The fields before the scalars. The shear is NaN where there is no wall. */
  private static final List<String> FIELDS = List.of("wall shear", "pressure", "speed");

  private static final int MOST_SCALARS = 6;
  private static final int MOST_PARTICLE_SETS = 6;

  /** By dimension. */
  private static final int[] STREAMLINES = {0, 0, 20, 24};

  /** For the streamlines, and as many for all particles. */
  private static final int MOST_SEGMENTS = 50_000;

  private FlowScene() {}

  /** Whether the field at a place is the length of a vector. */
  public static boolean isMagnitude(int field) {
    return field == 0 || field == 2;
  }

  /**
   * Samples a flow.
   *
   * @param groups the named boundaries, with this rank's facets
   */
  public static Scene of(
      Solution flow, Map<String, int[]> groups, BoundaryRoles roles, List<Tracks> particles) {
    DistributedMesh mesh = flow.discretisation().mesh();
    Map<String, int[]> open = new LinkedHashMap<>(groups);
    open.keySet().retainAll(roles.passages().keySet());
    // Of two names for the same facets, that of the passage is shown.
    Map<String, int[]> named = new LinkedHashMap<>(open);
    named.putAll(groups);
    List<String> fields =
        Stream.concat(FIELDS.stream(), flow.scalars().names().stream().limit(MOST_SCALARS))
            .toList();
    Patchwork boundary = boundary(flow, named, roles, fields.size());
    List<Strokes> paths = new ArrayList<>();
    Map<String, int[]> inlets = new LinkedHashMap<>(open);
    inlets.keySet().removeIf(name -> requireNonNull(roles.passages().get(name)).flux() >= 0);
    paths.add(
        Strokes.of(
            "streamlines",
            Tracks.streamlines(flow, inlets, STREAMLINES[mesh.dimension()]),
            boundary.box(),
            MOST_SEGMENTS));
    int sets = Math.min(particles.size(), MOST_PARTICLE_SETS);
    particles
        .subList(0, sets)
        .forEach(
            set ->
                paths.add(
                    Strokes.of(
                        "particles " + set.release().name(),
                        set.paths(),
                        boundary.box(),
                        MOST_SEGMENTS / sets)));
    return new Scene(
        mesh.dimension(),
        boundary,
        List.copyOf(named.keySet()),
        List.copyOf(open.keySet()),
        fields,
        paths,
        !inlets.isEmpty(),
        edges(mesh));
  }

  private static Patchwork boundary(
      Solution flow, Map<String, int[]> groups, BoundaryRoles roles, int fields) {
    DistributedMesh mesh = flow.discretisation().mesh();
    Spaces spaces = flow.discretisation().spaces();
    BoundarySides sides = flow.tractions().sides();
    int[] labels = sides.labels(List.copyOf(groups.values()));
    BitSet baffles = new BitSet();
    flow.discretisation().problem().boundaries().stream()
        .filter(each -> each.condition().interior())
        .forEach(each -> Arrays.stream(each.facets()).forEach(baffles::set));
    boolean isLinear = flow.discretisation().method().order() == 1 && mesh.curvature().isNone();
    PatchCollector collector =
        new PatchCollector(mesh.communicator(), mesh.dimension(), fields, sides.count(), isLinear);
    LagrangeShape shape = collector.tiling().nodes();
    List<SidePoint> points =
        IntStream.range(0, shape.size())
            .mapToObj(node -> new SidePoint(spaces, shape.point(node)))
            .toList();
    SideValues values = new SideValues(flow.discretisation(), flow.fields(), sides);
    for (int side = 0; side < sides.count(); side++) {
      values.moveTo(side);
      int facet = mesh.facetOf(sides.facet(side));

      double[][] nodes = new double[points.size()][];
      for (int i = 0; i < nodes.length; i++) {
        SidePoint point = points.get(i);
        nodes[i] = Arrays.copyOf(values.at(point).place(), 3 + fields);
        nodes[i][3] =
            roles.isSolid(side)
                ? Triples.length(flow.tractions().shear(values, point))
                : Double.NaN;
        nodes[i][4] = values.pressure(point);
        nodes[i][5] = values.speed(point);
        for (int s = 0; s < fields - 3; s++) {
          nodes[i][6 + s] = flow.scalars().state().facets().value(facet, s, point.psi());
        }
      }
      double[] apex = Scene.corner(mesh, sides.cell(side), sides.numberInCell(side));
      // Behind a baffle is its other side, so its ribbon must lie in the fluid.
      boolean inward = mesh.dimension() == 2 && baffles.get(sides.facet(side));
      collector.add(
          labels[side],
          nodes,
          inward ? Triples.plus(apex, 2, Triples.minus(nodes[0], apex)) : apex);
    }
    return collector.gather();
  }

  private static Strokes edges(DistributedMesh mesh) {
    if (mesh.dimension() == 3 || mesh.globalCellCount() > Scene.MOST_DRAWN_CELLS) {
      return new Strokes("mesh", List.of());
    }
    double[] own =
        Scene.edges(
                mesh,
                (cell, corner) ->
                    mesh.neighbour(cell, corner) > cell
                        || (mesh.neighbour(cell, corner) < 0
                            && !mesh.isExterior(mesh.cellFacet(cell, corner))))
            .stream()
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new Strokes(
        "mesh",
        mesh.communicator().exchangeDoubles(Int2ObjectMaps.singleton(0, own)).values().stream()
            .flatMap(
                part ->
                    IntStream.range(0, part.length / 3)
                        .mapToObj(i -> Arrays.copyOfRange(part, 3 * i, 3 * i + 3)))
            .toList());
  }
}
