package dev.solenoid.particles;

import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Wording;
import dev.solenoid.locate.Locations;
import dev.solenoid.locate.Place;
import dev.solenoid.measure.Solution;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where particles start. Those from a boundary divide its inflow into equal shares, and sit in the
 * middle of theirs, so no chance is in the results. All methods are collective.
 */
public final class Seeds {
  /** The inflow across a facet is taken as constant on so many strips. */
  private static final int STRIPS = 48;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final double[] unknowns;

  /** The normal velocity's modes on the strips of a facet; in 3D, on as many parts of each. */
  private final double[][] psi;

  private final int parts;

  private Seeds(Solution flow) {
    spaces = flow.discretisation().spaces();
    mesh = spaces.mesh();
    unknowns = flow.state().unknowns().facets();
    parts = mesh.dimension() == 2 ? 1 : STRIPS / 4;
    psi = new double[strips() * parts][];
    for (int strip = 0; strip < strips(); strip++) {
      for (int j = 0; j < parts; j++) {
        psi[strip * parts + j] =
            spaces
                .reference()
                .facetBasis()
                .values(onFacet((strip + 0.5) / strips(), (j + 0.5) / parts));
      }
    }
  }

  private int strips() {
    return parts == 1 ? STRIPS * STRIPS : STRIPS;
  }

  /** Adds the faults that need the mesh, the same on all ranks. */
  public static void check(
      Release release,
      DistributedMesh mesh,
      ResolvedBoundaries boundaries,
      double density,
      FaultList faults) {
    int d = mesh.dimension();
    String entries = " needs %s entries, as the mesh is %sD.".formatted(d, d);
    Release.Bead bead = release.bead();
    if (bead != null && bead.gravity().length > 0 && (bead.gravity().length != d || density == 0)) {
      faults.add(
          release.origin(),
          release.key()
              + ".gravity"
              + (density == 0
                  ? " needs fluid.density, for the buoyancy. With fluid.convection = false the flow then stays creeping."
                  : entries));
    }
    if (release.points().stream().anyMatch(point -> point.length != d)) {
      faults.add(release.origin(), release.key() + ".points: each" + entries);
    } else if (release.from().isEmpty()) {
      Locations places = Locations.of(mesh, release.points());
      IntStream.range(0, release.count())
          .filter(i -> !places.isFound(i))
          .limit(1)
          .forEach(
              i ->
                  faults.add(
                      release.origin(),
                      "%s.points: %s lies outside the mesh."
                          .formatted(release.key(), Wording.point(d, release.points().get(i)))));
    } else {
      BitSet own = new BitSet();
      Arrays.stream(
              boundaries.facetsOf(
                  release.from(), mesh, release.key() + ".from", release.origin(), faults))
          .forEach(own::set);
      long all = mesh.communicator().sum((long) own.cardinality());
      boundaries.conditions().stream()
          .filter(each -> each.condition().type().fixesNormal() && !each.condition().hasData())
          .forEach(each -> Arrays.stream(each.facets()).forEach(own::clear));
      if (mesh.communicator().sum((long) own.cardinality()) == 0 && all > 0) {
        faults.add(
            release.origin(),
            "%s.from: no fluid enters by \"%s\", whose velocity is zero. Name an inlet, or give points."
                .formatted(release.key(), release.from()));
      }
    }
  }

  /** Those that start in this rank's cells. There are none if no fluid enters by their boundary. */
  static List<Particle> of(
      Release release, Solution flow, ResolvedBoundaries boundaries, Exits exits) {
    DistributedMesh mesh = flow.discretisation().mesh();
    if (!release.from().isEmpty()) {
      int[] facets =
          boundaries.facetsOf(
              release.from(), mesh, release.key(), release.origin(), new FaultList());
      return entering(flow, facets, exits, release.count());
    }
    Locations places = Locations.of(mesh, release.points());
    List<Particle> particles = new ArrayList<>();
    for (int i = 0; i < release.count(); i++) {
      Place place = places.place(i);
      if (place != null) {
        particles.add(at(i, place.cell(), place.reference()));
      }
    }
    return particles;
  }

  /** Those of a number that enter by this rank's share of some facets. */
  static List<Particle> entering(Solution flow, int[] facets, Exits exits, int count) {
    return new Seeds(flow)
        .spread(Arrays.stream(facets).filter(facet -> !exits.isClosed(facet)).toArray(), count);
  }

  /** About so many in all, at the centres of cells that do not depend on the number of ranks. */
  static List<Particle> scattered(DistributedMesh mesh, int count) {
    double share = (double) count / (double) mesh.globalCellCount();
    int[] cells =
        IntStream.range(0, mesh.cellCount())
            .filter(cell -> new SplittableRandom(mesh.cellKey(cell)).nextDouble() < share)
            .toArray();
    int first = (int) IndexMap.of(mesh.communicator(), cells.length).firstGlobal();
    double[] centre = new double[mesh.dimension()];
    Arrays.fill(centre, 1.0 / (mesh.dimension() + 1));
    return IntStream.range(0, cells.length).mapToObj(i -> at(first + i, cells[i], centre)).toList();
  }

  private static Particle at(int number, int cell, double[] reference) {
    Particle particle = new Particle(number);
    particle.cell = cell;
    System.arraycopy(reference, 0, particle.reference, 0, reference.length);
    return particle;
  }

  private List<Particle> spread(int[] facets, int count) {
    // All ranks get all facets, in an order that does not depend on their number.
    double[] own =
        Arrays.stream(facets)
            .boxed()
            .flatMapToDouble(
                facet -> DoubleStream.of(key(facet), Arrays.stream(inflows(facet)).sum()))
            .toArray();
    Communicator communicator = mesh.communicator();
    double[] all =
        communicator.broadcast(
            communicator.exchangeDoubles(Int2ObjectMaps.singleton(0, own)).values().stream()
                .flatMapToDouble(Arrays::stream)
                .toArray(),
            0);
    SortedMap<Double, Double> rates = new TreeMap<>();
    IntStream.range(0, all.length / 2).forEach(i -> rates.put(all[2 * i], all[2 * i + 1]));
    Map<Double, Integer> local = new HashMap<>();
    Arrays.stream(facets).forEach(facet -> local.put(key(facet), facet));
    double total = rates.values().stream().reduce(0.0, Double::sum);
    List<Particle> particles = new ArrayList<>();
    double before = 0;
    int next = 0;
    for (Map.Entry<Double, Double> entry : rates.entrySet()) {
      Integer facet = local.get(entry.getKey());
      double[] inflows = facet == null ? new double[0] : inflows(facet);
      for (; next < count && (next + 0.5) / count * total < before + entry.getValue(); next++) {
        if (facet != null) {
          particles.add(
              on(facet, inflows, next, ((next + 0.5) / count * total - before) / entry.getValue()));
        }
      }
      before += entry.getValue();
    }
    return particles;
  }

  private double key(int facet) {
    int cell = mesh.facetCell(facet, 0);
    return 4.0 * mesh.cellKey(cell) + MeshGeometry.sideOf(mesh, cell, facet);
  }

  /** The facet's coordinates of a point on a strip. */
  private double[] onFacet(double across, double along) {
    return parts == 1 ? new double[] {across} : new double[] {across, (1 - across) * along};
  }

  /** The flow rate in through each strip. */
  private double[] inflows(int facet) {
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    double[] rates = new double[strips()];
    for (int k = 0; k < psi.length; k++) {
      int strip = k / parts;
      double width = parts == 1 ? 1 : 2 * (1 - (strip + 0.5) / strips());
      rates[strip] +=
          geometry.facet(side).measure()
              * width
              / psi.length
              * entering(facet, geometry.outward(side), psi[k]);
    }
    return rates;
  }

  private double entering(int facet, double outward, double[] modes) {
    double normal = 0;
    for (int r = 0; r < modes.length; r++) {
      normal += unknowns[mesh.facetOf(facet) * spaces.layout().blockSize() + r] * modes[r];
    }
    return Math.max(0, -outward * normal);
  }

  private Particle on(int facet, double[] inflows, int number, double share) {
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    double across = quantile(inflows, share);
    double along =
        parts == 1
            ? 0
            : quantile(
                IntStream.range(0, parts)
                    .mapToDouble(
                        j ->
                            entering(
                                facet,
                                geometry.outward(side),
                                spaces
                                    .reference()
                                    .facetBasis()
                                    .values(onFacet(across, (j + 0.5) / parts))))
                    .toArray(),
                (number + 0.5) * GOLDEN % 1);
    return at(
        number, mesh.facetCell(facet, 0), ReferenceElement.onFacet(side, onFacet(across, along)));
  }

  /** The place from 0 to 1 before which some equal strips have a share of their weight. */
  private static double quantile(double[] weights, double share) {
    double left = share * Arrays.stream(weights).sum();
    for (int i = 0; i < weights.length; i++) {
      if (left < weights[i]) {
        return (i + left / weights[i]) / weights.length;
      }
      left -= weights[i];
    }
    return share;
  }
}
