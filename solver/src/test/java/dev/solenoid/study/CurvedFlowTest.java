package dev.solenoid.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.measure.ErrorNorms;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Groups;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.ScalarField;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Flows between two circles or spheres of radii 1 and 2, in the positive quadrant or octant. */
class CurvedFlowTest {
  private static final ScalarField ZERO = ScalarField.constant(0);

  /** Takes the cube's shells to spheres. It is smooth on each cell of a box mesh. */
  private static double[] round(double[] point) {
    double factor =
        Arrays.stream(point).max().orElseThrow()
            / Math.sqrt(Arrays.stream(point).map(x -> x * x).sum());
    return Arrays.stream(point).map(x -> factor * x).toArray();
  }

  /** The gap with {@code n} cells across, whose facet groups are "outer" and "rest". */
  private static Mesh gap(int d, int n, int degree) {
    Mesh box = Flows.box(d, 2 * n).scaled(2);
    int[] cells =
        IntStream.range(0, box.cellCount())
            .filter(cell -> IntStream.range(0, d).anyMatch(x -> box.cellCentre(cell, x) > 1))
            .flatMap(
                cell -> IntStream.rangeClosed(0, d).map(corner -> box.cellVertex(cell, corner)))
            .toArray();
    Mesh square = new MeshBuilder(d, box.coordinates(), cells).build();
    double[] moved = square.coordinates();
    for (int at = 0; at < moved.length; at += d) {
      System.arraycopy(round(Arrays.copyOfRange(moved, at, at + d)), 0, moved, at, d);
    }
    Mesh straight = square.withCoordinates(moved);
    LagrangeShape shape = new LagrangeShape(d, degree);
    double[][] shifts = new double[square.cellCount()][shape.size() * d];
    for (int cell = 0; cell < shifts.length; cell++) {
      for (int node = 0; node < shape.size(); node++) {
        double[] target = round(place(square, cell, shape, node));
        double[] chord = place(straight, cell, shape, node);
        for (int x = 0; x < d; x++) {
          shifts[cell][node * d + x] = target[x] - chord[x];
        }
      }
    }
    Map<Boolean, List<Integer>> isOuter =
        IntStream.range(0, square.facetCount())
            .filter(square::isExterior)
            .boxed()
            .collect(Collectors.partitioningBy(facet -> isOuter(square, facet)));
    Groups groups =
        Groups.NONE
            .with("outer", new IntArrayList(isOuter.get(true)).toIntArray())
            .with("rest", new IntArrayList(isOuter.get(false)).toIntArray());
    return straight.withGroups(groups, Groups.NONE).withCurvature(new Curvature(shape, shifts));
  }

  private static boolean isOuter(Mesh square, int facet) {
    int d = square.dimension();
    return IntStream.range(0, d)
        .anyMatch(
            x ->
                IntStream.range(0, d)
                    .allMatch(c -> square.coordinate(square.facets().vertex(facet, c), x) > 1.999));
  }

  private static double[] place(Mesh mesh, int cell, LagrangeShape shape, int node) {
    double[] place = new double[mesh.dimension()];
    for (int corner = 0; corner <= place.length; corner++) {
      for (int x = 0; x < place.length; x++) {
        place[x] +=
            shape.steps(node, corner)
                * mesh.coordinate(mesh.cellVertex(cell, corner), x)
                / shape.degree();
      }
    }
    return place;
  }

  /** The inner wall turns at unit rate about the z axis. */
  private static List<ScalarField> turning(int d) {
    double outer = Math.pow(2, d);
    ScalarField rate =
        (x, y, z) -> (outer / Math.pow(x * x + y * y + z * z, d / 2.0) - 1) / (outer - 1);
    return List.<ScalarField>of(
            (x, y, z) -> -y * rate.at(x, y, z), (x, y, z) -> x * rate.at(x, y, z), ZERO)
        .subList(0, d);
  }

  private static double error(
      int d,
      int n,
      int order,
      List<ScalarField> force,
      List<ScalarField> velocity,
      BoundaryCondition rest) {
    return Flows.solve(
        2,
        gap(d, n, order),
        mesh ->
            Flows.problem(
                mesh, 1, force, name -> name.equals("outer") ? BoundaryCondition.wall() : rest),
        Method.of(Scheme.MCS, order),
        SolverOptions.DEFAULT.withTolerance(1e-10),
        solution ->
            ErrorNorms.of(solution, new ExactSolution(velocity, ZERO, List.of())).get("velocity"));
  }

  @ParameterizedTest
  @CsvSource({
    "2, 2, 8, 16",
    "2, 3, 8, 16",
    "2, 4, 8, 16",
    "3, 2, 2, 4",
    "3, 3, 2, 3",
    "3, 4, 2, 3"
  })
  void theVelocityConvergesAtTheFullRate(int d, int order, int coarse, int fine) {
    BoundaryCondition given = BoundaryCondition.velocity(turning(d));
    double ratio =
        error(d, coarse, order, List.of(), turning(d), given)
            / error(d, fine, order, List.of(), turning(d), given);
    double rate = Math.log(ratio) / Math.log((double) fine / coarse);

    // The 3D meshes are too coarse to show the last half of an order.
    assertTrue(rate > order + (d == 2 ? 0.9 : 0.5), "the rate is " + rate);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aGradientDrivesNoFlow(int d) {
    List<ScalarField> force =
        List.<ScalarField>of((x, y, z) -> 2 * x * y, (x, y, z) -> x * x - 9, (x, y, z) -> 3 * z * z)
            .subList(0, d);
    assertTrue(
        error(d, 2, 2, force, Collections.nCopies(d, ZERO), BoundaryCondition.wall()) < 1e-10);
  }

  /** The exact traction on the inner wall and on the cuts. */
  @Test
  void aTractionActsOnTheTrueSurface() {
    ScalarField normalX = (x, y, z) -> x < 1e-9 ? -1 : y < 1e-9 ? 0 : -x / Math.hypot(x, y);
    ScalarField normalY = (x, y, z) -> normalX.at(y, x, z);
    // The stress is -8 / (3 r^2) on the pair of directions (r, theta).
    ScalarField along = (x, y, z) -> 16 * x * y / (3 * Math.pow(x * x + y * y, 2));
    ScalarField across = (x, y, z) -> -8 * (x * x - y * y) / (3 * Math.pow(x * x + y * y, 2));
    BoundaryCondition traction =
        BoundaryCondition.traction(
            List.of(
                (x, y, z) ->
                    along.at(x, y, z) * normalX.at(x, y, z)
                        + across.at(x, y, z) * normalY.at(x, y, z),
                (x, y, z) ->
                    across.at(x, y, z) * normalX.at(x, y, z)
                        - along.at(x, y, z) * normalY.at(x, y, z)));
    assertTrue(error(2, 8, 3, List.of(), turning(2), traction) < 1e-5);
  }

  /** A shape of degree 1 leaves the cells straight. */
  @ParameterizedTest
  @CsvSource({"2, 1, 3", "2, 3, 2", "3, 1, 2", "3, 2, 1"})
  void valuesOnCellsAndSidesObeyTheDivergenceTheorem(int d, int shape, int order) {
    Mesh mesh = gap(d, 1, shape);
    double[] integrals =
        Flows.solve(
            1,
            shape == 1 ? mesh.withCurvature(Flows.box(d, 1).curvature()) : mesh,
            part -> Flows.problem(part, 1, Collections.nCopies(d, ZERO), name -> inflow(d, name)),
            Method.of(Scheme.MCS, order),
            Flows.TIGHT,
            CurvedFlowTest::bothSidesOfTheTheorem);
    assertTrue(integrals[0] > 1 && integrals[1] > 0.1, Arrays.toString(integrals));
    assertEquals(integrals[0], integrals[2], 1e-12);
    assertEquals(integrals[1], integrals[3], 1e-9);
  }

  private static BoundaryCondition inflow(int d, String name) {
    return name.equals("outer")
        ? BoundaryCondition.pressure(ZERO)
        : BoundaryCondition.velocity(Collections.nCopies(d, (x, y, z) -> 1 + y));
  }

  /** The integrals of {@code div (x, 0, 0)} and {@code div (x u)}, then the two fields' fluxes. */
  private static double[] bothSidesOfTheTheorem(Solution solution) {
    Discretisation stated = solution.discretisation();
    double[] sums = new double[4];
    CellValues cell = new CellValues(stated, solution.fields());
    PointSet<CellPoint> inCell = CellPoint.rule(stated.spaces(), shape -> 3 + 2 * shape);
    for (int i = 0; i < stated.mesh().cellCount(); i++) {
      cell.moveTo(i);
      for (CellPoint point : cell.points(inCell)) {
        sums[0] += cell.weight(point);
        sums[1] += cell.weight(point) * cell.velocity(point)[0];
      }
    }
    BoundarySides sides = solution.tractions().sides();
    SideValues side = new SideValues(stated, solution.fields(), sides);
    PointSet<SidePoint> onSide = SidePoint.rule(stated.spaces(), shape -> 3 + 2 * shape);
    for (int i = 0; i < sides.count(); i++) {
      side.moveTo(i);
      for (SidePoint point : side.points(onSide)) {
        FacetPoint at = side.at(point);
        double flux = side.weight(point) * Vectors.dot(side.velocity(point), at.normal());
        assertEquals(flux, side.flux(point), 1e-12);
        sums[2] += side.weight(point) * at.place()[0] * at.normal()[0];
        sums[3] += at.place()[0] * flux;
      }
    }
    return sums;
  }
}
