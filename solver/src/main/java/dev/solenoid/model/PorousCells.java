package dev.solenoid.model;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Method;
import dev.solenoid.element.Resistivity;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the drag of a rank's cells, and the regions that they make. */
final class PorousCells {
  private PorousCells() {}

  /** The result is of use only if no fault was added; all ranks add the same. Collective. */
  static Porous of(
      ByGroup<Medium> permeability, DistributedMesh mesh, Method method, FaultList faults) {
    if (permeability.values().isEmpty()) {
      return Porous.NONE;
    }
    List<@Nullable GroupValue<Medium>> media = permeability.on(mesh, "permeability", faults);
    IdentityHashMap<@Nullable GroupValue<Medium>, ScalarField> fields = new IdentityHashMap<>();
    Map<String, @Nullable Resistivity> uniform = new HashMap<>();
    for (GroupValue<Medium> medium : permeability.values()) {
      fields.put(medium, medium.value().scalar().atRate(0));
      int rows = medium.value().rows().length;
      if (rows > 0 && rows != mesh.dimension()) {
        faults.add(
            medium.origin(),
            "%s needs %s rows, as the mesh is %sD, but has %s."
                .formatted(medium.key(), mesh.dimension(), mesh.dimension(), rows));
      }
      if (!medium.value().scalar().dependsOn(Coefficient.Variable.POSITION)) {
        uniform.put(medium.group(), at(medium, mesh.dimension(), new double[3]));
      }
    }
    @Nullable Resistivity[] byCell = new Resistivity[mesh.cellCount()];
    CoefficientPoints points = CoefficientPoints.of(mesh, method);
    CellSamples drag = CellSamples.blank(points == null ? 0 : byCell.length, true);
    int d = mesh.dimension();
    mesh.communicator()
        .together(
            () -> {
              for (int cell = 0; cell < byCell.length; cell++) {
                GroupValue<Medium> medium = media.get(cell);
                if (medium == null) {
                  continue;
                }
                if (uniform.containsKey(medium.group())) {
                  byCell[cell] = uniform.get(medium.group());
                } else if (points == null) {
                  byCell[cell] = at(medium, d, Centres.ofCell(mesh, cell));
                } else {
                  points.sample(cell, place -> 1 / scalarAt(medium, d, place), drag);
                  byCell[cell] = isotropic(1 / drag.means()[cell]);
                }
              }
            });
    return new Porous(
        byCell,
        regions(mesh, byCell),
        cell -> fields.getOrDefault(media.get(cell), Porous.FREE),
        drag);
  }

  /** Null in free fluid. */
  private static @Nullable Resistivity at(GroupValue<Medium> medium, int d, double[] point) {
    if (medium.value().rows().length > 0) {
      return Resistivity.of(medium.value().rows());
    }
    return isotropic(scalarAt(medium, d, point));
  }

  private static @Nullable Resistivity isotropic(double permeability) {
    return Double.isInfinite(permeability) ? null : Resistivity.isotropic(permeability);
  }

  private static double scalarAt(GroupValue<Medium> medium, int d, double[] point) {
    double permeability = medium.value().scalar().at(point[0], point[1], point[2], 0);
    if (!(permeability >= Double.MIN_NORMAL)) {
      throw new InputException(
          "%s is %s at %s. It must be positive, or infinite for free fluid."
              .formatted(medium.subject(), Wording.number(permeability), Wording.point(d, point)));
    }
    return permeability;
  }

  /** The porous cells of each group, and under "*" those in none. */
  private static Map<String, int[]> regions(DistributedMesh mesh, @Nullable Resistivity[] byCell) {
    Map<String, int[]> regions = new LinkedHashMap<>();
    BitSet rest = new BitSet();
    rest.set(0, byCell.length);
    BiConsumer<String, IntStream> add =
        (name, cells) -> {
          int[] porous = cells.filter(cell -> byCell[cell] != null).toArray();
          if (mesh.communicator().sum((long) porous.length) > 0) {
            regions.put(name, porous);
          }
        };
    for (String name : mesh.cellGroupNames()) {
      Arrays.stream(mesh.groupCells(name)).forEach(rest::clear);
      add.accept(name, Arrays.stream(mesh.groupCells(name)));
    }
    add.accept(ByGroup.REST, rest.stream());
    return regions;
  }
}
