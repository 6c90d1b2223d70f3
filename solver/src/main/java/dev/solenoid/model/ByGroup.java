package dev.solenoid.model;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A property of the fluid by cell group. One value for the whole mesh is that of {@link #REST}. */
public record ByGroup<T>(Entries<GroupValue<T>> entries) {
  public static final String REST = "*";

  public static <T> ByGroup<T> none() {
    return new ByGroup<>(new Entries<>());
  }

  /** Sets, or replaces, the value of a group. */
  public ByGroup<T> with(GroupValue<T> value) {
    return new ByGroup<>(entries.with(value.group(), value));
  }

  Collection<GroupValue<T>> values() {
    return entries.asMap().values();
  }

  /**
   * The value of each local cell, or null where it has none. All ranks add the same faults.
   * Collective.
   *
   * @param noun the property, for messages
   */
  List<@Nullable GroupValue<T>> on(DistributedMesh mesh, String noun, FaultList faults) {
    List<@Nullable GroupValue<T>> byCell =
        new ArrayList<>(Collections.<@Nullable GroupValue<T>>nCopies(mesh.cellCount(), null));
    for (GroupValue<T> value : values()) {
      if (value.group().equals(REST)) {
        continue;
      }
      long taken = 0;
      for (int cell : cellsOf(value, mesh, faults)) {
        taken += byCell.set(cell, value) == null ? 0 : 1;
      }
      taken = mesh.communicator().sum(taken);
      if (taken > 0) {
        faults.add(
            value.origin(),
            "%s shares %s with a group above it. A cell takes only one %s."
                .formatted(value.key(), Wording.count(taken, "cell"), noun));
      }
    }
    GroupValue<T> rest = entries.asMap().get(REST);
    for (int cell = 0; cell < byCell.size(); cell++) {
      if (byCell.get(cell) == null) {
        byCell.set(cell, rest);
      }
    }
    return byCell;
  }

  /** The same for a property that every cell needs. */
  List<@Nullable GroupValue<T>> onAll(
      DistributedMesh mesh, String noun, String key, Origin origin, FaultList faults) {
    List<@Nullable GroupValue<T>> byCell = on(mesh, noun, faults);
    long bare = mesh.communicator().sum(byCell.stream().filter(Objects::isNull).count());
    if (bare > 0) {
      faults.add(
          values().stream().findFirst().map(GroupValue::origin).orElse(origin),
          "%s gives no value to %s. Add their groups, or \"*\" for the rest.%s"
              .formatted(key, Wording.count(bare, "cell"), listGroups(mesh)));
    }
    return byCell;
  }

  private static int[] cellsOf(GroupValue<?> value, DistributedMesh mesh, FaultList faults) {
    if (mesh.cellGroupName(value.group()).isPresent()) {
      return mesh.groupCells(value.group());
    }
    faults.add(
        value.origin(),
        "%s: the mesh has no cell group \"%s\".%s%s"
            .formatted(
                value.key(),
                value.group(),
                Wording.suggestion(value.group(), mesh.cellGroupNames()),
                listGroups(mesh)));
    return new int[0];
  }

  static String listGroups(DistributedMesh mesh) {
    List<String> names = mesh.cellGroupNames();
    return "\n  Its cell groups: " + (names.isEmpty() ? "none" : String.join(", ", names));
  }
}
