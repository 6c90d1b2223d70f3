package dev.solenoid.report;

import dev.solenoid.element.Method;
import java.util.List;

/** What the report needs of a solution besides its summary. Only rank 0 has the pixels. */
public final class Pictures {
  private final Method method;
  private final MassBalance balance;
  private final List<Raster> rasters;

  Pictures(Method method, MassBalance balance, List<Raster> rasters) {
    this.method = method;
    this.balance = balance;
    this.rasters = rasters;
  }

  Method method() {
    return method;
  }

  MassBalance balance() {
    return balance;
  }

  List<Raster> rasters() {
    return rasters;
  }
}
