package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.ReferenceElement;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The boundary conditions, unknown by unknown: a value for each fixed one, a load for the rest. */
public final class BoundaryData {
  private final Layout layout;
  private final Spaces spaces;

  /** By facet; those with no data share a block of zeros. */
  private final Int2ObjectMap<double[]> data = new Int2ObjectOpenHashMap<>();

  /**
   * Collective.
   *
   * @param inflows the blocks of the inflows' facets, or null for steady profiles
   */
  BoundaryData(
      Spaces spaces,
      StokesProblem problem,
      Hydrostatics balanced,
      @Nullable Int2ObjectMap<double[]> inflows) {
    this.spaces = spaces;
    ReferenceElement reference = spaces.reference();
    layout = reference.layout();
    DistributedMesh mesh = problem.mesh();

    data.defaultReturnValue(new double[layout.blockSize()]);
    FacetMoments moments = new FacetMoments(reference);
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    mesh.communicator()
        .together(
            () -> {
              for (Boundary boundary : problem.boundaries()) {
                for (int facet : boundary.facets()) {

                  if (!boundary.condition().value().isEmpty()) {
                    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
                    data.put(
                        facet,
                        integrate(
                            boundary.condition(),
                            moments,
                            geometry,
                            side,
                            balanced,
                            spaces.parts().ofFacet(facet)));
                  }
                }
              }
            });
    if (inflows == null) {
      Inflows steady = new Inflows(spaces, problem);
      data.putAll(steady.blocks(steady.steady(problem.boundaries())));
    } else {
      data.putAll(inflows);
    }
  }

  private double[] integrate(
      BoundaryCondition condition,
      FacetMoments moments,
      CellGeometry cell,
      int side,
      Hydrostatics balanced,
      int part) {
    double[] block = new double[layout.blockSize() + layout.topMoments()];
    FacetFrame frame = cell.facet(side);
    List<ScalarField> value = condition.value();
    switch (condition.type()) {
      case VELOCITY -> {
        moments.ofVelocity(value, cell, side, block);
        if (layout.hasVorticity()) {
          block[layout.vorticity()] = moments.vorticity(value, frame);
        }
      }
      case PRESSURE ->
          moments.ofPressure(balanced.subtractFrom(value.get(0), 1, part), cell, side, block);
      case TRACTION ->
          moments.ofTraction(
              (x, point) ->
                  balanced.subtractFrom(value.get(x), -point.normal()[x], part).at(point.place()),
              cell,
              side,
              block);
      case SLIP, PERIODIC -> {}
    }
    return block;
  }

  /** Adds a velocity to a facet's fixed unknowns, or a pressure to the load on its free ones. */
  void add(int facet, BoundaryCondition more, FacetMoments moments, Hydrostatics balanced) {
    CellGeometry geometry = new CellGeometry(layout.dimension());
    int side = MeshGeometry.placeAtFacet(spaces.mesh(), facet, geometry);
    double[] block =
        integrate(more, moments, geometry, side, balanced, spaces.parts().ofFacet(facet));
    for (int i = 0; i < layout.blockSize(); i++) {
      block[i] =
          datum(facet, i) + (spaces.isFixed(facet, i) == more.type().fixesNormal() ? block[i] : 0);
    }
    data.put(facet, block);
  }

  /** The value of a fixed unknown, or the load on a free one. */
  public double datum(int facet, int unknown) {
    return data.get(facet)[unknown];
  }

  /** A moment of the given velocity along a tangent, up to the order; zero if none is given. */
  public double tangential(int facet, int tangent, int mode) {
    double[] block = data.get(facet);
    if (mode < layout.tangentModes()) {
      return spaces.isFixed(facet) ? block[layout.tangential(tangent, mode)] : 0;
    }
    int top = tangent * layout.topMoments() / layout.tangents() + mode - layout.tangentModes();
    return block.length > layout.blockSize() ? block[layout.blockSize() + top] : 0;
  }

  /** Multiplies the given mean normal velocity of a facet. */
  void scaleFlux(int facet, double factor) {
    data.get(facet)[0] *= factor;
  }

  /** Whether any value that is given on a facet is not zero. */
  boolean moves(int facet) {
    for (int i = 0; i < layout.blockSize() && spaces.mesh().isExterior(facet); i++) {
      if (spaces.isFixed(facet, i) && datum(facet, i) != 0) {
        return true;
      }
    }
    return false;
  }

  /** Writes the given values into a vector of facet blocks. */
  public void impose(double[] facets) {
    for (int facet = 0; facet < spaces.mesh().facets().size(); facet++) {
      for (int i = 0; i < layout.blockSize() && spaces.mesh().isExterior(facet); i++) {
        if (spaces.isFixed(facet, i)) {
          facets[facet * layout.blockSize() + i] = datum(facet, i);
        }
      }
    }
  }
}
