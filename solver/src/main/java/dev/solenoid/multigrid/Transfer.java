package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockPattern;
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
    this(precision, new Panels(precision, fineSize, coarseSize, pattern), coarse);
  }

  private Transfer(Precision precision, Panels panels, IndexMap coarse) {
    this.precision = precision;
    this.coarse = coarse;
    this.panels = panels;
    halo = new Halo(coarse, panels.blockWidth());
  }

  static Transfer of(Precision precision, BlockMatrix p) {
    return new Transfer(precision, p.toPanels(precision), p.columns());
  }

  BlockMatrix toBlockMatrix(IndexMap fine) {
    return BlockMatrix.of(fine, coarse, panels);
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
