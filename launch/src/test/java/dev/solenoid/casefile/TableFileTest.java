package dev.solenoid.casefile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFileTest {
  private static Curve read(String text) {
    return TableFile.read("flow.csv", text.replace("/", "\n").replace("~", "\t"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,1/0.5,-2.5/1,3",
        "0, 1/0.5, -2.5/1, 3,,/,,/",
        "t;Q/0;1/0,5;-2,5/1;3/;/",
        "sep=;/\"time\";\"flow\"/s;ml//0;1//5,0E-01;\u22122,5/1;3",
        "0~1/0,5~-2,5/1~3",
        "  0   1/ .5  -25D-1 # a dip/ 1. +3",
        "3 10/0 1/0.5 -2.5/1 3",
        "3/0 1/0.5 -2.5/1 3",
        "# Time (sec) Flow (cc)/3~10/0,0~1/0,5~-2,5/1~3",
        "Patient 12, 2 beats/\"0\",\"1\"/\"0,5\",\"-2,5\"/\"1\",\"3\"",
        ",0,1/,0.5,-2.5/,1,3",
        "0|1/0.5|-2.5/1|3"
      })
  void usersFilesAreRead(String text) {
    Curve curve = read(text);
    assertArrayEquals(new double[] {0, 0.5, 1}, curve.times());
    assertArrayEquals(new double[] {1, -2.5, 3}, curve.values());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
      0,0,1,5/0,5,2,5    ! separators or decimal marks
      0~1,250/1~2,500    ! decimals or thousands
      2 5/3 1/4 2        ! could be the count
      7 10/0 1/1 2       ! Are some missing
      0 1/0.5 2/0.4 3    ! line 3
      0 1/1 2 3.0        ! 3 columns
      0 1/1 #N/2 3       ! no number
      0 oops/1 2/2 3     ! line 1
      0;1.5/1;2,5        ! one mark throughout
      time flow/0 1      ! at least two rows
      0 1/1 1e999        ! too large
      t,q/0.O,5/1,2/2,3  ! could be a title
      0 1/#NAME? 2/2 3    ! no number
      0;1.200/1;950      ! decimals or thousands
      """)
  void whatIsUnclearIsRefusedWithTheReason(String text, String reason) {
    String message = assertThrows(InputException.class, () -> read(text)).getMessage();
    assertTrue(message.contains(reason), message);
  }

  @Test
  void rowsAreJoinedAndThenHeldOrRepeated() {
    Curve curve = read("1.0 2/2 4/2 0/3 1");
    assertArrayEquals(
        new double[] {2, 3, 0, 0.5, 1},
        DoubleStream.of(-1, 1.5, 2, 2.5, 9).map(curve::at).toArray());
    assertArrayEquals(
        new double[] {1.5, 3, 0.5},
        DoubleStream.of(0.5, 4.5, -3.5).map(curve.repeating(3)::at).toArray());
  }

  @Test
  void randomTablesSurviveEveryWayOfSavingThem() {
    Random random = new Random(27);
    for (int trial = 0; trial < 200; trial++) {
      double[] times = random.doubles(2 + random.nextInt(9)).sorted().toArray();
      double[] values =
          random
              .doubles(times.length)
              .map(x -> (x - 0.5) * Math.pow(10, random.nextInt(20) - 10))
              .toArray();
      String separator = List.of(",", ";", "\t", "  ", ", ").get(random.nextInt(5));
      char mark = separator.contains(",") || random.nextBoolean() ? '.' : ',';
      StringBuilder text =
          new StringBuilder(
              List.of("", "t" + separator + "q\n", times.length + separator + "10\n")
                  .get(random.nextInt(3)));
      for (int i = 0; i < times.length; i++) {
        text.append((times[i] + separator + values[i]).replace('.', mark))
            .append(random.nextBoolean() ? "\n" : "\n\n");
      }
      Curve curve = TableFile.read("flow.csv", text.toString());
      assertArrayEquals(times, curve.times(), text.toString());
      assertArrayEquals(values, curve.values(), text.toString());
    }
  }
}
