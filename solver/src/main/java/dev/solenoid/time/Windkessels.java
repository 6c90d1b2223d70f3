package dev.solenoid.time;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.Centres;
import dev.solenoid.model.Problem;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.Outflow;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The {@link Outflow}s of a flow's {@link Outlets}, in time. With {@code dP/dt = a P + past} and
 * the mean {@code v} of the boundary's value, the pressure there exceeds that value by
 *
 * <pre>
 * (R + 1 / G) Q - C (a v + past) / G,    G = C a + 1 / Rd
 * </pre>
 *
 * <p>which is a resistance and an offset. <em>Stores</em> are the pressures {@code P}. All methods
 * that take a problem or a flow are collective.
 */
final class Windkessels {
  private final Outlets outlets;
  private final List<Outflow> models;
  private final List<List<double[]>> centres = new ArrayList<>();

  Windkessels(Problem problem) {
    Spaces spaces = problem.physics().spaces();
    List<Boundary> boundaries = Outlets.among(problem.boundaries().conditions());
    outlets = spaces.outlets();
    // A capacitance that drains freely stores nothing.
    models =
        boundaries.stream()
            .map(each -> each.condition().outflow())
            .map(
                model ->
                    model.distalResistance() > 0 ? model : new Outflow(model.resistance(), 0, 0, 0))
            .toList();
    for (Boundary boundary : boundaries) {
      centres.add(
          Arrays.stream(boundary.facets())
              .mapToObj(facet -> Centres.ofFacet(spaces.mesh(), facet))
              .toList());
    }
  }

  /** Whether any has a capacitance. */
  boolean store() {
    return models.stream().anyMatch(model -> model.capacitance() > 0);
  }

  /** Each one's {@code v}, which is also its store at rest. */
  double[] values(Problem present) {
    List<Boundary> boundaries = Outlets.among(present.boundaries().conditions());
    double[] means = new double[models.size()];
    for (int i = 0; i < means.length; i++) {
      ScalarField value = boundaries.get(i).condition().value().get(0).unchecked();
      Outlets.Outlet outlet = outlets.get(i);
      for (int k = 0; k < outlet.facets().length; k++) {
        means[i] +=
            Math.abs(outlet.outflows()[k]) / outlet.area() * value.at(centres.get(i).get(k));
      }
    }
    outlets.sum(means);
    return means;
  }

  /** The stores that are in balance with a flow. */
  double[] balanced(double[] values, State flow) {
    double[] flows = outlets.flows(flow.unknowns().facets());
    return each(i -> values[i] + models.get(i).distalResistance() * flows[i]);
  }

  /** Gives the outlets the equations of a step. */
  void step(double[] values, double weight, double[] past) {
    outlets.set(
        each(i -> models.get(i).resistance() + 1 / conductance(i, weight)),
        each(i -> offset(i, values, weight, past)));
  }

  /** The stores at the end of that step. */
  double[] after(double[] values, double weight, double[] past, State flow) {
    double[] flows = outlets.flows(flow.unknowns().facets());
    return each(
        i -> values[i] + flows[i] / conductance(i, weight) + offset(i, values, weight, past));
  }

  /** Gives the outlets equations that a level's flow and stores satisfy. */
  void hold(double[] values, Level level) {
    double[] flows = outlets.flows(level.flow().unknowns().facets());
    double[] present = outlets.resistances();
    outlets.set(
        each(i -> models.get(i).capacitance() > 0 ? present[i] : models.get(i).totalResistance()),
        each(
            i ->
                models.get(i).capacitance() > 0
                    ? level.stores()[i]
                        - values[i]
                        + (models.get(i).resistance() - present[i]) * flows[i]
                    : 0));
  }

  /** The greatest difference between two sets of stores, among those that have a capacitance. */
  double distance(double[] stores, double[] others) {
    return Arrays.stream(
            each(i -> models.get(i).capacitance() > 0 ? Math.abs(stores[i] - others[i]) : 0))
        .max()
        .orElse(0);
  }

  /** {@code G}; infinite without a distal resistance. */
  private double conductance(int i, double weight) {
    return models.get(i).capacitance() * weight + 1 / models.get(i).distalResistance();
  }

  private double offset(int i, double[] values, double weight, double[] past) {
    return -models.get(i).capacitance() * (weight * values[i] + past[i]) / conductance(i, weight);
  }

  private double[] each(IntToDoubleFunction ofOutlet) {
    return IntStream.range(0, models.size()).mapToDouble(ofOutlet).toArray();
  }
}
