package dev.solenoid.cli;

import java.nio.file.Path;

/**
 * Runs two small cases in one JVM, so that the start script can archive the classes that they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of the examples, and one for the results. */
  public static void main(String[] arguments) {
    Path meshes = Path.of(arguments[0]);
    String out = "--out=" + arguments[1];
    Main.execute(
        "run",
        meshes.resolve("channel-curved.toml").toString(),
        "--set=mesh=channel-curved-coarse.msh.gz",
        "--order=2",
        "--ranks=2",
        out);
    System.exit(Main.execute("run", meshes.resolve("step.toml").toString(), "--ranks=1", out));
  }
}
