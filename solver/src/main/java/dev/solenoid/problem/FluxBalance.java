package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.fault.InputException;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * An enclosed flow has a solution only if the given inflow equals the given outflow. Two things can
 * upset that in a correct case: straight facets on a curved boundary or rim, and the quadrature of
 * data with a kink or a jump.
 */
final class FluxBalance {
  /** A boundary of n facets across may be off by this over n squared, as a polygon's area is. */
  private static final double GEOMETRY = 2;

  private static final double MOST_FOR_GEOMETRY = 0.025;

  /** How many times its estimate the flux between facets and a curved wall may be. */
  private static final double CURVATURE = 2;

  /** However coarse the wall, no more than this share of speed times area is blamed on it. */
  private static final double MOST_FOR_CURVATURE = 0.1;

  /** How many times the disagreement of two quadrature rules their error may be. */
  private static final double QUADRATURE = 3;

  private static final double ROUND_OFF = 1e-9;

  // Shares of speed times area. The error in a curved facet's shape explains at least the first,
  // and is corrected without a note up to the second.
  private static final double LEAST_FOR_SHAPE = 1e-6;
  private static final double MOST_FOR_SHAPE = 1e-3;

  // What is summed for each component and boundary. The last four are over facets with a flux.
  private static final int NET = 0;
  private static final int GROSS = 1;
  private static final int NOISE = 2;
  private static final int DOUBT = 3;
  private static final int SPEED = 4;
  private static final int FACETS = 5;
  private static final int GAP = 6;
  private static final int SUMS = 7;

  private final StokesProblem problem;
  private final DistributedMesh mesh;
  private final List<Boundary> boundaries;
  private final Spaces spaces;
  private final BoundaryData data;
  private final Layout layout;
  private final Quadrature otherRule;
  private final CellGeometry geometry;
  private final double[] flux;
  private final Contacts contacts;
  private final double[] sums;

  private FluxBalance(Spaces spaces, StokesProblem problem, BoundaryData data) {
    this.problem = problem;
    mesh = problem.mesh();
    boundaries = problem.boundaries();
    this.spaces = spaces;
    this.data = data;
    layout = spaces.layout();
    otherRule = Quadrature.of(mesh.dimension() - 1, layout.dataDegree() + 2);
    geometry = new CellGeometry(mesh.dimension());
    flux = new double[mesh.facets().ownedCount()];
    contacts = new Contacts(mesh, boundaries);
    sums = new double[contacts.count() * SUMS];
  }

  /**
   * Refuses a real mismatch, and spreads a small one over the given fluxes. Collective.
   *
   * @return a sentence for each correction
   */
  static List<String> enforce(Spaces spaces, StokesProblem problem, BoundaryData data) {
    return IntStream.range(0, spaces.parts().count()).anyMatch(spaces::isEnclosed)
        ? new FluxBalance(spaces, problem, data).enforce()
        : List.of();
  }

  private List<String> enforce() {
    CurvatureFlux curvature = new CurvatureFlux(problem);
    mesh.communicator()
        .together(
            () -> {
              for (int b = 0; b < boundaries.size(); b++) {
                for (int facet : boundaries.get(b).facets()) {
                  if (spaces.isFixed(facet) && spaces.isEnclosed(component(facet))) {
                    addFacet(b, facet, curvature);
                  }
                }
              }
            });
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    List<String> notes = new ArrayList<>();
    double[] excess = new double[mesh.componentCount()];
    for (int component = 0; component < mesh.componentCount(); component++) {
      double net = total(component, NET);
      if (Math.abs(net) > allowance(component)) {
        throw new InputException(refusal(component));
      }
      excess[component] = net == 0 ? 0 : net / total(component, GROSS);
      if (Math.abs(net) > total(component, NOISE)) {
        notes.add(correction(component));
      }
    }
    for (int facet = 0; facet < flux.length; facet++) {
      if (flux[facet] != 0) {
        data.scaleFlux(facet, 1 - excess[component(facet)] * Math.signum(flux[facet]));
      }
    }
    return notes;
  }

  private String correction(int component) {
    double net = total(component, NET);
    double gross = total(component, GROSS);
    double speed = total(component, SPEED);
    // Where next to nothing flows through, a share of the flow would alarm for no reason.
    boolean tangential = gross < MOST_FOR_CURVATURE * speed;
    String subject = spaces.parts().name(component);
    return String.format(
        Locale.ROOT,
        "%s is enclosed, and its given velocities have a net outflow of %.3g. The mesh explains that, so %s %.2g%% %s.",
        Character.toUpperCase(subject.charAt(0)) + subject.substring(1),
        net,
        tangential ? "they were corrected by" : "inflow and outflow were corrected by",
        100 * Math.abs(net) / (tangential ? speed : gross),
        tangential ? "of their mean speed" : "each");
  }

  private int component(int facet) {
    return spaces.parts().ofFacet(facet);
  }

  private void addFacet(int boundary, int facet, CurvatureFlux curvature) {
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    FacetFrame frame = geometry.facet(side);
    double normal = data.datum(facet, 0);
    double speed = Math.abs(normal);
    for (int t = 0; t < layout.tangents(); t++) {
      speed = Math.hypot(speed, data.datum(facet, layout.tangential(t, 0)));
    }
    flux[facet] = geometry.outward(side) * frame.measure() * normal;
    int at = contacts.at(boundary, facet) * SUMS;
    sums[at + NET] += flux[facet];
    sums[at + GROSS] += Math.abs(flux[facet]);
    sums[at + NOISE] += ROUND_OFF * frame.measure() * speed;
    List<ScalarField> velocity = boundaries.get(boundary).condition().value();
    // An inflow has exactly its flow rate, and a wall none.
    if (!velocity.isEmpty() && Math.abs(normal) > ROUND_OFF * speed) {
      sums[at + DOUBT] += frame.measure() * Math.abs(meanNormal(velocity, side) - normal);
      sums[at + SPEED] += frame.measure() * speed;
      sums[at + FACETS]++;
      double gap = curvature.of(facet, velocity);
      sums[at + GAP] += gap;
      if (Surface.isBent(mesh, facet)) {
        double scale = frame.measure() * speed;
        sums[at + NOISE] +=
            Math.min(LEAST_FOR_SHAPE * scale + CURVATURE * gap, MOST_FOR_SHAPE * scale);
      }
    }
  }

  /** The flux over the straight area, through a facet of the cell that the geometry is on. */
  private double meanNormal(List<ScalarField> velocity, int side) {
    FacetPoint point = new FacetPoint();
    double mean = 0;
    for (int q = 0; q < otherRule.size(); q++) {
      point.moveTo(geometry, side, otherRule.points()[q]);
      for (int x = 0; x < velocity.size(); x++) {
        mean += otherRule.weights()[q] * velocity.get(x).at(point.place()) * point.axis(0)[x];
      }
    }
    return mean;
  }

  private double total(int component, int kind) {
    double total = 0;
    for (int contact : contacts.ofPart(component).toArray()) {
      total += sums[contact * SUMS + kind];
    }
    return total;
  }

  private double allowance(int component) {
    double allowance = total(component, NOISE) + QUADRATURE * total(component, DOUBT);
    for (int contact : contacts.ofPart(component).toArray()) {
      double acrossSquared = Math.pow(sums[contact * SUMS + FACETS], 2.0 / layout.tangents());
      allowance +=
          sums[contact * SUMS + SPEED] * Math.min(MOST_FOR_GEOMETRY, GEOMETRY / acrossSquared);
    }
    return allowance
        + Math.min(CURVATURE * total(component, GAP), MOST_FOR_CURVATURE * total(component, SPEED));
  }

  private String refusal(int component) {
    StringBuilder text =
        new StringBuilder(spaces.parts().name(component))
            .append(" is enclosed, but its inflow and outflow differ, so no solution exists.")
            .append(
                mesh.componentCount() == 1
                    ? " Balance them, or make one boundary a \"pressure\" outlet."
                    : " Balance them, make one boundary of this part a \"pressure\" outlet, or mesh the parts as one, so that they share facets.")
            .append(" The outward flux:");
    for (int contact : contacts.ofPart(component).toArray()) {
      text.append(
          String.format(
              Locale.ROOT,
              "\n  %13.6g  through %s",
              sums[contact * SUMS + NET],
              boundaries.get(contacts.boundary(contact)).name()));
    }
    return text.append(String.format(Locale.ROOT, "\n  %13.6g  in all", total(component, NET)))
        .toString();
  }
}
