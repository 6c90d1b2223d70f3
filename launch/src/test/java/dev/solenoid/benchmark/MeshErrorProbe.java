package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.element.CellForm;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.Physics;
import dev.solenoid.study.Simulation;
import java.io.IOException;
import java.util.Map;

/**
 * Prints the seconds of a whole run without files, and those that its mesh error takes of them. The
 * residuals find each cell's mismatch on their way, so that is timed in a further loop over the
 * cells.
 */
public final class MeshErrorProbe {
  /** A solve evaluates its residual once after each round, and seldom takes more than two. */
  private static final int RESIDUALS = 2;

  private MeshErrorProbe() {}

  /** Takes the name of a mesh of the channel, and its refinements. */
  public static void main(String[] arguments) throws IOException {
    long start = System.nanoTime();
    Kernels.warmUp();

    long[] times =
        new ThreadRanks(1)
            .perform(
                communicator -> {
                  Simulation simulation =
                      Channel.on(communicator, arguments[0], Integer.parseInt(arguments[1]));
                  Solution flow = simulation.solveOnce(null, Monitor.NONE);
                  long solved = System.nanoTime();
                  flow.meshError();
                  long nanos = System.nanoTime() - solved;
                  Measurement.of(flow, simulation.problem().groups(), new double[3]);
                  return new long[] {System.nanoTime() - start, nanos + RESIDUALS * mismatch(flow)};
                })
            .get(0);
    System.out.println(
        new ObjectMapper()
            .writeValueAsString(Map.of("all", times[0] / 1e9, "cells", times[1] / 1e9)));
  }

  private static long mismatch(Solution flow) {
    Physics physics = flow.discretisation().physics();
    CellForm form = physics.newForm();
    double[] unknowns = Storage.doubles(physics.spaces().layout().unknowns());
    long nanos = 0;
    for (int cell = 0; cell < physics.viscosity().length; cell++) {
      physics.moveTo(cell, form);
      flow.fields().state().gather(cell, unknowns);
      long before = System.nanoTime();
      form.mismatch(unknowns, null);
      nanos += System.nanoTime() - before;
    }
    return nanos;
  }
}
