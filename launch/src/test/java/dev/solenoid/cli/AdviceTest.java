package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Follows the advice in the errors of a case. */
class AdviceTest {
  private static final String WALLS = "'*'.type = 'wall'";
  private static final String OUTLET = "xmax = { type = 'pressure', value = 0 }";

  @TempDir Path folder;

  /** Runs a square with some boundaries, which are separated by semicolons. */
  private Run run(int ranks, String boundaries) throws IOException {
    String head = "mesh = { box = [4, 4] }\nfluid.viscosity = 1\n[boundary]\n";
    String body = boundaries.replace("WALLS", WALLS).replace("OUTLET", OUTLET).replace(';', '\n');
    return Run.of(Files.writeString(folder.resolve("case.toml"), head + body), folder, ranks);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ymax.type='velocity';WALLS | value = [1, 0] in 2D | ymax={type='velocity',value=[1, 0]};WALLS
          ymax={type='wall',value=1};WALLS | use type "pressure". | ymax={type='pressure',value=1};WALLS
          ymax={type='wall',value=[1,0]};WALLS | use type "velocity". | ymax={type='velocity',value=[1,0]};WALLS
          ymax={type='inflow',flow_rate=1,value=[1,0]};WALLS | "velocity" without flow_rate | ymax={type='velocity',value=[1,0]};WALLS
          xmin={type='pressure',flow_rate=1,value=1};OUTLET;WALLS | "inflow" without value | xmin={type='inflow',flow_rate=1};OUTLET;WALLS
          xmin={type='inflow',flow_rate=1};WALLS | "pressure" outlet | xmin={type='inflow',flow_rate=1};OUTLET;WALLS
          xmin={type='inflow',flow_rate=1};WALLS | Balance them | xmin={type='inflow',flow_rate=1};xmax={type='inflow',flow_rate=-1};WALLS
          '*'={type='traction',value=[0,0]} | boundaries a "wall" | ymin.type='wall';'*'={type='traction',value=[0,0]}
          '*'={type='wall',where='x<2'} | Choose a name | all={type='wall',where='x<2'}
          xmin={type='wall',where='x==0'};WALLS | Choose another name | left={type='wall',where='x==0'};WALLS
          a={type='wall',where='0<x<1'};WALLS | (a < x) * (x < b) | a={type='wall',where='(0<x)*(x<1)'};WALLS
          xmin.type='wall' | for each group | xmin.type='wall';xmax.type='wall';ymin.type='wall';ymax.type='wall'
          a={type='wall',where='x<0.5'} | leave it out, and use "*" | a={type='wall',where='x<0.5'};xmax.type='wall';WALLS
          xmim.type='slip';WALLS | Did you mean "xmin" | xmin.type='slip';WALLS
          """)
  void theMendedCaseIsSolved(String wrong, String advice, String mended) throws IOException {
    Run refused = run(3, wrong);
    assertEquals(2, refused.status(), refused.err());
    assertTrue(refused.err().contains(advice), refused.err());
    Run solved = run(3, mended);
    assertEquals(0, solved.status(), solved.err());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aBentInletHasTwoWaysOut(int ranks) throws IOException {
    String bent = "bent = { where = 'x * y < 1e-9', %s };OUTLET;WALLS";
    String advice = run(ranks, bent.formatted("type = 'inflow', flow_rate = 3")).err();
    String value = advice.substring(advice.indexOf("value = "), advice.indexOf(']') + 1);
    JsonNode uniform = run(ranks, bent.formatted("type = 'velocity', " + value)).solved();
    assertEquals(-3, uniform.requiredAt("/boundaries/bent/flux").asDouble(), 1e-5);

    assertTrue(advice.contains("picked by \"where\""), advice);
    String part = "%s = { where = '%<s < 1e-9', type = 'inflow', flow_rate = 1.5 };";
    JsonNode split =
        run(ranks, part.formatted("x") + part.formatted("y") + "OUTLET;WALLS").solved();
    assertEquals(3, split.requiredAt("/boundaries/xmax/flux").asDouble(), 1e-5);
  }
}
