package dev.solenoid.linalg;

/**
 * A {@link SymmetricMatrix} as one rank sees it, ghosts included: {@code I + L + L'}. The ghosts'
 * rows of {@code L} come from this rank's cells alone, so the matrix stays positive definite.
 *
 * @param ghostRows has a row for each local block if there are ghosts; the owned ones are empty
 */
public record LocalMatrix(SymmetricMatrix whole, Panels ghostRows) {
  /** Where a row of {@code L} is. */
  public Panels lower(int row) {
    return row < whole.map().ownedCount() ? whole.lower() : ghostRows;
  }

  /** A matrix with room for any row of {@code L}. */
  public Dense newPanel() {
    boolean owned = whole.lower().pattern().longestRow() > ghostRows.pattern().longestRow();
    return (owned ? whole.lower() : ghostRows).newPanel();
  }
}
