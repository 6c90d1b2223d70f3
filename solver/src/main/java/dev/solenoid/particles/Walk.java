package dev.solenoid.particles;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.mesh.Triples;
import dev.solenoid.problem.MeshGeometry;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Follows particles from cell to cell, and hands them to the next rank at a shared facet. The
 * normal velocity is continuous, so a tracer that leaves one cell enters the next, and it never
 * reaches a wall.
 */
final class Walk {
  /** A step is searched for its end at so many points. */
  private static final int SAMPLES = 4;

  /** A point is outside its cell beyond this share of its size. */
  private static final double OUTSIDE = 1e-12;

  /** A root is found to this share of the change over its interval. */
  private static final double PRECISION = 1e-9;

  private static final int MOST_ITERATIONS = 60;

  /**
   * After so many crossings that gain less than this share of a step, as round an edge, one short
   * step ignores the facets.
   */
  private static final int MOST_STALLS = 12;

  private static final double STALLED = 1e-6;

  private final CellFlow flow;
  private final DistributedMesh mesh;
  private final Motion motion;
  private final Exits exits;
  private final @Nullable Walls walls;
  private final Log log;
  private final double maxTime;
  private final int mostSteps;
  private final Int2ObjectMap<DoubleArrayList> outgoing = new Int2ObjectOpenHashMap<>();
  private final double[] point = new double[3];
  private final double[] place = new double[3];

  /** The facet by which the present step leaves its cell, or -1. */
  private int exit;

  /**
   * @param walls null for tracers
   */
  Walk(
      CellFlow flow,
      Motion motion,
      Exits exits,
      @Nullable Walls walls,
      Log log,
      double maxTime,
      int mostSteps) {
    this.flow = flow;
    this.motion = motion;
    this.exits = exits;
    this.walls = walls;
    this.log = log;
    this.maxTime = maxTime;
    this.mostSteps = mostSteps;
    mesh = flow.mesh;
  }

  /** Follows all ranks' particles to their ends. Collective. */
  void run(List<Particle> released) {
    for (Particle particle : released) {
      System.arraycopy(truePlace(particle, particle.reference), 0, particle.start, 0, 3);
      motion.release(particle);
      log.pass(particle, 0, particle.start, 0);
      if (walls != null && walls.gap(particle.start) <= 0) {
        log.end(particle, particle.start, walls.label());
      } else {
        follow(particle);
      }
    }
    while (mesh.communicator().max((long) outgoing.size()) > 0) {
      Int2ObjectMap<double[]> parcels = new Int2ObjectOpenHashMap<>();
      outgoing
          .int2ObjectEntrySet()
          .forEach(entry -> parcels.put(entry.getIntKey(), entry.getValue().toDoubleArray()));
      outgoing.clear();
      for (double[] parcel : mesh.communicator().exchangeDoubles(parcels).values()) {
        for (int at = 0; at < parcel.length; at += Particle.SIZE + 7) {
          Particle particle = Particle.unpack(parcel, at + 7);
          int facet = mesh.facets().local((long) parcel[at]);
          enter(
              particle,
              mesh.facetCell(facet, 0),
              facet,
              Arrays.copyOfRange(parcel, at + 1, at + 4),
              Arrays.copyOfRange(parcel, at + 4, at + 7));
          follow(particle);
        }
      }
    }
  }

  /** Until it ends, or leaves this rank. */
  private void follow(Particle particle) {
    for (int stalls = 0; ; ) {
      if (particle.time >= maxTime || particle.steps >= mostSteps) {
        log.end(
            particle,
            truePlace(particle, particle.reference),
            particle.time < maxTime ? Log.GIVEN_UP : Log.REMAINS);
        return;
      }
      double left = maxTime - particle.time;
      motion.plan(particle, left);
      exit = -1;
      double share = stalls < MOST_STALLS ? shareInCell(particle.cell) : Math.sqrt(STALLED);
      stalls = share < STALLED ? stalls + 1 : 0;
      double time = motion.time(share);
      if (time > left) {
        share = root(s -> left - motion.time(s), 0, share);
        time = left;
        exit = -1;
      }
      double touch = walls == null ? Double.NaN : touch(particle, walls, share);
      boolean touches = !Double.isNaN(touch);
      move(
          particle,
          touches ? touch : share,
          touches ? motion.time(touch) : time,
          !touches && time >= left);
      if (touches) {
        log.end(
            particle,
            truePlace(particle, particle.reference),
            Objects.requireNonNull(walls).label());
        return;
      }
      if (exit >= 0 && !cross(particle)) {
        return;
      }
    }
  }

  /** The share of the planned step that lies in the cell. Sets the {@link #exit}. */
  private double shareInCell(int cell) {
    for (int sample = 1; sample <= SAMPLES; sample++) {
      double end = (double) sample / SAMPLES;
      motion.place(end, point);
      for (int f = 0; f <= flow.d; f++) {
        // Only round-off takes a tracer through a wall.
        if (f != exit
            && flow.weight(point, f) < -OUTSIDE
            && (walls != null || !exits.isClosed(mesh.cellFacet(cell, f)))) {
          int side = f;
          end =
              root(
                  s -> {
                    motion.place(s, point);
                    return flow.weight(point, side);
                  },
                  (sample - 1.0) / SAMPLES,
                  end);
          exit = f;
          motion.place(end, point);
        }
      }
      if (exit >= 0) {
        return end;
      }
    }
    return 1;
  }

  /**
   * Where a function that is negative at one end stops being positive, by the Illinois method. At
   * the other it may be zero, and rise first.
   */
  private static double root(DoubleUnaryOperator function, double from, double to) {
    double low = from;
    double high = to;
    double above = function.applyAsDouble(low);
    double below = function.applyAsDouble(high);
    double first = above - below;
    for (int iteration = 0, side = 0;
        iteration < MOST_ITERATIONS && high - low > OUTSIDE;
        iteration++) {
      boolean isBracketed = above > OUTSIDE * first;
      double middle =
          isBracketed ? (low * -below + high * above) / (above - below) : low + (high - low) / 4;
      double value = function.applyAsDouble(middle);
      if (isBracketed && Math.abs(value) <= PRECISION * first) {
        return middle;
      }
      if (value > 0) {
        low = middle;
        above = value;
        below /= side > 0 ? 2 : 1;
        side = 1;
      } else {
        high = middle;
        below = value;
        above /= side < 0 ? 2 : 1;
        side = -1;
      }
    }
    return high;
  }

  /** The share of a step at which a bead touches a wall, if that is before some other; else NaN. */
  private double touch(Particle particle, Walls near, double share) {
    double[] last = placeAt(particle.cell, 0).clone();
    for (int sample = 1; sample <= SAMPLES; sample++) {
      double[] next = placeAt(particle.cell, share * sample / SAMPLES);
      particle.clearance -= Triples.distance(last, next);
      System.arraycopy(next, 0, last, 0, 3);
      particle.clearance = particle.clearance > 0 ? particle.clearance : near.gap(last);
      if (particle.clearance < 0) {
        return root(
            s -> near.gap(placeAt(particle.cell, s)),
            share * (sample - 1) / SAMPLES,
            share * sample / SAMPLES);
      }
    }
    return Double.NaN;
  }

  private double[] placeAt(int cell, double share) {
    motion.place(share, point);
    return flow.map(cell, point).place();
  }

  private double[] truePlace(Particle particle, double[] reference) {
    double[] inMesh = flow.map(particle.cell, reference).place();
    for (int x = 0; x < 3; x++) {
      place[x] = inMesh[x] + particle.shift[x];
    }
    return place;
  }

  private void move(Particle particle, double share, double time, boolean isLast) {
    particle.steps++;
    boolean isLogged = log.wants(particle);
    if (isLogged) {
      motion.place(share / 2, point);
      log.pass(
          particle,
          2 * particle.steps - 1,
          truePlace(particle, point),
          particle.time + motion.time(share / 2));
    }
    motion.place(share, particle.reference);
    motion.arrive(particle, share);
    particle.time = isLast ? maxTime : particle.time + time;
    double sum = 0;
    for (int a = 0; a < flow.d; a++) {
      particle.reference[a] = Math.max(0, particle.reference[a]);
      sum += particle.reference[a];
    }
    for (int a = 0; a < flow.d && sum > 1; a++) {
      particle.reference[a] /= sum;
    }
    if (isLogged) {
      log.pass(
          particle, 2 * particle.steps, truePlace(particle, particle.reference), particle.time);
    }
  }

  /** Takes a particle through the {@link #exit}, and returns whether it is still on this rank. */
  private boolean cross(Particle particle) {
    int facet = mesh.cellFacet(particle.cell, exit);
    if (mesh.isExterior(facet)) {
      log.end(particle, truePlace(particle, particle.reference), exits.label(facet));
      return false;
    }
    for (int i = 0; i < flow.d; i++) {
      point[i] = flow.weight(particle.reference, i < exit ? i : i + 1);
    }
    double[] weights = point;
    int next = mesh.neighbour(particle.cell, exit);
    double[] beyond =
        next < 0 || mesh.cellSide(particle.cell, exit) != facet
            ? truePlace(particle, particle.reference)
            : place;
    if (next >= 0) {
      enter(particle, next, facet, weights, beyond);
      return true;
    }
    DoubleArrayList parcel =
        outgoing.computeIfAbsent(exits.rankBeyond(facet), rank -> new DoubleArrayList());
    parcel.add((double) mesh.facets().global(facet));
    parcel.addElements(parcel.size(), weights);
    parcel.addElements(parcel.size(), beyond);
    particle.pack(parcel);
    return false;
  }

  /**
   * Puts a particle on a facet of a cell.
   *
   * @param weights those of the facet's corners, which both its cells have in one order
   * @param truePlace needed only if the facet is periodic
   */
  private void enter(Particle particle, int cell, int facet, double[] weights, double[] truePlace) {
    int side = MeshGeometry.sideOf(mesh, cell, facet);
    particle.cell = cell;
    for (int corner = 1; corner <= flow.d; corner++) {
      particle.reference[corner - 1] =
          corner == side ? 0 : weights[corner < side ? corner : corner - 1];
    }
    if (mesh.cellSide(cell, side) != facet) {
      double[] inMesh = flow.map(cell, particle.reference).place();
      for (int x = 0; x < 3; x++) {
        particle.shift[x] = truePlace[x] - inMesh[x];
      }
      particle.clearance = 0;
    }
  }
}
