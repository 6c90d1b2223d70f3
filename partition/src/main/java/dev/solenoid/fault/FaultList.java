package dev.solenoid.fault;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Collects faults in the input, so that the user can mend them all in one go. */
public final class FaultList {
  private record Fault(Origin origin, String message) {}

  private final List<Fault> faults = new ArrayList<>();

  public void add(Origin origin, String message) {
    faults.add(new Fault(origin, message));
  }

  /** Throws one {@link InputException} with all faults in the order of their lines, if any. */
  public void throwIfAny() {
    if (!faults.isEmpty()) {
      throw new InputException(
          faults.stream()
              .sorted(Comparator.comparingInt(fault -> fault.origin().line()))
              .map(fault -> fault.origin() + ": " + fault.message())
              .distinct()
              .collect(Collectors.joining("\n")));
    }
  }
}
