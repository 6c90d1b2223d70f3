package dev.solenoid.problem;

import dev.solenoid.element.SimplexBasis;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The {@link DevelopedProfile}s of a problem's inflows. <em>Profiles</em> are their coefficients on
 * this rank's {@link #facets}, in one array. The methods that take boundaries are collective, and
 * read the flow rates there.
 */
public final class Inflows {
  private final List<DevelopedProfile> inlets = new ArrayList<>();
  private final int[] facets;
  private final int perFacet;

  /** Where each inlet's facets start among all. */
  private final int[] starts;

  /** Refuses an inlet that is not flat. Collective. */
  public Inflows(Spaces spaces, StokesProblem problem) {
    List<Boundary> boundaries = problem.boundaries();
    List<Boundary> found = among(boundaries);
    facets = found.stream().flatMapToInt(inlet -> Arrays.stream(inlet.facets())).toArray();
    perFacet =
        SimplexBasis.count(spaces.layout().tangents(), DevelopedProfile.degree(spaces.layout()));
    starts = new int[found.size() + 1];
    for (int i = 0; i < found.size(); i++) {
      starts[i + 1] = starts[i] + found.get(i).facets().length;
    }
    if (found.isEmpty()) {
      return;
    }
    int[] boundaryOf = new int[spaces.mesh().facets().size()];
    for (int b = 0; b < boundaries.size(); b++) {
      for (int facet : boundaries.get(b).facets()) {
        boundaryOf[facet] = b;
      }
    }
    int firstTangential = spaces.layout().tangential(0, 0);
    EntityNames noSlip =
        new EntityNames(
            spaces.mesh(),
            facet -> spaces.isFixed(facet, firstTangential),
            facet -> boundaryOf[facet]);
    for (int b = 0; b < boundaries.size(); b++) {
      if (boundaries.get(b).condition().isInflow()) {
        inlets.add(
            new DevelopedProfile(
                problem, spaces.reference(), boundaries.get(b), noSlip.freeing(b)));
      }
    }
  }

  private static List<Boundary> among(List<Boundary> boundaries) {
    return boundaries.stream().filter(each -> each.condition().isInflow()).toList();
  }

  public int[] facets() {
    return facets;
  }

  public int perFacet() {
    return perFacet;
  }

  public double[] steady(List<Boundary> boundaries) {
    double[] rates = rates(boundaries);
    return joined(i -> inlets.get(i).steady(rates[i]));
  }

  /** See {@link DevelopedProfile#after}. */
  public double[] after(
      List<Boundary> boundaries, double density, double weight, double[] past, double[] guess) {
    double[] rates = rates(boundaries);
    return joined(
        i -> inlets.get(i).after(rates[i], density, weight, part(past, i), part(guess, i)));
  }

  /** The given values of some profiles, by facet. */
  public Int2ObjectMap<double[]> blocks(double[] profiles) {
    Int2ObjectMap<double[]> blocks = new Int2ObjectOpenHashMap<>();
    for (int i = 0; i < inlets.size(); i++) {
      double[] own = part(profiles, i);
      for (int k = starts[i]; k < starts[i + 1]; k++) {
        blocks.put(facets[k], inlets.get(i).block(own, k - starts[i]));
      }
    }
    return blocks;
  }

  private static double[] rates(List<Boundary> boundaries) {
    return among(boundaries).stream()
        .mapToDouble(inlet -> inlet.condition().flowRate().at(0, 0, 0))
        .toArray();
  }

  private double[] part(double[] profiles, int inlet) {
    return Arrays.copyOfRange(profiles, starts[inlet] * perFacet, starts[inlet + 1] * perFacet);
  }

  private double[] joined(IntFunction<double[]> ofInlet) {
    double[] profiles = new double[facets.length * perFacet];
    for (int i = 0; i < inlets.size(); i++) {
      double[] own = ofInlet.apply(i);
      System.arraycopy(own, 0, profiles, starts[i] * perFacet, own.length);
    }
    return profiles;
  }
}
