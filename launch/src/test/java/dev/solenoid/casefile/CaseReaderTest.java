package dev.solenoid.casefile;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.InputException;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.model.MeshSource;
import dev.solenoid.precondition.PreconditionerOptions;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseReaderTest {
  private static final String MINIMAL =
      """
      mesh = "pipe.msh"
      [fluid]
      viscosity = 1
      [boundary.inlet]
      type = "velocity"
      value = ["y * (1 - y)", 0]
      """;

  private static Case read(String text, String... assignments) {
    return CaseReader.read(
        Path.of("/cases/pipe.toml"),
        text,
        Arrays.stream(assignments).map(each -> new Setting("--set", each)).toList());
  }

  private static String refusal(String text, String... assignments) {
    return assertThrows(InputException.class, () -> read(text, assignments)).getMessage();
  }

  @Test
  void hasTheDocumentedDefaults() {
    Case read = read(MINIMAL);
    assertEquals(
        Path.of("/cases/pipe.msh"), ((MeshSource.File) read.statement().meshing().source()).path());
    assertEquals(0, read.statement().meshing().refinements());
    assertEquals(1, read.statement().meshing().scale());
    assertEquals(new Method(Scheme.MCS, 2, 6), read.statement().method());
    assertEquals(
        new SolverOptions(1e-8, 500, 100, PreconditionerOptions.FAST), read.statement().options());
    assertTrue(read.output().fields() && read.output().report());
  }

  @Test
  void keysOverrideThePreset() {
    assertEquals(
        PreconditionerOptions.PAPER,
        read(MINIMAL, "solver.preset=Paper").statement().options().preconditioner());
    assertEquals(
        new PreconditionerOptions(
            PreconditionerOptions.Saddle.LDU,
            PreconditionerOptions.Pressure.DARCY,
            PreconditionerOptions.Auxiliary.P1,
            true,
            PreconditionerOptions.Combine.ADDITIVE,
            3,
            false),
        read(
                MINIMAL + "[solver]\npressure = 'darcy'\npatches = true\ncombine = 'additive'",
                "solver.smoothing_steps=3",
                "solver.condense=false",
                "solver.preset=paper")
            .statement()
            .options()
            .preconditioner());
  }

  @Test
  void settingsTakeTomlOrPlainText() {
    Case read =
        read(
            MINIMAL,
            "mesh.box=[2, 3]",
            "constants.L=4",
            "mesh.size=['L / 2', 1]",
            "method.scheme=mcs-gradient",
            "boundary.*.type=wall",
            "boundary.inlet.type=slip",
            "boundary.\"a.b\"={ type = 'wall', where = 'x == 0' }",
            "output.probes=[[1, '1/4']]",
            "output.fields=false");
    assertArrayEquals(
        new int[] {2, 3}, ((MeshSource.Box) read.statement().meshing().source()).counts());
    assertArrayEquals(
        new double[] {2, 1}, ((MeshSource.Box) read.statement().meshing().source()).size());
    assertEquals(Scheme.MCS_GRADIENT, read.statement().method().scheme());
    assertArrayEquals(new double[] {1, 0.25}, read.output().probes().get(0));
    assertFalse(read.output().fields());
  }

  @Test
  void constantsBuildOnEarlierOnes() {
    assertEquals(
        7,
        read("scale = 'a'\n" + MINIMAL + "[constants]\nq = 2\nm = 'q + 1'\na = 'm * q + 1'")
            .statement()
            .meshing()
            .scale());
  }

  @Test
  void reportsAllFaultsInTheOrderOfTheirLines() {
    String text =
        """
        mesh = "pipe.msh"
        [solver]
        tolerence = 1e-6
        [fluid]
        viscosity = -1
        [boundary."*"]
        type = "wal"
        [method]
        order = 2.5
        """;
    assertEquals(
        List.of(
            "pipe.toml:3: unknown key solver.tolerence. Did you mean solver.tolerance?",
            "pipe.toml:5: fluid.viscosity must be positive, but is -1.",
            "pipe.toml:7: boundary.\"*\".type must be one of wall, slip, velocity, pressure,"
                + " traction, inflow, periodic, but is \"wal\". Did you mean \"wall\"?",
            "pipe.toml:9: method.order must be a whole number from 1 to 6, but is 2.5."),
        refusal(text).lines().toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          refine                      | is not KEY=VALUE
          refine=-1                   | refine must be a whole number
          scale=x                     | scale must be a positive number
          fluid=3                     | fluid must be a table
          fluid.viscosity=nan         | fluid.viscosity must be finite
          fluid.force=[0, "1/0"]      | fluid.force[1] must be finite
          fluid.force=1               | fluid.force must be an array
          fluid.viscosity=2*nu        | fluid.viscosity: unknown name "nu"
          constants.pi=3              | constants.pi: this name is built in
          mesh={box=[2,2],size=[1,1,1]} | mesh.size needs 2 entries
          boundary.out.type=pressure  | boundary.out.value is missing
          boundary.a={type="wall",value=1} | boundary.a.value has no meaning
          boundary.*.where=x<1        | boundary."*".where is not allowed
          solver.tolerance=0          | solver.tolerance must be a number between
          solver.patches=maybe        | solver.patches must be true or false
          output.probes=[1, 2]        | output.probes[0] must be an array
          method.qqq=1                | method has: order, scheme, alpha
          """)
  void namesTheKeyOfAFault(String assignment, String expected) {
    String message = refusal(MINIMAL, assignment);
    assertTrue(message.contains("--set: ") && message.contains(expected), message);
  }

  @Test
  void explainsBadSyntax() {
    String message = refusal(MINIMAL.replace("= 1", "= 0,001").replace("\"velocity\"", "velocity"));
    assertTrue(message.startsWith("pipe.toml:3: not valid TOML"), message);
    assertTrue(message.contains("Decimals take a point"), message);
    assertTrue(refusal("a = " + "[".repeat(100_000)).contains("TOML"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void readsWhatEditorsWrite(String encoding) {
    String text = MINIMAL.replace("pipe", "r\u00f6hre").replace("\n", "\r\n");
    byte[] bytes =
        ((encoding.startsWith("UTF") ? "\ufeff" : "") + text).getBytes(Charset.forName(encoding));
    assertEquals(text.replace("\r", ""), CaseText.decode(bytes));
  }

  @Test
  void damagedTextIsReadOrRefused() {
    Random random = new Random(3);
    String alphabet = "[]{}=.,\"'\\\n #0e-x";
    for (int trial = 0; trial < 500; trial++) {
      StringBuilder text = new StringBuilder(MINIMAL);
      for (int change = 0; change <= trial % 3; change++) {
        text.setCharAt(
            random.nextInt(text.length()), alphabet.charAt(random.nextInt(alphabet.length())));
      }
      try {
        assertEquals(2, read(text.toString()).statement().method().order());
      } catch (InputException e) {
        assertTrue(e.getMessage().startsWith("pipe.toml"), e.getMessage());
      }
    }
  }
}
