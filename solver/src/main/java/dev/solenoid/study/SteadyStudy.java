package dev.solenoid.study;

import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import java.util.List;

/** The steady flow of one statement. */
public record SteadyStudy(Statement first) implements Study {
  @Override
  public Result run(Simulation simulation, Monitor monitor) {
    Solution flow = simulation.solveOnce(monitor);
    return new Result(flow, flow.convergence(), new Figures(), List.of());
  }
}
