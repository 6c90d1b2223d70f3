package dev.solenoid.cli;

import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The notes of a run: shown as they arise, and kept for the results. Rank 0 has them all. Nothing
 * here is collective.
 */
final class Notes {
  private final Progress progress;
  private final Set<String> shown = new HashSet<>();
  private final List<String> sentences = new ArrayList<>();

  private int lasting;

  Notes(Progress progress) {
    this.progress = progress;
  }

  void addAll(List<String> more) {
    sentences.addAll(more);
    more.stream()
        .filter(shown::add)
        .forEach(sentence -> progress.note(Wording.printable(sentence)));
  }

  /** Adds those on how the ranks run, which hold for every flow. */
  void addLasting(List<String> more) {
    addAll(more);
    lasting = sentences.size();
  }

  /** Starts on another flow. Notes that have been shown are kept for it, but not shown again. */
  void clear() {
    sentences.subList(lasting, sentences.size()).clear();
  }

  List<String> sentences() {
    return List.copyOf(sentences);
  }
}
