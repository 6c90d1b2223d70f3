package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.launcher.MpjHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Paths with letters outside ASCII, in locales that know none. Only the shell names the files. */
@Timeout(180)
class LocaleTest {
  private static final String SCRIPT =
      """
      repository='%s' mpj='%s'
      trap 'rm -rf "$top/Büro"' EXIT
      top=$PWD install=$PWD/Büro/Lösung
      mkdir -p "$install/launch/target" Büro/流れ/été
      cp "$repository/solenoid" "$install"
      cp "$repository"/launch/{*.sh,compiler.json,fetch-mpj} "$install/launch"
      cp solenoid.jar "$install/launch/target"
      [[ -z $mpj ]] || cp -RL "$mpj" "$install/launch/.mpj"
      cd Büro/流れ
      cp "$repository/partition/src/test/resources/dev/solenoid/mesh/io/square.vol" été/сетка.vol
      cat >été/écoulement.toml <<END
      mesh = "сетка.vol"
      fluid = { viscosity = 1, force = ["y", 0] }
      boundary."*".type = "wall"
      output.report = false
      END
      unset CLASSPATH MPJ_HOME LANG "${!LC_@}"
      env %s "$install/solenoid" run été/écoulement.toml --out résultats --ranks 2 --launcher %s
      ls résultats/{summary.json,solution.pvtu,solution-*/rank-0.vtu} >/dev/null
      """;

  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({
    "LC_ALL=C, threads",
    "LC_ALL=C, multicore",
    "LC_ALL=C, niodev",
    "'', threads",
    "LANG=xx_XX.UTF-8, threads",
    "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8, threads"
  })
  void everyPathMayHaveAnyLetters(String locale, String launcher) throws Exception {
    Optional<Path> mpj = MpjHome.find().map(MpjHome::directory);
    assumeTrue(launcher.equals("threads") || mpj.isPresent(), "MPJ Express is not installed");
    writeJar();
    Path repository = Path.of("..").toAbsolutePath();
    Shell shell =
        Shell.run(
            directory,
            SCRIPT.formatted(repository, mpj.map(Path::toString).orElse(""), locale, launcher));
    assertEquals(0, shell.status(), shell.output());
    assertTrue(shell.output().contains("résultats/summary.json"), shell.output());
  }

  @Test
  void withoutTheScriptTheRemedyIsNamed() throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "elsewhere names are Unicode");
    Shell shell = Shell.run(directory, "LC_ALL=C \"$JAVA\" dev.solenoid.cli.Main mesh é.msh");
    assertEquals(2, shell.status(), shell.output());
    assertTrue(shell.output().contains("LC_ALL=C.UTF-8"), shell.output());
  }

  /** The real jar is made after the tests, so this one points to the classes. */
  private void writeJar() throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(
        Attributes.Name.CLASS_PATH,
        Shell.classPath().stream()
            .map(entry -> entry.toUri().toString())
            .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(directory.resolve("solenoid.jar")), manifest).close();
  }
}
