package dev.solenoid.casefile;

import dev.solenoid.boundary.CellLaws;
import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.ShearLaw;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The viscosity by cell group. One value for the whole mesh is a table with only "*". */
record Viscosity(Map<String, ViscosityFormula> byGroup, Origin origin) {
  private static final String REST = "*";

  static Viscosity read(Value value) {
    Map<String, ViscosityFormula> byGroup = new LinkedHashMap<>();
    if (value.isTable()) {
      Section groups = value.section().orElseThrow();
      for (String name : groups.names()) {
        groups
            .optional(name)
            .flatMap(ViscosityFormula::read)
            .ifPresent(formula -> byGroup.put(name, formula));
      }
    } else {
      ViscosityFormula.read(value).ifPresent(formula -> byGroup.put(REST, formula));
    }
    return new Viscosity(byGroup, value.origin());
  }

  /** For each local cell, its formula and its value at the centre. */
  record PerCell(ViscosityFormula[] formulas, double[] values) {
    /** Each cell's field at a shear rate. */
    IntFunction<ScalarField> atRate(double rate) {
      Map<String, ScalarField> byKey = new HashMap<>();
      return cell ->
          byKey.computeIfAbsent(formulas[cell].first().key(), key -> formulas[cell].atRate(rate));
    }
  }

  boolean followsShear() {
    return byGroup.values().stream().anyMatch(ViscosityFormula::followsShear);
  }

  /** The law of the cells, or null if no formula depends on the shear rate. */
  @Nullable ShearLaw law(DistributedMesh mesh, PerCell cells) {
    if (!followsShear()) {
      return null;
    }
    ViscosityFormula[] formulas = cells.formulas();
    Map<String, ViscosityFormula.AtRate> byKey = new HashMap<>();
    ViscosityFormula.AtRate[] functions =
        Arrays.stream(formulas)
            .map(own -> byKey.computeIfAbsent(own.first().key(), key -> own.newFunction()))
            .toArray(ViscosityFormula.AtRate[]::new);
    return new CellLaws(
        mesh,
        (cell, rate, centre) -> functions[cell].at(rate, centre),
        cell -> formulas[cell].first().origin() + ": " + formulas[cell].first().key());
  }

  /** Collective. */
  PerCell perCell(DistributedMesh mesh, FaultList faults) {
    double[] values = new double[mesh.cellCount()];
    PerCell result = new PerCell(new ViscosityFormula[values.length], values);
    byGroup.forEach(
        (name, formula) -> {
          if (!name.equals(REST)) {
            fill(result, groupCells(mesh, name, formula.first(), faults), formula, mesh, faults);
          }
        });
    int[] rest = IntStream.range(0, values.length).filter(cell -> values[cell] == 0).toArray();
    long restCount = mesh.communicator().sum((long) rest.length);
    ViscosityFormula forRest = byGroup.get(REST);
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
      PerCell result, int[] cells, ViscosityFormula given, DistributedMesh mesh, FaultList faults) {
    Formula formula = given.first();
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

      result.formulas()[cell] = given;
    }
  }

  private static String listGroups(DistributedMesh mesh) {
    List<String> names = mesh.cellGroupNames();
    return "\n  Its cell groups: " + (names.isEmpty() ? "none" : String.join(", ", names));
  }
}
