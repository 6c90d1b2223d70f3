package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;

/** A prolongator {@code P} from a coarse space to a fine one, and its transpose. */
public final class Transfer {
  private final Precision precision;
  private final Panels panels;
  private final IndexMap coarse;
  private final Halo halo;

  /**
   * A prolongator of zeros.
   *
   * @param pattern for each owned fine block, the blocks of {@code coarse} that it takes from
   */
  public Transfer(
      Precision precision, BlockPattern pattern, int fineSize, IndexMap coarse, int coarseSize) {
    this.precision = precision;
    this.coarse = coarse;
    panels = new Panels(precision, fineSize, coarseSize, pattern);
    halo = new Halo(coarse, coarseSize);
  }

  static Transfer of(Precision precision, BlockMatrix p) {
    int height = p.blockRows();
    int width = p.blockColumns();
    Transfer transfer =
        new Transfer(
            precision, new BlockPattern(p.rowStart(), p.column()), height, p.columns(), width);
    Dense panel = transfer.panels.newPanel();
    for (int row = 0; row < p.rowCount(); row++) {
      for (int k = p.rowStart()[row], at = 0; k < p.rowStart()[row + 1]; k++, at += width) {
        panel
            .part(0, at, height, width)
            .copyFrom(Dense.packed(p.values(), k * height * width, height, width));
      }
      transfer.panels.write(row, panel);
    }
    return transfer;
  }

  /** The entries, for the caller to fill. */
  public Panels panels() {
    return panels;
  }

  /** The coarse unknowns that this rank owns. */
  public int coarseUnknowns() {
    return coarse.ownedCount() * panels.blockWidth();
  }

  /** A coarse vector with room for the ghosts. */
  public WorkVector newCoarseVector() {
    return WorkVector.zeros(precision, (long) coarse.size() * panels.blockWidth());
  }

  /** Sets a {@link #newCoarseVector} to {@code P' fine}. Collective. */
  public void restrict(WorkVector fine, WorkVector result) {
    result.clear();
    panels.addTransposedProduct(1, fine, result);
    result.addToOwners(halo);
  }

  /** Adds {@code P} times a {@link #newCoarseVector} to {@code fine}. Collective. */
  public void addProlonged(WorkVector values, WorkVector fine) {
    values.updateGhosts(halo);
    panels.addProduct(1, values, fine);
  }
}
