package dev.solenoid.particles;

import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Balance;
import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Table;
import dev.solenoid.notes.Phrases;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Spaces;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where some particles have gone. Only rank 0 has the ends and the paths.
 *
 * @param boundaries the names that the ends refer to
 * @param ends one for each particle, in their order
 */
public record Tracks(
    Release release, double maxTime, List<String> boundaries, List<End> ends, List<Path> paths) {
  /** By default, particles go on for so many times the flow's own. */
  private static final double TIMES = 100;

  /** Each may take a share of so many steps, and at least that many. */
  private static final double ALL_STEPS = 2e8;

  private static final int LEAST_STEPS = 20_000;
  private static final int MOST_STEPS = 1_000_000;

  /** The same for streamlines. */
  private static final double STREAMLINE_TIMES = 10;

  private static final int STREAMLINE_STEPS = 4000;

  /**
   * One particle's way. Places have three coordinates.
   *
   * @param boundary where it has left or stopped; negative if it remains
   */
  public record End(double[] start, double[] end, double time, int boundary) {}

  /** One particle's points, each with three coordinates and its time. */
  public record Path(int particle, double[] points) {}

  /** Follows some particles through a flow, in a fluid of some density. Collective. */
  public static Tracks of(
      Release release, Solution flow, ResolvedBoundaries boundaries, double density) {
    Spaces spaces = flow.discretisation().spaces();
    Communicator communicator = spaces.mesh().communicator();
    double speed = greatestSpeed(flow);
    Exits exits = new Exits(flow, boundaries.groups(), speed);
    CellFlow cells = new CellFlow(spaces, flow.fields().straightVelocity());
    Release.Bead bead = release.bead();
    Motion motion = new Drift(cells);
    Walls walls = null;
    if (bead != null) {
      double[] viscosity = flow.discretisation().physics().viscosity();
      Relaxation relaxation = new Relaxation(cells, bead, viscosity, density);
      speed =
          Math.max(
              speed,
              relaxation.settlingSpeed(communicator.max(Arrays.stream(viscosity).max().orElse(0))));
      motion = relaxation;
      walls = new Walls(spaces.mesh(), exits, bead.diameter() / 2);
    }
    double maxTime = release.maxTime() > 0 ? release.maxTime() : TIMES * ownTime(flow, speed);
    Log log = new Log(release.count());
    int mostSteps = (int) Math.max(LEAST_STEPS, Math.min(MOST_STEPS, ALL_STEPS / release.count()));
    new Walk(cells, motion, exits, walls, log, maxTime, mostSteps)
        .run(Seeds.of(release, flow, boundaries, exits));
    return new Tracks(
        release,
        maxTime,
        List.copyOf(boundaries.groups().keySet()),
        log.gatherEnds(communicator),
        log.gatherPaths(communicator));
  }

  /**
   * A few short paths that show a flow, on rank 0. They share the flow that enters by some
   * boundaries, or if there are none, start in cells all over the mesh. Collective.
   */
  public static List<Path> streamlines(Solution flow, Map<String, int[]> inlets, int count) {
    Spaces spaces = flow.discretisation().spaces();
    double speed = greatestSpeed(flow);
    Exits exits = new Exits(flow, Map.of(), speed);
    CellFlow cells = new CellFlow(spaces, flow.fields().straightVelocity());
    List<Particle> seeds =
        inlets.isEmpty()
            ? Seeds.scattered(spaces.mesh(), count)
            : Seeds.entering(
                flow,
                inlets.values().stream().flatMapToInt(Arrays::stream).distinct().toArray(),
                exits,
                count);
    Log log = new Log((int) Math.max(1, spaces.mesh().communicator().sum((long) seeds.size())));
    new Walk(
            cells,
            new Drift(cells),
            exits,
            null,
            log,
            STREAMLINE_TIMES * ownTime(flow, speed),
            STREAMLINE_STEPS)
        .run(seeds);
    return log.gatherPaths(spaces.mesh().communicator());
  }

  private static double greatestSpeed(Solution flow) {
    return Arrays.stream(
            Balance.meanSpeeds(flow.discretisation().spaces(), flow.state().unknowns().facets()))
        .max()
        .orElseThrow();
  }

  /**
   * The volume over the flow rate through it, or without one the mesh's length over a speed; zero
   * at rest.
   */
  private static double ownTime(Solution flow, double speed) {
    Parts parts = flow.discretisation().spaces().parts();
    DistributedMesh mesh = flow.discretisation().mesh();
    double[] fluxes = flow.sideFluxes();
    int[] sides = mesh.sides();
    double rate =
        mesh.communicator()
            .sum(
                IntStream.range(0, sides.length)
                    .filter(i -> mesh.facetOf(sides[i]) == sides[i])
                    .mapToDouble(i -> Math.max(0, fluxes[i]))
                    .sum());
    double volume = parts.volume();
    double crossing = parts.greatestLength() / speed;
    double time =
        volume / rate < TIMES * TIMES * crossing ? Math.max(volume / rate, crossing) : crossing;
    // Its last digits are the solver's error, which would show in the ends.
    return Double.isFinite(time) ? new BigDecimal(time).round(new MathContext(2)).doubleValue() : 0;
  }

  /** The times of those that have ended on a boundary, ascending. */
  public double[] times() {
    return ends.stream()
        .filter(end -> end.boundary() >= 0)
        .mapToDouble(End::time)
        .sorted()
        .toArray();
  }

  /** Not collective. */
  public void addTo(Figures figures) {
    double[] times = times();
    Figures own =
        figures
            .group("particles")
            .group(release.name())
            .add(
                Figure.ofCount("remaining", ends.size() - times.length)
                    .in(Table.ENDS, release.name() + " remaining"));
    if (times.length > 0) {
      own.add(
          Figure.of("median_time", (times[times.length / 2] + times[(times.length - 1) / 2]) / 2)
              .in(Table.PARTICLES, release.name())
              .withoutBar());
    }
    int[] counts = new int[boundaries.size()];
    ends.stream().filter(end -> end.boundary() >= 0).forEach(end -> counts[end.boundary()]++);
    for (int i = 0; i < counts.length; i++) {
      Figure count = Figure.ofCount(boundaries.get(i), counts[i]);
      own.group("ends")
          .add(
              counts[i] == 0
                  ? count
                  : count.in(Table.ENDS, release.name() + " on " + boundaries.get(i)));
    }
    figures.remark(
        Table.PARTICLES, "The median is that of the particles which have reached a boundary.");
  }

  /** What the user should know of them, in sentences. Not collective. */
  public List<String> notes() {
    long givenUp = ends.stream().filter(end -> end.boundary() == Log.GIVEN_UP).count();
    long remaining = ends.stream().filter(end -> end.boundary() == Log.REMAINS).count();
    List<String> notes = new ArrayList<>();
    if (ends.isEmpty()) {
      notes.add(
          "No fluid enters by \"%s\", so %s has no particles. Name an inlet."
              .formatted(release.from(), release.key()));
    }
    if (givenUp > 0) {
      notes.add(
          "%s: %s stopped before max_time, after too many cells, and count as remaining. Fewer particles may each go further."
              .formatted(release.key(), Wording.count(givenUp, "particle")));
    }
    if (maxTime == 0) {
      notes.add(
          "Nothing moves "
              + release.key()
              + ": the fluid is at rest, and no gravity acts on them.");
    } else if (release.maxTime() == 0 && TIMES * remaining > ends.size()) {
      notes.add(
          "%s: %s still on the way at the default max_time of %s."
              .formatted(
                  release.key(),
                  Wording.count(remaining, "particle") + (remaining == 1 ? " is" : " are"),
                  Phrases.rounded(maxTime, 2)));
    }
    return notes;
  }
}
