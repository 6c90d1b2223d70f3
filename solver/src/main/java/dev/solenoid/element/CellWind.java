package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/** One cell's column of a batch. */
public record CellWind(WindBatch batch, int column) {
  double at(Dense table, int point) {
    return table.get(point, column);
  }
}
