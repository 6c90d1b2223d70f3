package dev.solenoid.cli;

import dev.solenoid.cad.Drawing;
import dev.solenoid.casefile.CaseTemplate;
import dev.solenoid.mesh.Mesh;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code solenoid init}. */
@Command(
    name = "init",
    description = "Prints a commented case file with a mesh's boundary names.",
    footer = {"%nExample:", "  solenoid init pipe.msh > pipe.toml"})
final class InitCommand implements Callable<Integer> {
  @Parameters(paramLabel = "MESH", description = "A mesh file, gzipped or not, or a geometry.")
  Path file;

  @Option(
      names = "--mesh-groups",
      paramLabel = "ARRAY",
      description = "The cell array of a .vtu file that holds the groups.")
  @Nullable String groupArray;

  @Override
  public Integer call() {
    Mesh mesh = Drawing.meshOrRead(file, groupArray).mesh();
    mesh.notes().forEach(new Progress(true, true)::note);
    // TOML is UTF-8, whatever the terminal is.
    System.out.writeBytes(
        withGroupArray(CaseTemplate.of(file, mesh)).getBytes(StandardCharsets.UTF_8));
    System.out.flush();
    return ExitStatus.SOLVED;
  }

  private String withGroupArray(String template) {
    if (groupArray == null) {
      return template;
    }
    String line = "\nmesh_groups = \"" + Toml.tomlEscape(groupArray) + "\"";
    return template.replaceFirst("(?md)^mesh = .*", "$0" + Matcher.quoteReplacement(line));
  }
}
