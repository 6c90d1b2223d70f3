package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;

/**
 * The bubbles' part in the {@link ConvectedPreconditioner}, with the symbols of {@link
 * ConvectedCell} and {@link FullSystem}. The divergence on the facets is the condensed one plus
 * {@code Y' X}. All products are collective.
 */
final class ConvectedBubbles {
  private final FullSystem system;
  private final CondensedSystem condensed;
  private final Panels left;
  private final Panels right;
  private final Panels inverses;
  private final FacetCoupling toViscous;
  private final FacetCoupling toLeft;
  private final FacetCoupling toRight;
  private final Dense panel;
  private final WorkVector load;
  private final WorkVector work;

  ConvectedBubbles(FullSystem system, Precision precision) {
    this.system = system;
    condensed = system.condensed();
    Layout layout = condensed.spaces().layout();
    DistributedMesh mesh = condensed.spaces().mesh();
    left =
        new Panels(
            precision, layout.bubbles(), layout.blockSize(), condensed.divergence().pattern());
    right = new Panels(precision, layout.bubbles(), layout.blockSize(), left.pattern());
    inverses =
        new Panels(
            precision, layout.bubbles(), layout.bubbles(), BlockPattern.diagonal(mesh.cellCount()));
    toViscous = new FacetCoupling(mesh.facets(), system.facetCoupling(), precision);
    toLeft = new FacetCoupling(mesh.facets(), left, precision);
    toRight = new FacetCoupling(mesh.facets(), right, precision);
    panel = left.newPanel();
    load = WorkVector.zeros(precision, system.bubbleUnknowns());
    work = WorkVector.zeros(precision, system.bubbleUnknowns());
  }

  void add(int cell, ConvectedCell matrices) {
    condensed.storeByFacet(cell, 1, matrices.left, panel, left);
    condensed.storeByFacet(cell, -1, matrices.right, panel, right);
    inverses.write(cell, matrices.inverse);
  }

  /** Follows the last cell. */
  void finish() {
    condensed.scaleFacetColumns(left);
    condensed.scaleFacetColumns(right);
  }

  /** Takes the bubbles' load from a vector, and adds the divergence that it would cause. */
  void addDivergence(WorkVector b, WorkVector defect) {
    load.copyFrom(1, b, condensed.unknowns(), 0, system.bubbleUnknowns());
    solve();
    system.pressureCoupling().addTransposedProduct(1, work, defect);
  }

  /** Applies a pressure, and passes the rest of the bubbles' load on to the facets. */
  void passOn(WorkVector pressure, WorkVector velocity) {
    work.clear();
    system.pressureCoupling().addProduct(1, pressure, work);
    toViscous.subtractGradient(work, velocity);
    load.add(-1, work, system.bubbleUnknowns());
    solve();
    toLeft.subtractGradient(work, velocity);
  }

  /** Writes the bubbles that go with a velocity on the facets. */
  void recover(WorkVector velocity, WorkVector x) {
    toRight.addDivergence(velocity, load);
    solve();
    x.copyFrom(1, work, 0, condensed.unknowns(), system.bubbleUnknowns());
  }

  private void solve() {
    work.clear();
    inverses.addProduct(1, load, work);
  }
}
