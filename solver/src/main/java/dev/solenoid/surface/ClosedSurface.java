package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.length;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.DisjointSets;
import dev.solenoid.mesh.io.SurfaceFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A surface from a file as the boundary of a fluid: closed, with names for its boundaries, and with
 * the bodies inside it told apart. Nothing here is collective.
 */
public final class ClosedSurface {
  /** What caps are called, with a number. */
  public static final String END = "end";

  private static final String HOLE = "hole";
  private static final String WALL = "wall";

  private final Shell shell;
  private final List<String> names;
  private final Nesting nesting;

  /** Its faults do not name the file. */
  public ClosedSurface(SurfaceFile surface) {
    names = new ArrayList<>(new LinkedHashSet<>(surface.groups()));
    shell = new Stitching(surface, names).shell();
    int given = names.size();
    List<Boolean> caps = new Ends(shell).cap(given);
    nesting = new Nesting(shell);
    nesting.requireVolumes();
    if (given == 1) {
      names.set(0, WALL);
    }
    names.replaceAll(name -> name.isEmpty() ? WALL : name);
    Set<String> taken = new HashSet<>(names);
    Map<String, Integer> counts = new HashMap<>();
    for (boolean isHole : caps) {
      String kind = isHole ? HOLE : END;
      names.add(
          Stream.generate(() -> kind + counts.merge(kind, 1, Integer::sum))
              .filter(taken::add)
              .findFirst()
              .orElseThrow());
    }
    if (given == 1) {
      numberFaces();
    }
  }

  public double volume() {
    return nesting.volume();
  }

  public double area() {
    return Arrays.stream(shell.triangles()).mapToDouble(t -> length(shell.area(t))).sum();
  }

  /** Gives each face of the parts that have no cap a number, by falling area. */
  private void numberFaces() {
    DisjointSets parts = shell.joined(edge -> true);
    BitSet capped = new BitSet();
    Arrays.stream(shell.triangles())
        .filter(t -> shell.tag(t) > 0)
        .forEach(t -> capped.set(parts.first(t)));
    int[] closed =
        Arrays.stream(shell.triangles()).filter(t -> !capped.get(parts.first(t))).toArray();
    if (closed.length == 0) {
      return;
    }
    DisjointSets faces = creases().patches();
    double[] areas = shell.areas(faces);
    // Faces of one area keep the file's order, whatever the round-off.
    List<Integer> ranked =
        Arrays.stream(closed)
            .filter(t -> faces.first(t) == t)
            .boxed()
            .sorted(Comparator.comparingLong(t -> -Math.round(1e4 * Math.log(areas[t]))))
            .toList();
    for (int i = 0; i < ranked.size(); i++) {
      shell.setTag(ranked.get(i), names.size());
      names.add(Integer.toString(i + 1));
    }
    Arrays.stream(closed).forEach(t -> shell.setTag(t, shell.tag(faces.first(t))));
  }

  private Creases creases() {
    return new Creases(shell, volume() / area());
  }

  /**
   * Remeshes it, which can be done once.
   *
   * @param size the greatest size of a triangle
   * @param most the number of triangles above which it is refused
   */
  public Remeshed remesh(double size, long most) {
    double greatest = Math.min(size, Math.sqrt(area()));
    Creases creases = creases();
    creases.addBetweenPlanes(greatest);
    BitSet corners = creases.corners(greatest);
    Original original = new Original(shell, creases, corners, greatest);
    if (original.triangles.wanted() > most) {
      throw new InputException(
          "the surface is so rough that it needs about "
              + Wording.count((long) original.triangles.wanted(), "facet")
              + ", whose cells do not fit in the heap. Smooth it first, in a program such as MeshLab.");
    }
    new Remesher(shell, original, corners).run();
    return new Remeshed(shell, original, names);
  }
}
