package dev.solenoid.time;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Inflows;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that a later step needs of the flow at one time.
 *
 * @param flow with all bubbles
 * @param stores the pressure {@code P} of each of the {@link Windkessels}
 * @param profiles those of the {@link Inflows}
 */
record Level(double time, State flow, double[] stores, double[] profiles) {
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
    for (int j = 0; j < weights.length; j++) {
      flow.add(weights[j], levels.get(j).flow);
    }
    return new Level(
        time,
        flow,
        Stencil.combine(weights, levels.stream().map(Level::stores).toList()),
        Stencil.combine(weights, levels.stream().map(Level::profiles).toList()));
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
    return new Level(ledger.numbers(time)[0], flow, ledger.numbers(stores), profiles);
  }
}
