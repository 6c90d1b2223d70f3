package dev.solenoid.stokes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoundarySidesTest {
  @ParameterizedTest
  @CsvSource({"2, 1", "2, 5", "3, 1", "3, 5"})
  void aPlateInTheFluidHasEachOfItsSidesOnce(int d, int ranks) {
    double[] areas = ThreadRanks.run(ranks, communicator -> areas(communicator, d)).get(0);
    assertArrayEquals(new double[] {1, 1}, areas, 1e-12);
  }

  /** Of the sides of the plane x = 0.5 whose normals point to the left, and to the right. */
  private static double[] areas(Communicator communicator, int d) {
    DistributedMesh mesh =
        Distributor.distribute(communicator, communicator.rank() == 0 ? Flows.box(d, 4) : null, 0);
    int[] plate =
        IntStream.range(0, mesh.facets().size())
            .filter(facet -> Math.abs(Centres.ofFacet(mesh, facet)[0] - 0.5) < 1e-9)
            .toArray();
    BoundarySides sides =
        new BoundarySides(mesh, List.of(new Boundary("plate", plate, BoundaryCondition.wall())));
    SideGeometry geometry = new SideGeometry(mesh, sides);
    double[] areas = new double[2];
    for (int side : sides.of(plate)) {
      assertEquals(side, sides.at(sides.facet(side), sides.cell(side)));
      geometry.moveTo(side);
      boolean isLeft = Centres.ofCell(mesh, sides.cell(side))[0] < 0.5;
      assertEquals(isLeft ? 1 : -1, geometry.normal()[0], 1e-12);
      areas[isLeft ? 1 : 0] += geometry.area();
    }
    communicator.allReduce(areas, 2, Reduction.SUM);
    return areas;
  }
}
