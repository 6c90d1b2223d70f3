package dev.solenoid.api;

import dev.solenoid.fault.Wording;
import dev.solenoid.stokes.BoundaryIntegrals;
import dev.solenoid.stokes.Probe;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.StokesSolver;
import java.util.List;
import java.util.Map;

/** A solved flow. Immutable. In 2D, areas, fluxes, forces and dissipation are per unit depth. */
public final class Flow {
  private final List<Solution> parts;
  private final Map<String, BoundaryIntegrals> boundaries;
  private final List<String> notes;

  /** What one rank hands back. */
  record Part(Solution solution, Map<String, BoundaryIntegrals> boundaries) {}

  Flow(List<Part> parts, List<String> notes) {
    this.parts = parts.stream().map(Part::solution).toList();
    boundaries = parts.get(0).boundaries();
    this.notes = List.copyOf(notes);
  }

  /** The velocity at a point of the mesh. Each call searches all cells. */
  public double[] velocity(double... point) {
    return probe(point).velocity();
  }

  /** The pressure at a point of the mesh. Each call searches all cells. */
  public double pressure(double... point) {
    return probe(point).pressure();
  }

  private Probe probe(double[] point) {
    int dimension = parts.get(0).discretisation().mesh().dimension();
    SolenoidException.require(
        point.length == dimension, "a point of this mesh has " + dimension + " coordinates.");
    return Solution.probe(parts, point)
        .orElseThrow(
            () ->
                new SolenoidException(Wording.point(dimension, point) + " lies outside the mesh."));
  }

  /** The force that the fluid exerts on a boundary. */
  public double[] force(String boundary) {
    return integrals(boundary).force().clone();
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
    BoundaryIntegrals integrals = boundaries.get(boundary);
    if (integrals == null) {
      throw new SolenoidException(
          "there is no boundary \"" + boundary + "\" among " + boundaries.keySet() + ".");
    }
    return integrals;
  }

  /** The power lost to viscosity. */
  public double dissipation() {
    return parts.get(0).dissipation();
  }

  /** The L2 norm of the divergence over that of the gradient. */
  public double divergence() {
    return parts.get(0).divergence();
  }

  public int iterations() {
    return parts.get(0).convergence().iterations();
  }

  public long unknowns() {
    return StokesSolver.unknowns(parts.get(0).discretisation());
  }

  /** How the input was understood or corrected, one sentence each. */
  public List<String> notes() {
    return notes;
  }
}
