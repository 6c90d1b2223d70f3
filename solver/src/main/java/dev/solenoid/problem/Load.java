package dev.solenoid.problem;

import dev.solenoid.element.Element;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What drives a flow: the force and the boundary data, integrated and without the hydrostatics. */
public final class Load {
  private final BodyForce force;
  private final Hydrostatics hydrostatics;
  private final BoundaryData boundary;
  private final boolean[] driven;
  private final List<String> notes;

  /** The flow rates that some cells give off. Only a {@link DualLoad} has any. */
  final Int2DoubleOpenHashMap sources = new Int2DoubleOpenHashMap();

  /**
   * Refuses data that allow no solution. The conditions must have the spaces' types. Collective.
   */
  public Load(Spaces spaces, StokesProblem problem) {
    this(spaces, problem, null);
  }

  /** The same with the blocks of some {@link Inflows}, or null for steady ones. Collective. */
  public Load(Spaces spaces, StokesProblem problem, @Nullable Int2ObjectMap<double[]> inflows) {
    // A pressure drop becomes a force.
    boolean onlyDrops =
        problem.force().isEmpty()
            && Arrays.stream(problem.pressureDrops()).anyMatch(drop -> drop != 0);
    force =
        new BodyForce(
            spaces.mesh(),
            spaces.reference(),
            onlyDrops
                ? Collections.nCopies(spaces.mesh().dimension(), ScalarField.constant(0))
                : problem.force(),
            problem.scalars());
    hydrostatics = new Hydrostatics(problem, spaces.parts(), force);
    spaces.mesh().communicator().together(() -> force.subtract(hydrostatics));
    boundary = new BoundaryData(spaces, problem, hydrostatics, inflows);
    notes = FluxBalance.enforce(spaces, problem, boundary);
    driven = spaces.componentsWithout(boundary::moves);
    for (int part = 0; part < driven.length; part++) {
      driven[part] = !driven[part];
    }
  }

  public boolean hasForce(int cell) {
    return force.actsOn(cell);
  }

  /** Writes the force's load on the cell that an element is on. */
  public void onCell(int cell, Element element, double[] load) {
    force.write(cell, element, load);
  }

  /** Takes the cells' sources from their net outflows, which are the first of so many modes. */
  public void subtractSources(double[] mass, int modes) {
    for (Int2DoubleMap.Entry source : sources.int2DoubleEntrySet()) {
      mass[source.getIntKey() * modes] -= source.getDoubleValue();
    }
  }

  /** The greatest mean of a component of the force on one of this rank's cells. */
  public double greatestForce() {
    return force.greatestMean();
  }

  BodyForce force() {
    return force;
  }

  public BoundaryData boundary() {
    return boundary;
  }

  /** The pressure that was taken out of the data, and that results must get back. */
  public Hydrostatics hydrostatics() {
    return hydrostatics;
  }

  /** Whether a connected part has a given velocity that is not zero. */
  public boolean drives(int part) {
    return driven[part];
  }

  /** What the user should know was changed, in sentences. */
  public List<String> notes() {
    return notes;
  }
}
