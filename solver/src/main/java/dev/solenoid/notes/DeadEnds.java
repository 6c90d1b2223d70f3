package dev.solenoid.notes;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Contacts;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.problem.Surface;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The note on a connected part that has just one port, an open or a moving boundary, while another
 * port lies on another part. Such a part gets no note if a varying force or stress stirs it.
 */
final class DeadEnds {
  /** Values that differ by a smaller share are the same. */
  private static final double ROUND_OFF = 1e-9;

  private final StokesProblem problem;
  private final DistributedMesh mesh;
  private final List<Boundary> boundaries;

  private final Contacts contacts;

  /** For each contact, 1 if it is a port. */
  private final long[] ports;

  /**
   * For each part, the greatest value and negated value of the force's components and the stress.
   */
  private final double[] reach;

  private final int quantities;

  private DeadEnds(StokesProblem problem) {
    this.problem = problem;
    mesh = problem.mesh();
    boundaries = problem.boundaries();
    contacts = new Contacts(mesh, boundaries);
    ports = new long[contacts.count()];
    quantities = problem.force().size() + 1;
    reach = new double[2 * quantities * mesh.componentCount()];
    Arrays.fill(reach, Double.NEGATIVE_INFINITY);
  }

  /** Collective. */
  static Optional<String> note(StokesProblem problem) {
    return problem.mesh().componentCount() == 1 ? Optional.empty() : new DeadEnds(problem).find();
  }

  private Optional<String> find() {
    surveyBoundaries();
    surveyForce();
    mesh.communicator().allReduce(ports, ports.length, Reduction.MAX);
    mesh.communicator().allReduce(reach, reach.length, Reduction.MAX);
    List<Boundary> allPorts =
        IntStream.range(0, ports.length)
            .filter(k -> ports[k] > 0)
            .map(contacts::boundary)
            .distinct()
            .mapToObj(boundaries::get)
            .toList();
    int[] dead = IntStream.range(0, mesh.componentCount()).filter(this::isDeadEnd).toArray();
    if (dead.length == 0 || allPorts.size() < 2) {
      return Optional.empty();
    }
    String own = portsOf(dead[0]).get(0).name();
    List<String> others =
        allPorts.stream().map(Boundary::name).filter(name -> !name.equals(own)).toList();
    return Optional.of(
        "Nothing can flow from inlet to outlet through the separate part of the mesh around %s: it is open only at boundary \"%s\", and is not joined to %s.%s If the parts belong together, mesh them so that they share facets."
            .formatted(
                Wording.point(mesh.dimension(), new Parts(mesh).centre(dead[0])),
                own,
                Phrases.boundaries(others),
                dead.length == 1 ? "" : " There are " + dead.length + " such parts."));
  }

  private void surveyBoundaries() {
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (int b = 0; b < boundaries.size(); b++) {
      BoundaryCondition condition = boundaries.get(b).condition();
      boolean open = !condition.type().fixesNormal();
      for (int facet : boundaries.get(b).facets()) {
        int part = mesh.component(mesh.facetCell(facet, 0));
        double[] value = evaluate(condition.value(), Centres.ofFacet(mesh, facet));
        if (open || condition.isInflow() || Vectors.dot(value, value) > 0) {
          ports[contacts.at(b, facet)] = 1;
        }
        if (condition.type() == BoundaryCondition.Type.PRESSURE) {
          include(part, 0, value[0]);
        } else if (open) {
          double pressure = -Vectors.dot(value, Surface.outwardNormal(mesh, facet, geometry));
          include(part, 0, pressure);
          // This differs from the pressure if the traction has a shear part.
          include(part, 0, Math.copySign(Math.sqrt(Vectors.dot(value, value)), pressure));
        }
      }
    }
  }

  private void surveyForce() {
    if (problem.force().stream().allMatch(ScalarField::isConstant)) {
      return;
    }
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (problem.force().stream().anyMatch(ScalarField::followsScalars)) {
        // It may take any values, and so counts as one that varies.
        include(mesh.component(cell), 1, 0);
        include(mesh.component(cell), 1, 1);
        continue;
      }
      double[] force = evaluate(problem.force(), Centres.ofCell(mesh, cell));
      for (int x = 0; x < problem.force().size(); x++) {
        include(mesh.component(cell), 1 + x, force[x]);
      }
    }
  }

  private static double[] evaluate(List<ScalarField> components, double[] point) {
    double[] value = new double[3];
    Arrays.setAll(value, x -> x < components.size() ? components.get(x).unchecked().at(point) : 0);
    return value;
  }

  private void include(int part, int quantity, double value) {
    int at = 2 * (part * quantities + quantity);
    reach[at] = Math.max(reach[at], value);
    reach[at + 1] = Math.max(reach[at + 1], -value);
  }

  private List<Boundary> portsOf(int part) {
    return contacts
        .ofPart(part)
        .filter(contact -> ports[contact] > 0)
        .map(contacts::boundary)
        .mapToObj(boundaries::get)
        .toList();
  }

  private boolean isDeadEnd(int part) {
    List<Boundary> own = portsOf(part);
    return own.size() == 1
        && !own.get(0).condition().type().fixesNormal()
        && IntStream.range(part * quantities, (part + 1) * quantities)
            .noneMatch(k -> reach[2 * k] + reach[2 * k + 1] > ROUND_OFF * Math.abs(reach[2 * k]));
  }
}
