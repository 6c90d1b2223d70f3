package dev.solenoid.precondition;

import dev.solenoid.assembly.Discretisation;
import dev.solenoid.element.BubbleEmbedding;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.multigrid.Transfer;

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
  private final DoublePanels stored;

  BubbleRemainder(Discretisation discretisation, NodalSpace space) {
    this.space = space;
    d = discretisation.mesh().dimension();
    int bubbles = discretisation.layout().bubbles();
    embedding = new BubbleEmbedding(discretisation.reference(), space.degree());
    own = Dense.zeros(bubbles, space.perCell() * d);
    remainder = Dense.zeros(bubbles, space.perCell() * d);
    stored =
        DoublePanels.zeros(bubbles, d, BlockPattern.ofTable(space.cellNodes(), space.perCell()));
  }

  /** Keeps a cell's remainder, and adds its energy to the cell's auxiliary matrix. */
  void add(int cell, CellGeometry geometry, CondensedCell matrices, Dense toFacets, Dense matrix) {
    int bubbles = own.rows();
    embedding.write(geometry, own);
    remainder.setProduct(matrices.bubbleFactor(), own);
    remainder.addProduct(1, matrices.bubbleRows().part(0, 0, bubbles, toFacets.rows()), toFacets);
    matrix.addProduct(1, remainder.transposed(), remainder);
    for (int local = 0; local < space.perCell(); local++) {
      if (space.node(cell, local) >= 0) {
        stored
            .block(cell, space.node(cell, local))
            .copyFrom(remainder.part(0, local * d, bubbles, d));
      }
    }
  }

  /** The remainders as a transfer from the normalized auxiliary space. */
  Transfer transfer(BlockScaling scaling) {
    BlockPattern pattern = stored.pattern();
    Dense scaled = Dense.zeros(own.rows(), own.columns() + Dense.ALIGNMENT);
    return new Transfer(
        new Transfer.Shape(pattern, own.rows(), space.map(), d),
        cell -> {
          scaling.scaleColumns(
              stored.panel(cell), pattern.column(), pattern.rowStart()[cell], scaled);
          return scaled;
        });
  }
}
