package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.ReferenceElement;
import java.util.List;

/** A problem with its data turned into numbers for one method. */
public record Discretisation(StokesProblem problem, Physics physics, Load load) {
  /** Integrates the data, and refuses a problem with no solution or many. Collective. */
  public static Discretisation of(StokesProblem problem, Method method) {
    Spaces spaces = new Spaces(problem.mesh(), method, problem.boundaries());
    return new Discretisation(
        problem,
        Physics.of(spaces, problem.samples(), problem.porous(), problem.nonlinearity(), 0),
        new Load(spaces, problem));
  }

  public Spaces spaces() {
    return physics.spaces();
  }

  public DistributedMesh mesh() {
    return problem.mesh();
  }

  public Method method() {
    return spaces().method();
  }

  public ReferenceElement reference() {
    return spaces().reference();
  }

  public Layout layout() {
    return spaces().layout();
  }

  /** What the user should know was changed, in sentences. */
  public List<String> notes() {
    return load.notes();
  }
}
