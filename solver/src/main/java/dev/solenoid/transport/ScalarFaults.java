package dev.solenoid.transport;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Balance;
import dev.solenoid.notes.Phrases;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;

/**
 * What is wrong with a scalar's problem, or may be. All methods are collective, and throw on all
 * ranks.
 */
public final class ScalarFaults {
  /**
   * Fluid enters by a boundary if that is this share of all that crosses it, and this of the flow's
   * speed over its area.
   */
  private static final double OF_CROSSING = 1e-2;

  private static final double OF_SPEED = 1e-6;

  private ScalarFaults() {}

  /** Refuses a steady problem in which nothing sets the scalar's level on some connected part. */
  public static void refuseSingular(Spaces spaces, ScalarData data, int scalar) {
    boolean[] loose = spaces.componentsWithout(data::holds);
    ScalarProblem problem = data.problem();
    for (int part = 0; part < loose.length; part++) {
      if (loose[part] && !problem.source().follows(scalar)) {
        throw new InputException(
            "%s has no single steady state%s: no boundary gives it a value, so any constant could be added, and a net source or flux would never settle. Give a boundary a value, with or without transfer, or give [time]."
                .formatted(
                    problem.key(),
                    loose.length == 1
                        ? ""
                        : " in the separate part of the mesh around "
                            + Wording.point(
                                spaces.mesh().dimension(), spaces.parts().centre(part))));
      }
    }
  }

  /**
   * Refuses a steady flow that enters where a scalar has no value.
   *
   * @param facets the velocity's unknowns; or just the given ones, for an early look
   */
  public static void refuseBareInflow(
      Spaces spaces, List<Boundary> boundaries, List<ScalarData> data, double[] facets) {
    if (data.isEmpty()) {
      return;
    }
    DistributedMesh mesh = spaces.mesh();
    double speed = Arrays.stream(Balance.meanSpeeds(spaces, facets)).max().orElse(0);
    int width = 2 + data.size();
    // For each boundary: its area, all that crosses it, and what enters without each scalar.
    double[] sums = new double[boundaries.size() * width];
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (int b = 0; b < boundaries.size(); b++) {
      for (int facet : boundaries.get(b).facets()) {
        int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        double area = geometry.facet(side).measure();
        double outflow =
            geometry.outward(side) * area * facets[facet * spaces.layout().blockSize()];
        sums[b * width] += area;
        sums[b * width + 1] += Math.abs(outflow);
        for (int s = 0; s < data.size(); s++) {
          sums[b * width + 2 + s] += data.get(s).holds(facet) ? 0 : Math.max(0, -outflow);
        }
      }
    }
    spaces.parts().sum(sums);
    for (int k = 0; k < boundaries.size() * data.size(); k++) {
      int at = k / data.size() * width;
      double entering = sums[at + 2 + k % data.size()];
      if (entering > OF_CROSSING * sums[at + 1] && entering > OF_SPEED * speed * sums[at]) {
        throw bareInflow(
            data.get(k % data.size()).problem(),
            boundaries.get(k / data.size()).name(),
            entering,
            2 * entering < sums[at + 1]);
      }
    }
  }

  private static InputException bareInflow(
      ScalarProblem problem, String boundary, double rate, boolean isOutlet) {
    String table =
        "[%s.boundary.%s]"
            .formatted(
                problem.key(), boundary.matches("[\\w-]+") ? boundary : "\"" + boundary + "\"");
    return new InputException(
        "fluid enters by the boundary \"%s\" at a flow rate of %s, but %s has no value there. Give %s a value%s."
            .formatted(
                boundary,
                Phrases.rounded(rate, 3),
                problem.key(),
                table,
                isOutlet ? ", or move that outlet away from eddies" : ""));
  }

  /** On a value for all other boundaries, which then holds at an outlet too. */
  public static List<String> notes(Spaces spaces, ScalarProblem problem) {
    long open =
        problem.boundaries().stream()
            .filter(
                side ->
                    side.name().equals(FacetSelector.Rest.NAME)
                        && side.condition().kind() != ScalarCondition.Kind.FLUX)
            .flatMapToInt(side -> Arrays.stream(side.facets()))
            .filter(spaces::isOpen)
            .count();
    return spaces.mesh().communicator().sum(open) == 0
        ? List.of()
        : List.of(
            problem.key()
                + ".boundary.\"*\" also holds on an open boundary. To let the scalar leave freely by an outlet, give that flux = 0.");
  }

  /**
   * A sentence for a failure, after a space; empty unless some source depends on the scalars. Not
   * collective.
   */
  public static String adviceOnReactions(List<ScalarProblem> problems) {
    return problems.stream().noneMatch(problem -> problem.source().followsScalars())
        ? ""
        : " Also check the sources: smooth any jump in them, and write a product of concentrations as max(A, 0) * max(B, 0).";
  }
}
