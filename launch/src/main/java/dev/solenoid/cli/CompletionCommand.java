package dev.solenoid.cli;

import java.util.concurrent.Callable;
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
  @Spec CommandSpec command;

  @Override
  public Integer call() {
    System.out.print(AutoComplete.bash(command.root().name(), command.root().commandLine()));
    System.out.flush();
    return ExitStatus.SOLVED;
  }
}
