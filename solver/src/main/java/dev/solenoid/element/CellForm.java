package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The equations of one cell at a time: {@code A x + B' p = f} and {@code B x = 0}. {@code A} is the
 * sum of the {@linkplain Term terms}, and {@code B} the {@link Element}'s divergence. Assembly,
 * residuals and forces all come from here. An instance is a workspace for one thread.
 */
public final class CellForm {
  private final Element element;
  private final Term[] terms;
  private final ViscousTerm viscous;

  /** Takes terms that were made with the same element. The first is the viscous one. */
  public CellForm(Element element, List<Term> terms) {
    this.element = element;
    this.terms = terms.toArray(Term[]::new);
    viscous = (ViscousTerm) terms.get(0);
  }

  public Element element() {
    return element;
  }

  /** See {@link ViscousTerm#mismatch}. */
  public double mismatch(double[] x, double @Nullable [] slips) {
    return viscous.mismatch(x, slips);
  }

  /** Moves to a cell, whose corners the caller has set in the element's geometry. */
  public void moveTo(int cell) {
    element.update();
    for (Term term : terms) {
      term.moveTo(cell);
    }
  }

  /** Writes the lower triangle of {@code A}; the upper one becomes scratch. */
  public void matrix(Dense matrix) {
    matrix.clear();
    for (Term term : terms) {
      term.addMatrix(matrix);
    }
  }

  /** Writes the block of {@code A} between the bubbles. */
  void bubbleBlock(Dense block) {
    block.clear();
    for (Term term : terms) {
      term.addBubbleBlock(block);
    }
  }

  /** Subtracts {@code A x} from a load, and returns the power of the terms that dissipate. */
  public double subtractProduct(double[] x, double[] load) {
    double dissipation = 0;
    for (Term term : terms) {
      double power = term.addProduct(-1, x, load);
      dissipation += term.dissipates() ? power : 0;
    }
    return dissipation;
  }
}
