package dev.solenoid.measure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadingTest {
  private static String text(double value, double bar) {
    return new Reading(value, bar).text(6, (number, digits) -> number + "/" + digits);
  }

  @ParameterizedTest
  @CsvSource({
    "2.75613, 0.1154, 2.76 +- 0.12",
    "-3.14085e-8, 1.21e-9, -3.14e-08 +- 0.13e-08",
    "101325.26, 3.3, 101325 +- 4",
    "15432, 870, 1.543e+04 +- 0.087e+04",
    "1, 1e-12, 1.00000 +- 0.00001",
    "1e-9, 0.5, 0.00 +- 0.50",
    "5, 0.0995, 5.00 +- 0.10",
    "0, 0, 0.0/6 +- 0",
    "12.5, Infinity, 12.5/3 +- inf",
    "12.5, NaN, 12.5/6"
  })
  void showsTheDigitsThatCount(double value, double bar, String expected) {
    assertEquals(expected, text(value, bar));
  }

  @Test
  void whatIsShownHoldsTheBar() {
    Random random = new Random(24);
    for (int i = 0; i < 1000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(-200, 200));
      double bar = Math.abs(value) * Math.pow(10, random.nextDouble(-9, 3));
      String[] shown = text(value, bar).split(" \\+- ", -1);

      assertTrue(Double.parseDouble(shown[1]) >= bar, shown[1]);
      assertEquals(value, Double.parseDouble(shown[0]), Double.parseDouble(shown[1]) / 2);
    }
  }
}
