package dev.solenoid.cli;

import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.List;

/**
 * The notes of a run: shown as they arise, and kept for the results. Rank 0 has them all. Nothing
 * here is collective.
 */
final class Notes {
  private final Progress progress;
  private final List<String> sentences = new ArrayList<>();

  Notes(Progress progress) {
    this.progress = progress;
  }

  void addAll(List<String> more) {
    sentences.addAll(more);
    more.forEach(sentence -> progress.note(Wording.printable(sentence)));
  }

  List<String> sentences() {
    return List.copyOf(sentences);
  }
}
