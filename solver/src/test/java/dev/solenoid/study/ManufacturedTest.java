package dev.solenoid.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.measure.ErrorNorms;
import dev.solenoid.verify.ManufacturedFlow;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** The papers' flow, against errors from a direct solve with an independent program. */
class ManufacturedTest {
  private static Map<String, Double> errors(ManufacturedFlow flow, int order, int n, int ranks) {
    return Flows.solve(
        ranks,
        Flows.box(flow.dimension(), n),
        flow::on,
        Method.of(flow.scheme(), order),
        Flows.TIGHT,
        solution -> ErrorNorms.of(solution, flow.exact()));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/manufactured.tsv", delimiter = '\t', numLinesToSkip = 1)
  void matchesTheReference(ArgumentsAccessor row) {
    Scheme scheme = Scheme.valueOf(row.getString(2).toUpperCase(Locale.ROOT).replace('-', '_'));
    ManufacturedFlow flow =
        new ManufacturedFlow(
            row.getInteger(0),
            scheme,
            ManufacturedFlow.PAPERS_NU,
            row.getString(4).equals("traction"));
    int ranks = 1 + row.getInvocationIndex() % 3;
    Map<String, Double> errors = errors(flow, row.getInteger(1), row.getInteger(3), ranks);
    String[] names = {"velocity", "gradient", "stress", "pressure"};
    for (int i = 0; i < names.length; i++) {
      assertEquals(1, errors.get(names[i]) / row.getDouble(5 + i), 1e-4, names[i]);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, MCS, 1", "2, MCS_GRADIENT, 3", "3, MCS, 1", "3, HDG, 1", "3, MCS, 2"})
  void velocityErrorDoesNotDependOnTheViscosity(int dimension, Scheme scheme, int order) {
    double first = 0;
    for (double nu : new double[] {1, 1e-3, 1e-6}) {
      double error =
          errors(new ManufacturedFlow(dimension, scheme, nu, false), order, 3, 2).get("velocity");
      first = nu == 1 ? error : first;
      assertTrue(first > 0);
      assertEquals(1, error / first, 1e-3);
    }
  }
}
