package dev.solenoid.measure;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.notes.Phrases;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The energy of the error that the shape of round walls leaves in a flow. Moving a wall by its
 * {@link DistributedMesh#gap gap} changes the dissipation by the integral of {@code shear^2 gap /
 * viscosity}. Only the constructor is collective.
 */
final class RoundWalls {
  private static final double NOTED = 1e-3;

  /** A note names the boundaries that have this share of the facets' error. */
  private static final double NAMED_SHARE = 0.1;

  private static final double SLIP_FACTOR = 2;

  private final Discretisation discretisation;
  private final DistributedMesh mesh;

  /** For each boundary of the problem. */
  private final double[] byBoundary;

  private final List<String> roundRest;

  /**
   * Collective.
   *
   * @param near the cells to leave out
   * @param energies those of the cells' own errors, to which it adds the walls'
   */
  RoundWalls(Solution flow, BitSet near, double[] energies) {
    discretisation = flow.discretisation();
    mesh = discretisation.mesh();
    byBoundary = new double[discretisation.problem().boundaries().size()];
    roundRest = roundRest(measure(flow, near, energies));
  }

  /** Adds to the cells' energies, and returns what each of this rank's round facets adds. */
  private Int2DoubleMap measure(Solution flow, BitSet near, double[] energies) {
    Tractions tractions = flow.tractions();
    SideValues values = new SideValues(discretisation, flow.fields(), tractions.sides());
    int degree = 2 * discretisation.layout().order() - 2;
    PointSet<SidePoint> rule = SidePoint.rule(discretisation.spaces(), shape -> degree);
    Int2DoubleMap byFacet = new Int2DoubleOpenHashMap();
    for (int b = 0; b < byBoundary.length; b++) {
      Boundary boundary = discretisation.problem().boundaries().get(b);
      for (int facet : boundary.facets()) {
        int cell = mesh.facetCell(facet, 0);
        if (mesh.gap(facet) == 0 || near.get(cell)) {
          continue;
        }
        double energy = 0;
        if (discretisation.spaces().isFixed(facet)) {
          values.moveTo(tractions.sides().at(facet));
          for (SidePoint point : values.points(rule)) {
            energy += values.weight(point) * Math.pow(tractions.shearStress(values, point), 2);
          }
          energy *= mesh.gap(facet) / discretisation.physics().viscosity()[cell];
        } else if (boundary.condition().type() == BoundaryCondition.Type.SLIP
            && !isBent(boundary)) {
          // The bends hold the fluid back, by several times the error that the cells there show.
          energy = SLIP_FACTOR * energies[cell];
        }
        byFacet.put(facet, energy);
        byBoundary[b] += energy;
      }
    }
    byFacet.forEach((facet, energy) -> energies[mesh.facetCell(facet, 0)] += energy);
    mesh.communicator().allReduce(byBoundary, byBoundary.length, Reduction.SUM);
    return byFacet;
  }

  private boolean isBent(Boundary boundary) {
    return boundary.condition().smooth() && discretisation.problem().mayCurve();
  }

  /** The mesh's own names for the round walls that the case leaves to "*". Collective. */
  private List<String> roundRest(Int2DoubleMap byFacet) {
    List<Boundary> boundaries = discretisation.problem().boundaries();
    for (int b = 0; b < byBoundary.length; b++) {
      if (byBoundary[b] > 0 && boundaries.get(b).name().equals(FacetSelector.Rest.NAME)) {
        IntSet rest = new IntOpenHashSet(boundaries.get(b).facets());
        List<String> names = mesh.boundaryNames();
        double[] sums = new double[names.size()];
        Arrays.setAll(
            sums,
            i ->
                Arrays.stream(mesh.boundaryFacets(names.get(i)))
                    .filter(rest::contains)
                    .mapToDouble(byFacet)
                    .sum());
        mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
        double least = byBoundary[b] * NAMED_SHARE;
        return IntStream.range(0, sums.length)
            .filter(i -> sums[i] > least)
            .mapToObj(names::get)
            .toList();
      }
    }
    return List.of();
  }

  double energy() {
    return Arrays.stream(byBoundary).sum();
  }

  /** The part of the {@link #energy} that smoothing would remove. */
  double ofFlatFacets() {
    return Arrays.stream(flatByBoundary()).sum();
  }

  private double[] flatByBoundary() {
    List<Boundary> boundaries = discretisation.problem().boundaries();
    return IntStream.range(0, byBoundary.length)
        .mapToDouble(b -> isBent(boundaries.get(b)) ? 0 : byBoundary[b])
        .toArray();
  }

  /**
   * The note on flat facets, if they matter. Takes the factor from an energy to a relative error.
   */
  Optional<String> note(double perEnergy) {
    double[] shares = Arrays.stream(flatByBoundary()).map(energy -> perEnergy * energy).toArray();
    double sum = Arrays.stream(shares).sum();
    return sum > NOTED ? Optional.of(note(shares, sum)) : Optional.empty();
  }

  private String note(double[] shares, double sum) {
    double least = Math.min(NOTED, NAMED_SHARE * Arrays.stream(shares).max().orElseThrow());
    List<String> names =
        IntStream.range(0, shares.length)
            .filter(b -> shares[b] > least)
            .mapToObj(b -> discretisation.problem().boundaries().get(b).name())
            .toList();
    boolean namesRest = names.contains(FacetSelector.Rest.NAME) && !roundRest.isEmpty();
    return "The flat facets of %s%s seem to stand for a round wall, which changes the dissipation by about %s%%, and a force on them perhaps by more. If they are the true shape, set smooth = false there. Otherwise %s."
        .formatted(
            Phrases.boundaries(names),
            namesRest ? " (the mesh's " + Phrases.boundaries(roundRest) + ")" : "",
            Phrases.rounded(100 * sum, 2),
            discretisation.problem().mayCurve()
                ? "set smooth = true"
                : "allow curved cells, with \"mcs\" or \"mcs-gradient\" at order 2 or more and method.curved = true; a mesh without curves also needs smooth = true");
  }
}
