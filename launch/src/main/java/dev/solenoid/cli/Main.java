package dev.solenoid.cli;

import dev.solenoid.fault.Wording;
import dev.solenoid.launcher.Faults;
import dev.solenoid.launcher.Launcher;
import dev.solenoid.launcher.OutsideStart;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
    description = "Solves laminar flow in parallel, with exact conservation of mass.",
    versionProvider = Main.Version.class,
    footer = {
      "%nExamples:",
      "  solenoid run meshes/channel.toml     solve an example",
      "  solenoid mesh pipe.msh               see what is in your mesh",
      "  solenoid init pipe.msh > pipe.toml   start a case file, then edit it",
      "  solenoid check pipe.toml             find mistakes without solving",
      "  solenoid run pipe.toml --ranks 4     solve it",
      "%n\"solenoid COMMAND --help\" shows a command's flags."
    },
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  /** The version is in the jar's manifest, so loose classes have none. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {
        "solenoid " + (version != null ? version : "(not packaged)"), "Java " + Runtime.version()
      };
    }
  }

  /**
   * Picocli takes a tenth of a second to read them all, so a command line that starts with one gets
   * only that.
   */
  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          SweepCommand.class,
          PermeabilityCommand.class,
          MobilityCommand.class,
          CheckCommand.class,
          InitCommand.class,
          MeshCommand.class,
          VerifyCommand.class,
          ScaleCommand.class,
          CompletionCommand.class);

  /** Present if mpjrun has started this as one of its ranks. */
  final Optional<OutsideStart> mpjrun;

  private Main(Optional<OutsideStart> mpjrun) {
    this.mpjrun = mpjrun;
  }

  public static void main(String[] arguments) {
    Optional<OutsideStart> mpjrun = OutsideStart.byMpjrun(arguments);
    int skipped = mpjrun.isPresent() ? OutsideStart.MPJ_ARGUMENTS : 0;
    int status = execute(mpjrun, Arrays.copyOfRange(arguments, skipped, arguments.length));
    if (mpjrun.map(rank -> rank.isFirst() || !rank.sharesJvm()).orElse(true)) {
      System.exit(status);
    }
  }

  /** Runs a command and returns its exit status. */
  static int execute(String... arguments) {
    return execute(Optional.empty(), arguments);
  }

  private static int execute(Optional<OutsideStart> mpjrun, String[] arguments) {
    if (mpjrun.isPresent()
        && (arguments.length == 0 || !arguments[0].matches("run|sweep|permeability|mobility"))) {
      return refuse(
          "mpjrun can start only \"run CASE\", \"sweep CASE\", \"permeability CASE\" or \"mobility CASE\".",
          mpjrun);
    }
    if (arguments.length == 1 && arguments[0].equals("--version")) {
      System.out.println(String.join(System.lineSeparator(), new Version().getVersion()));
      return ExitStatus.SOLVED;
    }
    return commandLine(mpjrun, arguments.length == 0 ? "" : arguments[0])
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setParameterExceptionHandler(
            (fault, given) -> refuse(usage(fault), mpjrun.or(() -> taskOf(fault, given))))
        .setExecutionExceptionHandler((fault, command, parsed) -> Faults.report(fault, System.err))
        .execute(arguments);
  }

  private static CommandLine commandLine(Optional<OutsideStart> mpjrun, String first) {
    // It would else load the classes of dates and databases, to convert arguments to them.
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    System.setProperty("picocli.disable.closures", "true");
    CommandLine line = new CommandLine(new Main(mpjrun));
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                command ->
                    command != CompletionCommand.class
                        && command
                            .getSimpleName()
                            .toLowerCase(Locale.ROOT)
                            .equals(first + "command"))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line;
  }

  /** Tasks that are not meant to be one run may each have a command line of their own. */
  private static Optional<OutsideStart> taskOf(ParameterException fault, String[] arguments) {
    boolean oneRun =
        (fault.getArgSpec() != null && fault.getArgSpec().type() == Launcher.class)
            || Arrays.stream(arguments)
                .anyMatch(word -> word.matches("(?i)(--[a-z]+=)?(niodev|mpi)|--ranks-per-task.*"));
    return oneRun ? OutsideStart.asTask() : Optional.empty();
  }

  /** Of several ranks with the same command line, only the first complains. */
  private static int refuse(String message, Optional<OutsideStart> start) {
    if (!start.map(OutsideStart::isFirst).orElse(true)) {
      return 0;
    }
    System.err.println(message);
    return ExitStatus.BAD_INPUT;
  }

  private static String usage(ParameterException fault) {
    CommandSpec command = fault.getCommandLine().getCommandSpec();
    String message = fault.getMessage() + ".";
    if (message.contains(InvalidPathException.class.getName())) {
      message += Faults.localeHint();
    }
    if (fault instanceof UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      List<String> known = new ArrayList<>(command.subcommands().keySet());
      known.addAll(command.optionsMap().keySet());
      message += Wording.suggestion(unmatched.getUnmatched().get(0), known);
    }
    return message + " See \"" + command.qualifiedName() + " --help\".";
  }
}
