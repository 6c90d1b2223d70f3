package dev.solenoid.cli;

import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code solenoid completion}. */
@Command(
    name = "completion",
    description = "Prints a script that makes Tab complete commands and flags in bash.",
    footer = {"%nExample:", "  source <(solenoid completion)"})
final class CompletionCommand implements Callable<Integer> {
  private static final Pattern CHOICES = Pattern.compile("(?<=_option_args=\\()[A-Z_\" ]+");

  @Spec CommandSpec command;

  @Override
  public Integer call() {
    String script = AutoComplete.bash(command.root().name(), command.root().commandLine());
    // Picocli offers an enum's constants in capitals, and people type them in lower case.
    System.out.print(
        CHOICES.matcher(script).replaceAll(found -> found.group().toLowerCase(Locale.ROOT)));
    System.out.flush();
    return ExitStatus.SOLVED;
  }
}
