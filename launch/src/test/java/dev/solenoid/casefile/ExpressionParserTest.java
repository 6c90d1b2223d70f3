package dev.solenoid.casefile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.problem.Interval;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionParserTest {
  private static Expression parse(String text) {
    return ExpressionParser.parse(text, Map.of("H", Expression.constant(0.5)));
  }

  @Test
  void boundsHoldEveryValueInABox() {
    Random random = new Random(22);
    int tight = 0;
    for (int trial = 0; trial < 3000; trial++) {
      String text = randomFormula(random, 3);
      Expression formula = parse(text);
      Interval[] box = new Interval[3];
      double size = Math.pow(10, 1 - random.nextInt(4));
      Arrays.setAll(
          box, x -> Interval.of(0, size).monotone(Double::sum, Interval.of(random.nextInt(7) - 3)));
      Interval bounds = formula.enclosure().over(box);
      tight += bounds.width() < 1 ? 1 : 0;
      for (int k = 0; k < 30; k++) {
        // Every other point is a corner.
        double rounding = k % 2 == 0 ? 1 : 1e9;
        double[] point =
            Arrays.stream(box)
                .mapToDouble(
                    side ->
                        Math.min(
                            side.high(),
                            side.low()
                                + size * Math.rint(rounding * random.nextDouble()) / rounding))
                .toArray();
        double value = formula.field().at(point);
        assertTrue(
            !Double.isFinite(value) || bounds.holds(value),
            () -> text + " is " + value + " at " + Arrays.toString(point) + ", not in " + bounds);
      }
    }
    assertTrue(tight > 1500, "bounds that say nothing would hold too: " + tight);
  }

  private static String randomFormula(Random random, int depth) {
    String forms =
        depth == 0
            ? "x;y;z;2;0.3;-1"
            : "#+#;#-#;#*#;#/#;#^#;#^2;#^3;#^-2;-#;#<#;#>=#;#==#;#!=#;if(#,#,#);min(#,#);max(#,#);"
                + "abs#;sqrt#;exp#;log#;sin#;cos#;tan#;tanh#;atan2(#,#)";
    String[] all = forms.split(";", -1);
    return Pattern.compile("#")
        .matcher(all[random.nextInt(all.length)])
        .replaceAll(hole -> "(" + randomFormula(random, depth - 1) + ")");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + x * y - z / 10         | 6.5
          -x^2                       | -4
          x^y^2                      | 512
          x^-1                       | 0.5
          (-x)^3                     | -8
          (x + 2)^0.5                | 2
          z - y - x                  | 0
          30 / z / y                 | 2
          .5e1 + 1. + 2E-1           | 6.2
          x + 1 < y + H              | 1
          (x <= 2) + (x >= 2) * 2    | 3
          (x < 2) + (x > 2)          | 0
          (x == 2) + (x != 2) * 2    | 1
          (x != y) + (y != x)        | 2
          if(x > y, log(-x), 7)      | 7
          min(z, x, y) + max(x, y)   | 5
          abs(-x) * sqrt(x + 7)      | 6
          log(exp(y))                | 3
          sin(pi / x) + cos(pi * x)  | 2
          tan(atan2(y, x))           | 1.5
          tanh(log(x))               | 0.6
          if(sqrt(-x) < 1, 1, 2)     | NaN
          max(1, log(-x))            | NaN
          """)
  void evaluatesAtTwoThreeFive(String text, double expected) {
    assertEquals(expected, parse(text).field().at(2, 3, 5), 1e-14);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 x         | expected an operator but found "x" at character 3
          (x + 1      | expected ")" but found the end
          sqr(x)      | Did you mean "sqrt"?
          h * x       | Did you mean "H"?
          0,5         | Decimals take a point
          x ** 2      | Write a power with ^
          0 < x < 1   | comparisons do not chain
          if(x, 1)    | if takes 3 arguments, not 2
          min(x)      | min takes 2 or more
          x +         | expected a number
          """)
  void explainsMistakes(String text, String expected) {
    String message = assertThrows(InputException.class, () -> parse(text)).getMessage();
    assertTrue(message.contains(expected), message);
  }

  @Test
  void foldsConstants() {
    assertTrue(parse("if(H < 1, 16 / H^4, x)").isConstant());
    assertEquals(2, parse("16 / H^4 * x").operations());
  }

  @Test
  void boundsDepthAndSize() {
    assertEquals(2, parse("(".repeat(100) + "x" + ")".repeat(100)).field().at(2, 0, 0));
    for (String piece : new String[] {"(", "-", "x^", "abs(", "x+"}) {
      assertThrows(InputException.class, () -> parse(piece.repeat(100_000) + "x"));
    }
    Map<String, Expression> doubling = new HashMap<>(Map.of("a", Expression.X));
    assertThrows(
        InputException.class,
        () -> {
          for (int i = 0; i < 20; i++) {
            doubling.put("a", ExpressionParser.parse("a + a", doubling));
          }
        });
  }

  @Property(seed = "1", tries = 200)
  void foldingChangesNoValue(
      @ForAll @DoubleRange(min = -9, max = 9) double a,
      @ForAll @DoubleRange(min = -9, max = 9) double b) {
    String text = "if(x < y, x^3 - y / 7, -x^2 * cos(y))";
    double expected = a < b ? a * a * a - b / 7 : -a * a * Math.cos(b);
    assertEquals(expected, parse(text).field().at(a, b, 0), 1e-12);
    assertEquals(
        expected,
        parse(text.replace("x", "(" + a + ")").replace("y", "(" + b + ")")).value(),
        1e-12);
  }

  @Property(seed = "2", tries = 2000)
  void anyTextIsParsedOrRefused(
      @ForAll
          @StringLength(max = 12)
          @Chars({'x', '1', 'e', '.', '(', ')', '-', '^', '*', '<', '=', ',', ' '})
          String text) {
    try {
      assertEquals(!text.contains("x"), parse(text).isConstant());
    } catch (InputException e) {
      assertFalse(e.getMessage().isEmpty());
    }
  }
}
