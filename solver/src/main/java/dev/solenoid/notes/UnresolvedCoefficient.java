package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.Resistivity;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.problem.Enclosure;
import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.ShearLaw;
import dev.solenoid.problem.StokesProblem;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notes on a coefficient that changes within cells by more than the method takes in. */
final class UnresolvedCoefficient {
  /** This ratio within a cell puts an error of a few percent of the stress into the pressure. */
  private static final double MOST_RATIO = 1.25;

  private static final double LEAST_JUMP = 0.01;
  private static final double WEAK = 0.1;

  /** Beside free fluid, a jump is measured against this share of the greatest drag. */
  private static final double LEAST_SHARE = 1e-6;

  /**
   * A hidden value counts if it is out by this power of the ratio in its cell, and by the above.
   */
  private static final double OF_SPREAD = 3;

  /** A law's exponent has no effect at the rate 1, so its jumps are sought at these too. */
  private static final double[] OTHER_RATES = {1e3, 1e-3};

  private final DistributedMesh mesh;
  private final Method method;
  private final LineFit fit;
  private final String name;
  private final Findings jumps = new Findings();
  private final Findings slopes = new Findings();

  /** Those of the slopes that even the quadrature points, or the polynomials, do not follow. */
  private final Findings ripples = new Findings();

  private final Findings hidden = new Findings();

  /**
   * Searches the cells, whose fields must refuse no value. Collective.
   *
   * @param floor for each cell, a value beside which a smooth variation must show
   */
  private UnresolvedCoefficient(
      DistributedMesh mesh,
      Method method,
      String name,
      IntFunction<ScalarField> fieldOfCell,
      IntToDoubleFunction floor) {
    this.mesh = mesh;
    this.method = method;
    this.name = name;
    Layout layout = Layout.of(mesh.dimension(), method);
    fit = new LineFit(layout, layout.coefficientDegree());
    int[] cells = IntStream.range(0, mesh.cellCount()).toArray();
    long varying = Arrays.stream(cells).filter(c -> !fieldOfCell.apply(c).isConstant()).count();
    if (mesh.communicator().sum(varying) == 0) {
      return;
    }
    Spokes spokes = Spokes.ofCells(mesh);
    Transect transect = new Transect(spokes);
    HiddenFeatures features = new HiddenFeatures(mesh, spokes);
    for (int cell : cells) {
      ScalarField field = fieldOfCell.apply(cell);
      spokes.moveTo(cell);
      if (field.isConstant()) {
        features.see(cell, field.at(0, 0, 0), field.at(0, 0, 0));
      } else if (transect.sample(field)) {
        features.see(cell, transect.least(), transect.greatest());
        judge(transect, spokes.centre(), floor.applyAsDouble(cell));
      }
    }
    features.search(cells, fieldOfCell, UnresolvedCoefficient::near, hidden);
  }

  /** Collective. */
  static List<String> ofViscosity(StokesProblem problem, Method method) {
    DoubleFunction<UnresolvedCoefficient> search =
        rate -> {
          IntFunction<ScalarField> fields = problem.viscosityAt(rate);
          return new UnresolvedCoefficient(
              problem.mesh(),
              method,
              "viscosity",
              cell -> fields.apply(cell).unchecked(),
              cell -> 0);
        };
    UnresolvedCoefficient first = search.apply(ShearLaw.FIRST_RATE);
    Optional<String> interfaces = first.onInterfaces();
    for (double rate : OTHER_RATES) {
      if (interfaces.isEmpty() && problem.nonlinearity().law() != null) {
        interfaces = search.apply(rate).onInterfaces();
      }
    }
    return Stream.concat(interfaces.stream(), first.onSlopes().stream()).toList();
  }

  /** Collective. */
  static List<String> ofPermeability(StokesProblem problem, Method method) {
    IdentityHashMap<ScalarField, ScalarField> drags = new IdentityHashMap<>();
    IntFunction<ScalarField> drag =
        cell ->
            drags.computeIfAbsent(
                problem.porous().permeability().apply(cell), UnresolvedCoefficient::reciprocal);
    DistributedMesh mesh = problem.mesh();
    int d = mesh.dimension();
    double greatest =
        mesh.communicator()
            .max(
                Arrays.stream(problem.porous().byCell())
                    .filter(Objects::nonNull)
                    .mapToDouble(Resistivity::least)
                    .max()
                    .orElse(0));
    double[] corners = new double[d * (d + 1)];
    // A drag that fades out varies by any factor. That is harmless where it is weak beside both the
    // strongest and the viscous term, whose own is one over the cell's squared size.
    IntToDoubleFunction floor =
        cell ->
            Math.min(
                WEAK * greatest,
                Math.pow(CellShape.measure(d, mesh.cellCorners(cell, corners)), -2.0 / d));
    UnresolvedCoefficient found =
        new UnresolvedCoefficient(mesh, method, "permeability", drag, floor);
    return Stream.concat(found.onInterfaces().stream(), found.onSlopes().stream()).toList();
  }

  /** The drag is finite, also in free fluid. */
  private static ScalarField reciprocal(ScalarField permeability) {
    if (permeability.isConstant()) {
      return ScalarField.constant(1 / permeability.at(0, 0, 0));
    }
    ScalarField drag = (x, y, z) -> 1 / permeability.at(x, y, z);
    Enclosure bounds = permeability.enclosure();
    return bounds == null
        ? drag
        : new ScalarField.Enclosed(drag, box -> Interval.of(1).dividedBy(bounds.over(box)));
  }

  private void judge(Transect transect, double[] centre, double floor) {
    // Only the centre's value has to be positive.
    double least = transect.least() >= 0 ? transect.least() : transect.at(0);
    double ratio = transect.greatest() / least;
    if (transect.jump(LEAST_JUMP * Math.max(least, LEAST_SHARE * transect.greatest())) > 0) {
      jumps.add(transect.least() >= 0 ? ratio : Double.POSITIVE_INFINITY, centre);
    } else if ((transect.greatest() + floor) / (least + floor) > MOST_RATIO) {
      slopes.add(ratio, centre);
      LineFit.Loss loss = transect.alongMedian(fit);
      double size = loss.mean() + floor;
      if (loss.ofMean() > DataScan.LOST_MEAN * size
          || loss.ofShape() > DataScan.LOST_SHAPE * size) {
        ripples.add(ratio, centre);
      }
    }
  }

  private static Interval near(Interval seen, Interval own) {
    if (own.low() <= 0) {
      return Interval.ALL;
    }
    double spread = own.high() / own.low();
    double factor = MOST_RATIO * Math.pow(spread, OF_SPREAD);
    return new Interval(seen.low() / factor, seen.high() * factor);
  }

  /** Collective. */
  private Optional<String> onInterfaces() {
    return jumps
        .total(mesh)
        .map(
            found ->
                finding("jumps inside", found)
                    + " The mesh should follow the interface, so that the jump lies between cells; on a curved one, give the "
                    + name
                    + " by cell group.")
        .or(() -> hidden.total(mesh).map(found -> Phrases.hidden("The " + name, "cell", found)));
  }

  /** Collective. */
  private Optional<String> onSlopes() {
    Optional<Findings.Total> unresolved = ripples.total(mesh);
    if (method.pointwise()) {
      return unresolved.map(found -> finding("varies within", found) + " Use a finer mesh there.");
    }
    String advice =
        " So a finer mesh helps, where a higher order does not. To take it at quadrature points, set method.pointwise = true"
            + (method.scheme().isSymmetric() ? "" : " with the scheme \"mcs\"")
            + (unresolved.isEmpty() ? "." : "; but even those need a finer mesh here.");
    return slopes.total(mesh).map(found -> finding("varies within", found) + advice);
  }

  private String finding(String verb, Findings.Total found) {
    return "The %s %s %s, %s near %s, %s."
        .formatted(
            name,
            verb,
            Wording.count(found.count(), "cell"),
            Double.isFinite(found.size())
                ? "by a factor of up to " + Phrases.rounded(found.size(), 3)
                : "by more than any factor",
            found.place(),
            method.pointwise()
                ? "which is more than a cell's quadrature points and polynomials can follow"
                : "but each cell takes only the value at its centre");
  }
}
