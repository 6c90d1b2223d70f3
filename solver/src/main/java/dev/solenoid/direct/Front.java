package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.List;

/**
 * The unknowns that one part of a {@link Dissection} eliminates, its pivots, and the border that it
 * leaves to its parent. Together they are the rows and the columns of a dense matrix. The ranks
 * that have the part's cells are its team; they take the panels of rows in turn.
 */
final class Front {
  private static final int LOWEST_PANEL = 24;
  static final int HIGHEST_PANEL = 128;

  /** A panel's own triangles take as much work as its update, times twice this share. */
  private static final int PANELS = 12;

  /** This object, with its arrays' headers and its {@link FrontFactors}. */
  private static final int OVERHEAD = 250;

  final Communicator team;
  final int pivots;
  final int panel;

  /** A team's front has only the child of this rank's half. */
  final List<Front> children;

  /** That of a leaf, and else -1. */
  final int cell;

  /** The pivots, then the border. */
  private int[] unknowns;

  Front(Communicator team, int[] pivots, int[] border, List<Front> children, int cell) {
    this.team = team;
    this.pivots = pivots.length;
    this.children = children;
    this.cell = cell;
    unknowns = Arrays.copyOf(pivots, pivots.length + border.length);
    System.arraycopy(border, 0, unknowns, pivots.length, border.length);
    panel =
        Math.min(
            HIGHEST_PANEL,
            Math.max(LOWEST_PANEL, Dense.aligned(unknowns.length / PANELS / team.size())));
  }

  /**
   * Gives all descendants' borders their parents' order, so that long runs of columns move
   * together.
   *
   * @param place scratch by unknown; those with a negative entry are dropped
   */
  void sortBorders(int[] place) {
    writePlaces(place);
    for (Front child : children) {
      int kept = child.pivots;
      for (int i = child.pivots; i < child.width(); i++) {
        if (place[child.unknowns[i]] >= 0) {
          child.unknowns[kept++] = place[child.unknowns[i]];
        }
      }
      child.unknowns = Arrays.copyOf(child.unknowns, kept);
      Arrays.sort(child.unknowns, child.pivots, kept);
      for (int i = child.pivots; i < kept; i++) {
        child.unknowns[i] = unknowns[child.unknowns[i]];
      }
    }
    children.forEach(child -> child.sortBorders(place));
  }

  void writePlaces(int[] place) {
    for (int i = 0; i < unknowns.length; i++) {
      place[unknowns[i]] = i;
    }
  }

  int[] unknowns() {
    return unknowns;
  }

  int width() {
    return unknowns.length;
  }

  int owner(int row) {
    return row / panel % team.size();
  }

  boolean owns(int row) {
    return owner(row) == team.rank();
  }

  /** How many of the rows before one are this rank's. */
  int ownBefore(int row) {
    return (row / panel + team.size() - 1 - team.rank()) / team.size() * panel
        + (owns(row) ? row % panel : 0);
  }

  int ownRows() {
    return ownBefore(width());
  }

  /** The height of the panel of pivots that starts at a row. */
  int heightAt(int first) {
    return Math.min(panel, pivots - first);
  }

  /** This rank's entries of the factors, for the panel that starts at a row. */
  long entriesAt(int first) {
    int height = heightAt(first);
    return (long) height
        * (ownRows() - ownBefore(first + height) + (owns(first) ? width() - first : 0));
  }

  /** That of this front and its descendants on this rank, without a workspace. */
  Effort effort() {
    double flops = 0;
    double entries = 0;
    for (int first = 0; first < pivots; first += panel) {
      flops += 2.0 * heightAt(first) * (width() - first) * (ownRows() - ownBefore(first));
      entries += (double) entriesAt(first);
    }
    Effort sum =
        new Effort(flops, entries, Float.BYTES * entries + Integer.BYTES * width() + OVERHEAD);
    for (Front child : children) {
      sum = sum.plus(child.effort());
    }
    return sum;
  }
}
