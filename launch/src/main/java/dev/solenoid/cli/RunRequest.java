package dev.solenoid.cli;

import dev.solenoid.casefile.Setting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What the ranks are asked to do. It travels as strings, as they may live in other JVMs. */
record RunRequest(Path caseFile, Path folder, boolean quiet, List<Setting> settings) {
  List<String> toArguments() {
    List<String> arguments =
        new ArrayList<>(List.of(caseFile.toString(), folder.toString(), Boolean.toString(quiet)));
    for (Setting setting : settings) {
      arguments.add(setting.flag());
      arguments.add(setting.assignment());
    }
    return arguments;
  }

  static RunRequest of(List<String> arguments) {
    List<Setting> settings = new ArrayList<>();
    for (int i = 3; i < arguments.size(); i += 2) {
      settings.add(new Setting(arguments.get(i), arguments.get(i + 1)));
    }
    return new RunRequest(
        Path.of(arguments.get(0)),
        Path.of(arguments.get(1)),
        Boolean.parseBoolean(arguments.get(2)),
        settings);
  }
}
