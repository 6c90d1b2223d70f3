package dev.solenoid.precondition;

import dev.solenoid.element.BubbleEmbedding;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Precision;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.Spaces;

/**
 * By how much an auxiliary function's own bubbles differ from those of least energy. In the full
 * system the embedding keeps them, and that difference has energy too.
 */
final class BubbleRemainder {
  private final NodalSpace space;
  private final int d;
  private final BubbleEmbedding embedding;
  private final Dense own;
  private final Dense remainder;
  private final Transfer transfer;
  private final Dense panel;
  private double gain = 1;

  BubbleRemainder(Spaces spaces, NodalSpace space, Precision precision) {
    this.space = space;
    d = spaces.mesh().dimension();
    int bubbles = spaces.layout().bubbles();
    embedding = new BubbleEmbedding(spaces.reference(), space.degree());
    own = Dense.zeros(bubbles, space.perCell() * d);
    remainder = Dense.zeros(bubbles, space.perCell() * d);
    transfer =
        new Transfer(
            precision,
            BlockPattern.ofTable(space.cellNodes(), space.perCell()),
            bubbles,
            space.map(),
            d);
    panel = transfer.panels().newPanel();
  }

  /** Keeps a cell's remainder, and adds its energy to the cell's auxiliary matrix. */
  void add(int cell, CellGeometry geometry, CondensedCell matrices, Dense toFacets, Dense matrix) {
    int bubbles = own.rows();
    embedding.write(geometry, own);
    remainder.setProduct(matrices.bubbleFactor(), own);
    remainder.addProduct(1, matrices.bubbleRows().part(0, 0, bubbles, toFacets.rows()), toFacets);
    matrix.addProduct(1, remainder.transposed(), remainder);
    for (int local = 0, at = 0; local < space.perCell(); local++) {
      if (space.node(cell, local) >= 0) {
        panel.part(0, at, bubbles, d).copyFrom(remainder.part(0, local * d, bubbles, d));
        at += d;
      }
    }
    // Until they are normalized, the entries must be kept in the range of a float.
    gain = cell == 0 ? 1 / matrices.bubbleFactor().get(0, 0) : gain;
    transfer.panels().write(cell, gain, panel);
  }

  /** Makes the remainders a transfer from the normalized auxiliary space. */
  Transfer finish(BlockScaling scaling) {
    scaling.scaleColumns(1 / gain, transfer.panels());
    return transfer;
  }
}
