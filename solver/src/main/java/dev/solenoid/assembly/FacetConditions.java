package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.ReferenceElement;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The boundary conditions, unknown by unknown: a value for each fixed one, a load for the rest. */
public final class FacetConditions {
  private final Layout layout;
  private final BoundaryCondition.@Nullable Type[] types;

  /** A block for each facet; interior facets and those with no data share one of zeros. */
  private final double[][] data;

  /** Collective. */
  FacetConditions(StokesProblem problem, ReferenceElement reference) {
    layout = reference.layout();
    DistributedMesh mesh = problem.mesh();
    types = new BoundaryCondition.Type[mesh.facets().size()];
    data = new double[types.length][];
    Arrays.fill(data, new double[layout.blockSize()]);
    FacetMoments moments = new FacetMoments(reference);
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (Boundary boundary : problem.boundaries()) {
      for (int facet : boundary.facets()) {
        types[facet] = boundary.condition().type();
        if (!boundary.condition().value().isEmpty()) {
          int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
          data[facet] = integrate(boundary.condition(), moments, geometry, side);
        }
      }
    }
    for (Boundary boundary : problem.boundaries()) {
      if (boundary.condition().flowRate() != 0) {
        develop(boundary, new DevelopedProfile(problem, reference));
      }
    }
  }

  private void develop(Boundary inlet, DevelopedProfile profile) {
    IntSet own = new IntOpenHashSet(inlet.facets());
    List<double[]> blocks =
        profile.blocks(
            inlet,
            inlet.condition().flowRate(),
            facet -> !own.contains(facet) && isFixed(facet, layout.tangential(0, 0)));
    for (int i = 0; i < blocks.size(); i++) {
      data[inlet.facets()[i]] = blocks.get(i);
    }
  }

  private double[] integrate(
      BoundaryCondition condition, FacetMoments moments, CellGeometry cell, int side) {
    double[] block = new double[layout.blockSize()];
    FacetFrame frame = cell.facet(side);
    List<ScalarField> value = condition.value();
    switch (condition.type()) {
      case VELOCITY -> {
        moments.ofVector(value, frame, 1, block);
        if (layout.hasVorticity()) {
          block[layout.vorticity()] = moments.vorticity(value, frame);
        }
      }
      case PRESSURE ->
          moments.ofNormal(value.get(0), frame, -cell.outward(side) * frame.measure(), block);
      case TRACTION -> moments.ofVector(value, frame, frame.measure(), block);
      case SLIP -> {}
    }
    return block;
  }

  /** The condition on a facet, or null on an interior one. */
  public BoundaryCondition.@Nullable Type type(int facet) {
    return types[facet];
  }

  public boolean isExterior(int facet) {
    return types[facet] != null;
  }

  /** Whether all of a facet's unknowns are fixed. */
  public boolean isFixed(int facet) {
    return types[facet] == BoundaryCondition.Type.VELOCITY;
  }

  public boolean isFixed(int facet, int unknown) {
    BoundaryCondition.Type type = types[facet];
    return type != null
        && (unknown < layout.normalModes() ? type.fixesNormal() : type.fixesTangential());
  }

  /** Whether this is an exterior facet through which the flow is free to pass. */
  public boolean isOpen(int facet) {
    return isExterior(facet) && !isFixed(facet, 0);
  }

  /** The value of a fixed unknown, or the load on a free one. */
  public double datum(int facet, int unknown) {
    return data[facet][unknown];
  }

  /** Multiplies the given mean normal velocity of a facet. */
  void scaleFlux(int facet, double factor) {
    data[facet][0] *= factor;
  }
}
