package dev.solenoid.time;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Inflows;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarState;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that a later step needs of the flow at one time.
 *
 * @param flow with all bubbles
 * @param stores the pressure {@code P} of each of the {@link Windkessels}
 * @param profiles those of the {@link Inflows}
 */
record Level(double time, State flow, double[] stores, double[] profiles, ScalarState scalars) {
  static double[] times(List<Level> levels) {
    return levels.stream().mapToDouble(Level::time).toArray();
  }

  /** The polynomial through some levels, at a time. */
  static Level at(List<Level> levels, double time) {
    return sum(levels, Stencil.values(times(levels), time), time);
  }

  /** Its derivative. */
  static Level rateAt(List<Level> levels, double time) {
    return sum(levels, Stencil.slopes(times(levels), time), time);
  }

  static Level sum(List<Level> levels, double[] weights, double time) {
    State flow = State.full(levels.get(0).flow.spaces());
    ScalarState scalars = ScalarState.zeros(flow.spaces(), levels.get(0).scalars.count());
    for (int j = 0; j < weights.length; j++) {
      flow.add(weights[j], levels.get(j).flow);
      scalars.add(weights[j], levels.get(j).scalars);
    }
    return new Level(
        time,
        flow,
        Stencil.combine(weights, levels.stream().map(Level::stores).toList()),
        Stencil.combine(weights, levels.stream().map(Level::profiles).toList()),
        scalars);
  }

  /** Returns this, or what was stored. A level that is read into must be new. Collective. */
  Level keep(Ledger ledger, Inflows inflows) {
    Spaces spaces = flow.spaces();
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    int modes = layout.pressureModes();
    int width = layout.unknowns() + modes;
    double[] pressures = flow.unknowns().pressures();
    double[] rows = Storage.doubles((long) mesh.cellCount() * width);
    double[] own = Storage.doubles(layout.unknowns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      flow.gather(cell, own);
      System.arraycopy(own, 0, rows, cell * width, layout.unknowns());
      System.arraycopy(pressures, cell * modes, rows, (cell + 1) * width - modes, modes);
    }
    ledger.rows(
        IntStream.range(0, mesh.cellCount()).mapToLong(mesh::cellKey).toArray(), width, rows);
    for (int cell = 0; cell < mesh.cellCount() && ledger.isReading(); cell++) {
      System.arraycopy(rows, cell * width, own, 0, layout.unknowns());
      flow.set(cell, own);
      System.arraycopy(rows, (cell + 1) * width - modes, pressures, cell * modes, modes);
    }
    double[] rises = ledger.numbers(spaces.outlets().rises(pressures));
    for (int i = 0; i < spaces.outlets().owned(); i++) {
      pressures[spaces.outlets().place(i)] = rises[i];
    }
    ledger.rows(Ledger.keysOf(mesh, inflows.facets()), inflows.perFacet(), profiles);
    if (scalars.count() > 0) {
      keepScalars(ledger);
    }
    return new Level(ledger.numbers(time)[0], flow, ledger.numbers(stores), profiles, scalars);
  }

  private void keepScalars(Ledger ledger) {
    DistributedMesh mesh = flow.spaces().mesh();
    long[] keys = IntStream.range(0, mesh.cellCount()).mapToLong(mesh::cellKey).toArray();
    ledger.rows(keys, scalars.cells().start(1, 0), scalars.cells().coefficients());
    int block = scalars.facets().start(1, 0);
    int sides = mesh.dimension() + 1;
    double[] rows = Storage.doubles((long) keys.length * sides * block);
    for (int k = 0; k < keys.length * sides; k++) {
      System.arraycopy(
          scalars.facets().coefficients(),
          mesh.cellFacet(k / sides, k % sides) * block,
          rows,
          k * block,
          block);
    }
    ledger.rows(keys, sides * block, rows);
    for (int k = 0; k < keys.length * sides && ledger.isReading(); k++) {
      System.arraycopy(
          rows,
          k * block,
          scalars.facets().coefficients(),
          mesh.cellFacet(k / sides, k % sides) * block,
          block);
    }
  }
}
