package dev.solenoid.api;

import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.Steps;
import dev.solenoid.locate.Segment;
import dev.solenoid.measure.BoundaryIntegrals;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Probe;
import dev.solenoid.measure.Sampler;
import dev.solenoid.measure.Solution;
import dev.solenoid.notes.OutsideProbes;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.output.WallShear;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.particles.Tracks;
import dev.solenoid.study.Bars;
import dev.solenoid.study.Verdict;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A solved flow. Its figures never change, and threads may share it. In 2D, areas, fluxes, forces,
 * torques and dissipation are per unit depth.
 */
public final class Flow {
  private final ThreadRanks team;
  private final List<Solution> parts;
  private final List<Map<String, int[]>> groups;
  private final Measurement measured;
  private final List<String> notes;
  private final List<Tracks> particles;
  private final Sampler sampler;
  private final OutsideProbes outside = new OutsideProbes();

  /** For the flow that the error bars come from, which has no parts if there are none. */
  private final Sampler secondSampler;

  private final @Nullable Bars bars;
  private final Convergence convergence;
  private final Optional<AdaptedMesh> adapted;

  /** The flow on the mesh as it was given, which a later solve may start from. */
  private final List<Solution> starts;

  /** What one rank hands back. */
  record Part(
      Solution start,
      Verdict verdict,
      Map<String, int[]> groups,
      Measurement measured,
      List<Tracks> particles,
      List<String> notes) {}

  Flow(ThreadRanks team, List<Part> parts) {
    this.team = team;
    List<Verdict> verdicts = parts.stream().map(Part::verdict).toList();
    this.parts = verdicts.stream().map(verdict -> verdict.result().flow()).toList();
    starts = parts.stream().map(Part::start).toList();
    groups = parts.stream().map(Part::groups).toList();
    measured = parts.get(0).measured();
    particles = parts.get(0).particles();
    particles.forEach(tracks -> tracks.addTo(measured.figures()));
    notes =
        Stream.concat(
                parts.get(0).notes().stream(),
                particles.stream().flatMap(tracks -> tracks.notes().stream()))
            .toList();
    sampler = new Sampler(this.parts);
    bars = verdicts.get(0).bars();
    convergence = verdicts.get(0).result().convergence();
    adapted = AdaptedMesh.of(team, verdicts);
    secondSampler =
        new Sampler(
            verdicts.stream()
                .flatMap(verdict -> Stream.ofNullable(verdict.bars()))
                .map(Bars::flow)
                .toList());
  }

  /** Empty unless {@link Stokes#target} was set. */
  public Optional<AdaptedMesh> adaptedMesh() {
    return adapted;
  }

  /**
   * The velocity at a point of the mesh. A point that is outside by less than a quarter of the
   * nearest facet's size takes the value at the nearest point of the mesh, and adds a note.
   */
  public double[] velocity(double... point) {
    return probe(point).velocity();
  }

  /** The pressure at a point, which is found as for {@link #velocity}. */
  public double pressure(double... point) {
    return probe(point).pressure();
  }

  /** One of the scalars at a point, which is found as for {@link #velocity}. */
  public double scalar(String name, double... point) {
    List<String> names = parts.get(0).scalars().names();
    SolenoidException.require(
        names.contains(name), "there is no scalar \"" + name + "\" among " + names + ".");
    return probe(point).scalars()[names.indexOf(name)];
  }

  /** Where each of some {@link Particles} has gone, in their order. */
  public List<Particles.End> particles(String name) {
    Tracks tracks = tracks(name);
    int d = parts.get(0).discretisation().mesh().dimension();
    return tracks.ends().stream()
        .map(
            end ->
                new Particles.End(
                    Arrays.copyOf(end.start(), d),
                    Arrays.copyOf(end.end(), d),
                    end.time(),
                    end.boundary() < 0
                        ? Optional.empty()
                        : Optional.of(tracks.boundaries().get(end.boundary()))))
        .toList();
  }

  /**
   * The paths of up to 1,000 of them. Each has a row for each point: three coordinates, and the
   * time.
   */
  public List<double[][]> paths(String name) {
    return tracks(name).paths().stream()
        .map(
            path ->
                IntStream.range(0, path.points().length / 4)
                    .mapToObj(i -> Arrays.copyOfRange(path.points(), 4 * i, 4 * i + 4))
                    .toArray(double[][]::new))
        .toList();
  }

  private Tracks tracks(String name) {
    return particles.stream()
        .filter(tracks -> tracks.release().name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new SolenoidException(
                    "there are no particles \""
                        + name
                        + "\" among "
                        + particles.stream().map(tracks -> tracks.release().name()).toList()
                        + "."));
  }

  /** A row for each point: the components of its {@link #velocity}, and then its pressure. */
  public double[][] sample(double[][] points) {
    double[][] rows = new double[points.length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = row(probe(points[i]));
    }
    return rows;
  }

  /**
   * Rows as those of {@link #sample}, for equally spaced points from one end of a line to the
   * other. A point outside the mesh, however near, gets a row of NaN.
   */
  public double[][] sampleLine(double[] from, double[] to, int points) {
    checkFinite(from);
    checkFinite(to);
    if (points < 2) {
      throw new SolenoidException("a line needs at least 2 points, but has " + points + ".");
    }
    Segment line = new Segment(from, to, points);
    double[] missing = new double[from.length + 1];
    Arrays.fill(missing, Double.NaN);
    double[][] rows = new double[points][];
    Arrays.setAll(
        rows, i -> sampler.probeInCell(line.point(i)).map(Flow::row).orElseGet(missing::clone));
    return rows;
  }

  private static double[] row(Probe probe) {
    int dimension = probe.velocity().length;
    double[] row = Arrays.copyOf(probe.velocity(), dimension + 1);
    row[dimension] = probe.pressure();
    return row;
  }

  private void checkLength(double[] point) {
    int dimension = parts.get(0).discretisation().mesh().dimension();
    if (point.length != dimension) {
      throw new SolenoidException("a point of this mesh has " + dimension + " coordinates.");
    }
  }

  private void checkFinite(double[] point) {
    checkLength(point);
    if (!Arrays.stream(point).allMatch(Double::isFinite)) {
      throw new SolenoidException(Wording.point(point.length, point) + " is not a finite point.");
    }
  }

  private Probe probe(double[] point) {
    checkLength(point);
    Probe probe =
        sampler
            .probe(point)
            .orElseThrow(
                () ->
                    new SolenoidException(
                        Wording.point(point.length, point) + " lies outside the mesh."));
    outside.add(point, probe.distance());
    return probe;
  }

  /** The force that the fluid exerts on a boundary. */
  public double[] force(String boundary) {
    return integrals(boundary).load().force().clone();
  }

  /**
   * The force that the fluid exerts on a porous cell group; "*" is the porous cells in no group.
   */
  public double[] regionForce(String group) {
    Map<String, Figures> regions =
        measured.figures().groups().getOrDefault("regions", new Figures()).groups();
    Figures region = regions.get(group);
    if (region == null) {
      throw new SolenoidException(
          "there is no porous region \"" + group + "\" among " + regions.keySet() + ".");
    }
    return region.find("force").orElseThrow().rows()[0].clone();
  }

  /**
   * The torque that the fluid exerts on a boundary, about a point or else the origin. It has three
   * components, of which 2D uses the last.
   */
  public double[] torque(String boundary, double... about) {
    if (about.length > 0) {
      checkFinite(about);
    }
    return integrals(boundary).load().torque().about(about);
  }

  /** The mean by area of the wall shear stress, which is the length of the tangential traction. */
  public double meanShearStress(String boundary) {
    return integrals(boundary).meanShear();
  }

  /** The greatest wall shear stress on a boundary. */
  public double maxShearStress(String boundary) {
    return integrals(boundary).maxShear();
  }

  /** The flow rate out through a boundary. */
  public double flux(String boundary) {
    return integrals(boundary).flux();
  }

  public double area(String boundary) {
    return integrals(boundary).area();
  }

  public double meanPressure(String boundary) {
    return integrals(boundary).meanPressure();
  }

  private BoundaryIntegrals integrals(String boundary) {
    BoundaryIntegrals integrals = measured.boundaries().get(boundary);
    if (integrals == null) {
      throw new SolenoidException(
          "there is no boundary \""
              + boundary
              + "\" among "
              + measured.boundaries().keySet()
              + ".");
    }
    return integrals;
  }

  /**
   * The mean pressure where fluid enters less that where it leaves, each weighted by the
   * boundaries' flow rates. It is empty if nothing flows through.
   */
  public OptionalDouble pressureDrop() {
    return number("pressure_drop");
  }

  /**
   * That of the greatest speed, the mean viscosity, and four times the volume over the boundary's
   * area. It is empty without inertia.
   */
  public OptionalDouble reynoldsNumber() {
    return number("reynolds_number");
  }

  private OptionalDouble number(String key) {
    return measured.figures().find(key).stream()
        .mapToDouble(figure -> figure.rows()[0][0])
        .findFirst();
  }

  /**
   * The figures of the boundaries, the porous regions, the whole flow, the scalars and the
   * particles, by their paths in {@code summary.json}, such as {@code boundaries.inlet.force.x}.
   * Torques are about the origin.
   */
  public Map<String, Double> figures() {
    return measured.figures().byName();
  }

  /**
   * An estimate of the relative error that the mesh leaves in the dissipation, and so in a pressure
   * drop or a flow rate. It is empty under the scheme {@code hdg}.
   */
  public OptionalDouble meshError() {
    return Team.unlessUnknown(parts.get(0).meshError().total());
  }

  /**
   * An absolute error bar for each of the {@link #figures}, by its name, and for the flow at some
   * points, such as {@code probes.0.velocity.x} and {@code probes.0.pressure}. It is infinite for a
   * figure that has no finite value.
   *
   * @throws SolenoidException unless {@link Stokes#estimate} asked for them
   */
  public Map<String, Double> uncertainty(double[]... points) {
    Map<String, Double> all = Team.bars(measured.figures());
    Bars second = Objects.requireNonNull(bars);
    Figures own = new Figures();
    Figures others = new Figures();
    for (int i = 0; i < points.length; i++) {
      String key = Integer.toString(i);
      Measurement.addProbe(parts.get(0), probe(points[i]), own.group("probes").group(key));
      secondSampler
          .probe(points[i])
          .ifPresent(
              found ->
                  Measurement.addProbe(second.flow(), found, others.group("probes").group(key)));
    }
    own.bound(others, second.comparison());
    all.putAll(Team.bars(own));
    return all;
  }

  /** The power lost to viscosity, and to the drag of porous regions. */
  public double dissipation() {
    return parts.get(0).dissipation();
  }

  /** The L2 norm of the divergence over that of the gradient. */
  public double divergence() {
    return number("divergence").orElseThrow();
  }

  /**
   * The solver's error in the velocity over the velocity, in the L2 norm. The mesh's own error is
   * not in it.
   */
  public double errorEstimate() {
    return parts.get(0).convergence().errorEstimate();
  }

  /** The linear solves that were needed: one, unless the problem is nonlinear. */
  public int steps() {
    return parts.get(0).convergence().steps().map(Steps::count).orElse(1);
  }

  /** {@code direct} if the solve came to a factorisation, and else {@code iterative}. */
  public String linearSolver() {
    return parts.get(0).convergence().linear().toString();
  }

  /** Those of all linear solves. */
  public int iterations() {
    return convergence.iterations();
  }

  public long unknowns() {
    return FlowSolver.unknowns(parts.get(0).discretisation().spaces());
  }

  /** What to know before trusting the figures, in sentences; also of the points probed so far. */
  public List<String> notes() {
    return Stream.concat(notes.stream(), outside.notes().stream()).toList();
  }

  /**
   * Writes {@code solution.pvtu}, {@code surface.pvtu} and their pieces for ParaView, in place of
   * earlier ones, which stay whole if this fails. Makes the folder if need be, and returns the
   * first of the two.
   */
  public Path writeVtk(Path folder) {
    return writeVtk(folder, "lagrange");
  }

  /**
   * The same in a format: {@code lagrange}, as above, or {@code linear}. That is one {@code
   * solution.vtu} and one {@code surface.vtu}, with linear cells that share their points.
   */
  public Path writeVtk(Path folder, String format) {
    return writeVtk(folder, format, rank -> null);
  }

  Path writeVtk(Path folder, String format, IntFunction<@Nullable WallShear> means) {
    FieldFormat chosen =
        Arrays.stream(FieldFormat.values())
            .filter(each -> each.name().equalsIgnoreCase(format))
            .findFirst()
            .orElseThrow(
                () ->
                    new SolenoidException(
                        "the format must be \"lagrange\" or \"linear\", not \"" + format + "\"."));
    try {
      return team.perform(
              c ->
                  FieldFiles.write(
                      parts.get(c.rank()),
                      groups.get(c.rank()),
                      folder,
                      chosen,
                      means.apply(c.rank())))
          .get(0);
    } catch (UncheckedIOException e) {
      throw new SolenoidException(e);
    }
  }

  Solution start(int rank) {
    return starts.get(rank);
  }
}
