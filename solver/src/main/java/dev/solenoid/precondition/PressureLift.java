package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.krylov.ConjugateGradient;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.BoundaryData;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Optional;

/**
 * A first pressure: the continuous one that has the open boundaries' values, and obeys Darcy's law
 * between them. Against a pressure of zero those values are a jump, and in a thin gap the velocity
 * that answers it can be 1e5 times the true one. The iteration would have to take all that back.
 *
 * @param space the {@link DarcySpace}, on which {@code diffusion} has the given {@code
 *     conductivity}
 */
record PressureLift(
    CondensedSystem system,
    NodalSpace space,
    Conductivity conductivity,
    ScalarDiffusion diffusion) {
  private static final double TOLERANCE = 1e-4;
  private static final int MAX_ITERATIONS = 50;

  /** The system's pressure unknowns for some {@link #boundaryValues}. Collective. */
  double[] of(double[] given, Precision precision) {
    Communicator communicator = space.map().communicator();
    double[] load = loadOf(given);
    Halo halo = new Halo(space.map(), 1);
    halo.addToOwners(load);
    diffusion.scaling().scaleLoad(load);
    double[] rest = new double[load.length];
    new ConjugateGradient(
            communicator,
            space.map().ownedCount(),
            diffusion.matrix(),
            diffusion.multigrid(),
            precision)
        .solve(load, rest, TOLERANCE, MAX_ITERATIONS);
    diffusion.scaling().unscaleSolution(rest);
    halo.update(rest);
    return inModes(given, rest);
  }

  /** On each vertex the mean pressure of its open facets, unless all are zero. Collective. */
  static Optional<double[]> boundaryValues(Spaces spaces, BoundaryData data) {
    DistributedMesh mesh = spaces.mesh();
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    double[] sums = new double[2 * mesh.nodes().size()];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      if (spaces.isOpen(facet)) {
        int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        for (int corner = 0; corner < mesh.dimension(); corner++) {
          sums[2 * mesh.facetNode(facet, corner)] -= geometry.outward(side) * data.datum(facet, 0);
          sums[2 * mesh.facetNode(facet, corner) + 1] += geometry.facet(side).measure();
        }
      }
    }
    Halo halo = new Halo(mesh.nodes(), 2);
    halo.addToOwners(sums);
    halo.update(sums);
    double[] values = new double[mesh.nodes().size()];
    Arrays.setAll(values, v -> sums[2 * v + 1] == 0 ? 0 : sums[2 * v] / sums[2 * v + 1]);
    double largest = mesh.communicator().max(Arrays.stream(values).map(Math::abs).max().orElse(0));
    return largest == 0 ? Optional.empty() : Optional.of(values);
  }

  /** {@code -L given}, from this rank's cells. */
  private double[] loadOf(double[] given) {
    DistributedMesh mesh = system.spaces().mesh();
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    Dense stiffness = Dense.zeros(space.perCell(), space.perCell());
    double[] values = new double[space.perCell()];
    double[] load = Storage.doubles(space.map().size());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      boolean touched = false;
      for (int corner = 0; corner < values.length; corner++) {
        values[corner] = given[mesh.cellNode(cell, corner)];
        touched |= values[corner] != 0;
      }
      if (touched) {
        MeshGeometry.place(mesh, cell, geometry).updateMap();
        conductivity.write(cell, geometry, stiffness);
        for (int corner = 0; corner < values.length; corner++) {
          if (space.node(cell, corner) >= 0) {
            load[space.node(cell, corner)] -= stiffness.dotRow(corner, values);
          }
        }
      }
    }
    return load;
  }

  private double[] inModes(double[] given, double[] rest) {
    Spaces spaces = system.spaces();
    DistributedMesh mesh = spaces.mesh();
    Dense hats = spaces.reference().barycentricModes();
    int modes = spaces.layout().pressureModes();
    double[] pressures = Storage.doubles(system.pressureUnknowns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner < space.perCell(); corner++) {
        int node = space.node(cell, corner);
        double value = given[mesh.cellNode(cell, corner)] + (node < 0 ? 0 : rest[node]);
        for (int mode = 0; mode < Math.min(modes, space.perCell()); mode++) {
          pressures[cell * modes + mode] +=
              value * hats.get(corner, mode) / system.pressureScale(cell);
        }
      }
    }
    for (int outlet = mesh.cellCount(); outlet < spaces.pressureBlocks(); outlet++) {
      int node = space.node(outlet, 0);
      pressures[outlet * modes] = node < 0 ? 0 : rest[node] / system.pressureScale(outlet);
    }
    return pressures;
  }
}
