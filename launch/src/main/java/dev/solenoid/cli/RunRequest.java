package dev.solenoid.cli;

import dev.solenoid.casefile.Setting;
import dev.solenoid.launcher.Placement;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the ranks are asked to do. It travels as strings, as they may live in other JVMs.
 *
 * @param earlier what to do with an unfinished run in the folder
 * @param subjects what the command is about beside its case, such as the bodies that move
 * @param mpi what the tasks have found, if the ranks talk over MPI
 */
record RunRequest(
    Path caseFile,
    Path folder,
    boolean quiet,
    Earlier earlier,
    List<Setting> settings,
    List<String> subjects,
    Optional<Placement> mpi) {
  private static final int SUBJECTS_FROM = 7;

  enum Earlier {
    KEEP,
    RESUME,
    OVERWRITE
  }

  RunRequest(Path caseFile, Path folder, boolean quiet, List<Setting> settings) {
    this(caseFile, folder, quiet, Earlier.KEEP, settings, List.of(), Optional.empty());
  }

  RunRequest on(Placement placement) {
    return new RunRequest(
        caseFile, folder, quiet, earlier, settings, subjects, Optional.of(placement));
  }

  RunRequest with(Earlier choice) {
    return new RunRequest(caseFile, folder, quiet, choice, settings, subjects, mpi);
  }

  String caseName() {
    return String.valueOf(caseFile.getFileName());
  }

  /** A case's text, which alone would misstate the run, and the command line's changes. */
  String withChanges(String caseText) {
    return settings.stream()
        .map(each -> "# " + each.assignment() + "\n")
        .collect(
            Collectors.joining(
                "",
                caseText + (settings.isEmpty() ? "" : "\n# Changed on the command line:\n"),
                ""));
  }

  /** The same with some later settings. */
  RunRequest with(List<Setting> more) {
    return new RunRequest(
        caseFile,
        folder,
        quiet,
        earlier,
        Stream.concat(settings.stream(), more.stream()).toList(),
        subjects,
        mpi);
  }

  RunRequest about(List<String> names) {
    return new RunRequest(caseFile, folder, quiet, earlier, settings, names, mpi);
  }

  List<String> toArguments() {
    List<String> arguments =
        new ArrayList<>(List.of(caseFile.toString(), folder.toString(), Boolean.toString(quiet)));
    arguments.add(mpi.map(Placement::library).orElse(""));
    arguments.add(mpi.map(placement -> String.join("\n", placement.notes())).orElse(""));
    arguments.add(earlier.name());
    arguments.add(Integer.toString(subjects.size()));
    arguments.addAll(subjects);
    for (Setting setting : settings) {
      arguments.add(setting.flag());
      arguments.add(setting.assignment());
    }
    return arguments;
  }

  static RunRequest of(List<String> arguments) {
    List<Setting> settings = new ArrayList<>();
    int settingsFrom = SUBJECTS_FROM + Integer.parseInt(arguments.get(SUBJECTS_FROM - 1));
    for (int i = settingsFrom; i < arguments.size(); i += 2) {
      settings.add(new Setting(arguments.get(i), arguments.get(i + 1)));
    }
    return new RunRequest(
        Path.of(arguments.get(0)),
        Path.of(arguments.get(1)),
        Boolean.parseBoolean(arguments.get(2)),
        Earlier.valueOf(arguments.get(5)),
        settings,
        arguments.subList(SUBJECTS_FROM, settingsFrom),
        arguments.get(3).isEmpty()
            ? Optional.empty()
            : Optional.of(new Placement(arguments.get(3), arguments.get(4).lines().toList())));
  }
}
