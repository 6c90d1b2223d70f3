package dev.solenoid.cli;

import dev.solenoid.fault.Wording;
import dev.solenoid.launcher.Faults;
import dev.solenoid.linalg.Kernels;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code solenoid} command. */
@Command(
    name = "solenoid",
    description = "Solves Stokes flow in parallel, with exact conservation of mass.",
    subcommands = {RunCommand.class, VerifyCommand.class, ScaleCommand.class},
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    // The kernels compile in the background while the case and the mesh are read.
    Kernels.warmUp();
    System.exit(execute(arguments));
  }

  /** Runs a command and returns its exit status. */
  static int execute(String... arguments) {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler((fault, given) -> reportUsage(fault))
        .setExecutionExceptionHandler((fault, command, parsed) -> Faults.report(fault, System.err))
        .execute(arguments);
  }

  private static int reportUsage(ParameterException fault) {
    CommandSpec command = fault.getCommandLine().getCommandSpec();
    String message = fault.getMessage() + ".";
    if (fault instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      List<String> known = new ArrayList<>(command.subcommands().keySet());
      known.addAll(command.optionsMap().keySet());
      message += Wording.suggestion(unmatched.getUnmatched().get(0), known);
    }
    System.err.println(message + " See \"" + command.qualifiedName() + " --help\".");
    return ExitStatus.BAD_INPUT;
  }
}
