package dev.solenoid.stream;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Method;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Scheme;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.fault.InputException;
import dev.solenoid.field.FieldRange;
import dev.solenoid.field.Fields;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.io.MeshReader;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.EntityNames;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.study.Flows;
import dev.solenoid.verify.ManufacturedFlow;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamFunctionTest {
  private static final Scheme STREAM = Scheme.STREAM_FUNCTION;
  private static final List<ScalarField> STIR =
      List.of((x, y, z) -> y * y + z, (x, y, z) -> -x * z, (x, y, z) -> Math.sin(x));

  private static <T> T stirred(
      Mesh mesh, Scheme scheme, int order, int ranks, Function<Solution, T> measure) {
    List<ScalarField> force = STIR.subList(0, mesh.dimension());
    return Flows.solve(
        ranks,
        mesh,
        part -> Flows.problem(part, 0.3, force, name -> BoundaryCondition.wall()),
        Method.of(scheme, order),
        Flows.TIGHT,
        measure);
  }

  @ParameterizedTest
  @CsvSource({
    "2, 1, box, 1",
    "2, 2, shuffled, 3",
    "2, 3, shuffled, 40",
    "2, 6, shuffled, 2",
    "3, 1, box, 2",
    "3, 2, shuffled, 1",
    "3, 3, shuffled, 3",
    "3, 4, box, 1",
    "3, 1, sphere-coarse.msh.gz, 2",
    "3, 2, sphere-coarse.msh.gz, 3"
  })
  void givesTheFlowOfTheGradientForm(int d, int order, String kind, int ranks) {
    Mesh mesh =
        switch (kind) {
          case "box" -> Flows.box(d, order == 4 ? 2 : 4);
          case "shuffled" -> Flows.shuffledBox(d, 6 - d, new Random(order));
          default -> MeshReader.read(Path.of("../meshes", kind));
        };
    Fields expected = stirred(mesh, Scheme.MCS_GRADIENT, order, ranks, Solution::fields);
    Fields actual = stirred(mesh, STREAM, order, ranks, Solution::fields);
    for (Function<Fields, CellField> field :
        List.<Function<Fields, CellField>>of(
            Fields::straightVelocity, Fields::stress, Fields::straightPressure)) {
      double[] a = field.apply(expected).coefficients();
      double[] b = field.apply(actual).coefficients();
      double largest =
          IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i])).max().orElseThrow();
      IntStream.range(0, a.length).forEach(i -> assertEquals(a[i], b[i], 1e-8 * largest));
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "2", "3"})
  void inSpaceItIsOrthogonalToGradientsAndItsCurlIsTheVelocity(int order) {
    stirred(
        Flows.shuffledBox(3, 2, new Random(3)),
        STREAM,
        order,
        1,
        solution -> checkGauge(solution, order));
  }

  private static int checkGauge(Solution solution, int order) {
    DistributedMesh mesh = solution.discretisation().mesh();
    CellField psi = solution.streamFunction().orElseThrow();
    EntityNames names = new EntityNames(mesh, facet -> true);
    Quadrature rule = Quadrature.of(3, 2 * order + 2);
    SimplexBasis basis = new SimplexBasis(3, order + 1);
    CellGeometry shape = new CellGeometry(3);
    Map<Long, Double> products = new HashMap<>();
    double scale = 0;
    for (int k = 0; k < mesh.cellCount() * rule.size(); k++) {
      int cell = k / rule.size();
      double[] point = rule.points()[k % rule.size()];
      double[][] phi = basis.valuesAndDerivatives(point);
      MeshGeometry.place(mesh, cell, shape).updateMap();
      double[] curl = new double[3];
      for (int e = 0; e < 9; e++) {
        int x = e / 3;
        double[] hat = shape.barycentricGradient(1 + e % 3);
        double[] slope = phi[1 + e % 3];
        curl[x] +=
            hat[(x + 1) % 3] * psi.value(cell, (x + 2) % 3, slope)
                - hat[(x + 2) % 3] * psi.value(cell, (x + 1) % 3, slope);
        for (Bernstein b : Bernstein.all(4, order + 2)) {
          double term =
              hat[x]
                  * b.slopes(ReferenceElement.barycentric(point))[e % 3]
                  * psi.value(cell, x, phi[0]);
          term *= shape.volume() * rule.weights()[k % rule.size()];
          products.merge(names.name(cell, b.support(), b.ordinal()), term, Double::sum);
          scale = Math.max(scale, Math.abs(term));
        }
      }
      for (int x = 0; x < 3; x++) {
        assertEquals(solution.fields().straightVelocity().value(cell, x, phi[0]), curl[x], 1e-12);
      }
    }
    products.remove(-1L);
    assertTrue(scale > 0 && products.size() > 100);
    for (double product : products.values()) {
      assertEquals(0, product, 1e-9 * scale);
    }
    return products.size();
  }

  @ParameterizedTest
  @CsvSource({"STREAM_FUNCTION, 1", "STREAM_FUNCTION, 3", "MCS, 2"})
  void inThePlaneItConvergesToTheExactOne(Scheme scheme, int order) {
    ManufacturedFlow flow = new ManufacturedFlow(2, scheme, 1, false);
    double[] errors = new double[2];
    for (int level = 0; level < 2; level++) {
      errors[level] =
          Flows.solve(
              3,
              Flows.box(2, 8 << level),
              flow::on,
              Method.of(scheme, order),
              Flows.TIGHT,
              solution -> largestError(solution, flow, order));
    }
    assertTrue(
        errors[1] < 1e-4 && errors[0] / errors[1] > 0.8 * Math.pow(2, order == 1 ? 2 : order + 1),
        errors[0] + ", " + errors[1]);
  }

  private static double largestError(Solution solution, ManufacturedFlow flow, int order) {
    DistributedMesh mesh = solution.discretisation().mesh();
    CellField psi = solution.streamFunction().orElseThrow();
    double[] reference = {0.2, 0.3};
    double[] phi = new SimplexBasis(2, order + 1).values(reference);
    double[] point = new double[3];
    double error = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      MeshGeometry.place(mesh, cell, new CellGeometry(2)).toPhysical(reference, point);
      error = Math.max(error, Math.abs(psi.value(cell, 0, phi) - flow.streamFunction().at(point)));
    }
    return mesh.communicator().max(error);
  }

  @Test
  void theCavitysVortexHasItsKnownStrength() {
    List<ScalarField> lid = List.of((x, y, z) -> 1, (x, y, z) -> 0);
    FieldRange range =
        Flows.solve(
            2,
            Flows.box(2, 32),
            part ->
                Flows.problem(
                    part,
                    1,
                    List.of(),
                    name ->
                        name.equals("ymax")
                            ? BoundaryCondition.velocity(lid)
                            : BoundaryCondition.wall()),
            Method.of(Scheme.MCS, 3),
            Flows.TIGHT,
            solution ->
                FieldRange.of(
                    solution.discretisation().mesh(), solution.streamFunction().orElseThrow(), 4));
    assertEquals(-0.100076, range.min(), 1e-5);
  }

  /** A box of 3 per side without the cells whose centre is in a hole; its boundary is "all". */
  private static Mesh holed(int d, Predicate<double[]> hole) {
    Mesh box = Flows.box(d, 3);
    int[] cells =
        IntStream.range(0, box.cellCount())
            .filter(
                cell ->
                    !hole.test(
                        IntStream.range(0, d)
                            .mapToDouble(x -> Math.abs(box.cellCentre(cell, x) - 0.5))
                            .toArray()))
            .flatMap(
                cell -> IntStream.rangeClosed(0, d).map(corner -> box.cellVertex(cell, corner)))
            .toArray();
    Mesh bare = new MeshBuilder(d, box.coordinates(), cells).build();
    int[] facets =
        IntStream.range(0, bare.facetCount())
            .filter(bare::isExterior)
            .flatMap(f -> IntStream.range(0, d).map(i -> bare.facets().vertex(f, i)))
            .toArray();
    return new MeshBuilder(d, bare.coordinates(), bare.cells()).facetGroup("all", facets).build();
  }

  @ParameterizedTest
  @CsvSource({"2, 2, a hole", "3, 2, a handle", "3, 3, encloses a body"})
  void holesAndHandlesAreRefused(int d, int axes, String reason) {
    Mesh mesh = holed(d, offset -> IntStream.range(0, axes).allMatch(x -> offset[x] < 1.0 / 6));
    for (int ranks : new int[] {1, 3}) {
      String message =
          assertThrows(
                  InputException.class, () -> stirred(mesh, STREAM, 1, ranks, Solution::fields))
              .getMessage();
      assertTrue(message.contains(reason) && message.contains("mcs-gradient"), message);
    }
  }

  @Test
  void aSourceInAHoleLeavesNoStreamFunction() {
    Mesh mesh = holed(2, offset -> Math.max(offset[0], offset[1]) < 1.0 / 6);
    assertTrue(stirred(mesh, Scheme.MCS, 2, 3, Solution::streamFunction).isPresent());
    List<ScalarField> source =
        List.of(
            (x, y, z) -> (x - 0.5) / Math.pow(Math.hypot(x - 0.5, y - 0.5), 2),
            (x, y, z) -> (y - 0.5) / Math.pow(Math.hypot(x - 0.5, y - 0.5), 2));
    assertTrue(
        Flows.<Boolean>solve(
            3,
            mesh,
            part -> Flows.problem(part, 1, List.of(), name -> BoundaryCondition.velocity(source)),
            Method.of(Scheme.MCS, 2),
            Flows.TIGHT,
            solution -> solution.streamFunction().isEmpty()));
  }

  @Test
  void otherBoundariesAndGreatSizesAreRefused() {
    Method method = Method.of(STREAM, 1);
    Exception slip =
        assertThrows(
            InputException.class,
            () ->
                Flows.solve(
                    2,
                    Flows.box(2, 2),
                    part -> Flows.problem(part, 1, List.of(), name -> BoundaryCondition.slip()),
                    method,
                    Flows.TIGHT,
                    Solution::fields));
    assertTrue(slip.getMessage().contains("walls at rest all round, but boundary \"xmin\""));
    Exception size =
        assertThrows(
            InputException.class, () -> stirred(Flows.box(3, 12), STREAM, 3, 2, Solution::fields));
    assertTrue(size.getMessage().contains("up to 600,000 unknowns"), size.getMessage());
  }
}
