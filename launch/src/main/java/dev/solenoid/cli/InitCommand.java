package dev.solenoid.cli;

import dev.solenoid.casefile.CaseTemplate;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code solenoid init}. */
@Command(
    name = "init",
    description = "Prints a commented case file with a mesh's boundary names.",
    footer = {"%nExample:", "  solenoid init pipe.msh > pipe.toml"})
final class InitCommand implements Callable<Integer> {
  @Parameters(paramLabel = "MESH", description = "A mesh file, gzipped or not.")
  Path file;

  @Override
  public Integer call() {
    Mesh mesh = MeshReader.read(file);
    mesh.notes().forEach(new Progress(true, true)::note);
    // TOML is UTF-8, whatever the terminal is.
    System.out.writeBytes(CaseTemplate.of(file, mesh).getBytes(StandardCharsets.UTF_8));
    System.out.flush();
    return ExitStatus.SOLVED;
  }
}
