package dev.solenoid.casefile;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The viscosity by cell group. One value for the whole mesh is a table with only "*". */
record Viscosity(Map<String, Formula> byGroup, Origin origin) {
  private static final String REST = "*";

  static Viscosity read(Value value) {
    Map<String, Formula> byGroup = new LinkedHashMap<>();
    if (value.isTable()) {
      Section groups = value.section().orElseThrow();
      for (String name : groups.names()) {
        groups
            .optional(name)
            .flatMap(Value::positiveFormula)
            .ifPresent(formula -> byGroup.put(name, formula));
      }
    } else {
      value.positiveFormula().ifPresent(formula -> byGroup.put(REST, formula));
    }
    return new Viscosity(byGroup, value.origin());
  }

  /** For each local cell, its field and the value of that at its centre. */
  record PerCell(ScalarField[] fields, double[] values) {}

  /** Collective. */
  PerCell perCell(DistributedMesh mesh, FaultList faults) {
    double[] values = new double[mesh.cellCount()];
    PerCell result = new PerCell(new ScalarField[values.length], values);
    byGroup.forEach(
        (name, formula) -> {
          if (!name.equals(REST)) {
            fill(result, groupCells(mesh, name, formula, faults), formula, mesh, faults);
          }
        });
    int[] rest = IntStream.range(0, values.length).filter(cell -> values[cell] == 0).toArray();
    long restCount = mesh.communicator().sum((long) rest.length);
    Formula forRest = byGroup.get(REST);
    if (forRest != null) {
      fill(result, rest, forRest, mesh, faults);
    } else if (restCount > 0) {
      faults.add(
          origin,
          "fluid.viscosity gives no value to %s. Add their groups, or \"*\" for the rest.%s"
              .formatted(Wording.count(restCount, "cell"), listGroups(mesh)));
    }
    return result;
  }

  private static int[] groupCells(
      DistributedMesh mesh, String name, Formula formula, FaultList faults) {
    List<String> names = mesh.cellGroupNames();
    if (mesh.cellGroupName(name).isPresent()) {
      return mesh.groupCells(name);
    }
    faults.add(
        formula.origin(),
        "%s: the mesh has no cell group \"%s\".%s%s"
            .formatted(formula.key(), name, Wording.suggestion(name, names), listGroups(mesh)));
    return new int[0];
  }

  private static void fill(
      PerCell result, int[] cells, Formula formula, DistributedMesh mesh, FaultList faults) {
    double[] values = result.values();
    long taken =
        mesh.communicator().sum(Arrays.stream(cells).filter(cell -> values[cell] != 0).count());
    if (taken > 0) {
      faults.add(
          formula.origin(),
          "%s shares %s with a group above it. A cell takes only one viscosity."
              .formatted(formula.key(), Wording.count(taken, "cell")));
    }
    ScalarField field = formula.positive(mesh.dimension());
    for (int cell : cells) {
      double[] centre = Centres.ofCell(mesh, cell);
      values[cell] = field.at(centre[0], centre[1], centre[2]);
      result.fields()[cell] = field;
    }
  }

  private static String listGroups(DistributedMesh mesh) {
    List<String> names = mesh.cellGroupNames();
    return "\n  Its cell groups: " + (names.isEmpty() ? "none" : String.join(", ", names));
  }
}
