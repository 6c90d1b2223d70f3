package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Resistivity;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the cells of each {@link PorousRule}, and the regions that they make. */
public final class PorousResolver {
  /** The name of the rule for all other cells, and of the region of those in no group. */
  public static final String REST = "*";

  private final DistributedMesh mesh;
  private final FaultList faults;
  private final @Nullable Resistivity[] byCell;
  private final ScalarField[] fields;
  private final BitSet taken = new BitSet();

  private PorousResolver(DistributedMesh mesh, FaultList faults) {
    this.mesh = mesh;
    this.faults = faults;
    byCell = new Resistivity[mesh.cellCount()];
    fields = new ScalarField[mesh.cellCount()];
    Arrays.fill(fields, Porous.FREE);
  }

  /** The result is of use only if no fault was added; all ranks add the same. Collective. */
  public static Porous resolve(DistributedMesh mesh, List<PorousRule> rules, FaultList faults) {
    if (rules.isEmpty()) {
      return Porous.NONE;
    }
    PorousResolver resolver = new PorousResolver(mesh, faults);
    rules.stream()
        .sorted(Comparator.comparing(rule -> rule.group().equals(REST)))
        .forEach(resolver::apply);
    ScalarField[] fields = resolver.fields;
    return new Porous(resolver.byCell, resolver.regions(), cell -> fields[cell]);
  }

  private void apply(PorousRule rule) {
    int[] cells = cellsOf(rule);
    long shared = mesh.communicator().sum(Arrays.stream(cells).filter(taken::get).count());
    if (shared > 0) {
      faults.add(
          rule.origin(),
          "%s shares %s with a group above it. A cell takes only one permeability."
              .formatted(rule.key(), Wording.count(shared, "cell")));
    }
    if (rule.rows().length > 0 && rule.rows().length != mesh.dimension()) {
      faults.add(
          rule.origin(),
          "%s needs %s rows, as the mesh is %sD, but has %s."
              .formatted(rule.key(), mesh.dimension(), mesh.dimension(), rule.rows().length));
    }
    boolean uniform = rule.rows().length > 0 || rule.scalar().isConstant();
    Resistivity common = uniform ? at(rule, new double[3]) : null;
    for (int cell : cells) {
      taken.set(cell);
      fields[cell] = rule.scalar();
      byCell[cell] = uniform ? common : at(rule, Centres.ofCell(mesh, cell));
    }
  }

  private @Nullable Resistivity at(PorousRule rule, double[] point) {
    if (rule.rows().length > 0) {
      return Resistivity.of(rule.rows());
    }
    double permeability = rule.scalar().at(point);
    if (!(permeability >= Double.MIN_NORMAL)) {
      throw new InputException(
          "%s: %s is %s at %s. It must be positive, or infinite for free fluid."
              .formatted(
                  rule.origin(),
                  rule.key(),
                  Wording.number(permeability),
                  Wording.point(mesh.dimension(), point)));
    }
    return Double.isInfinite(permeability) ? null : Resistivity.isotropic(permeability);
  }

  private int[] cellsOf(PorousRule rule) {
    if (rule.group().equals(REST)) {
      return IntStream.range(0, byCell.length).filter(cell -> !taken.get(cell)).toArray();
    }
    if (mesh.cellGroupName(rule.group()).isPresent()) {
      return mesh.groupCells(rule.group());
    }
    List<String> names = mesh.cellGroupNames();
    faults.add(
        rule.origin(),
        "%s: the mesh has no cell group \"%s\".%s\n  Its cell groups: %s"
            .formatted(
                rule.key(),
                rule.group(),
                Wording.suggestion(rule.group(), names),
                names.isEmpty() ? "none" : String.join(", ", names)));
    return new int[0];
  }

  private Map<String, int[]> regions() {
    Map<String, int[]> regions = new LinkedHashMap<>();
    BitSet named = new BitSet();
    for (String name : mesh.cellGroupNames()) {
      Arrays.stream(mesh.groupCells(name)).forEach(named::set);
      addRegion(name, Arrays.stream(mesh.groupCells(name)), regions);
    }
    addRegion(REST, IntStream.range(0, byCell.length).filter(cell -> !named.get(cell)), regions);
    return regions;
  }

  private void addRegion(String name, IntStream cells, Map<String, int[]> regions) {
    int[] porous = cells.filter(cell -> byCell[cell] != null).toArray();
    if (mesh.communicator().sum((long) porous.length) > 0) {
      regions.put(name, porous);
    }
  }
}
