package dev.solenoid.precondition;

import dev.solenoid.direct.CellPattern;
import dev.solenoid.direct.Dissection;
import dev.solenoid.direct.Multifrontal;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.graph.Graph;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Spaces;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Preconditions the condensed equations of some scalars with their {@link Multifrontal} factors.
 * All methods are collective, unless they say otherwise.
 */
public final class ScalarFactors implements Operator {
  private final DistributedMesh mesh;
  private final int block;
  private final Dissection order;
  private @Nullable Multifrontal factors;

  /**
   * Finds the order of elimination.
   *
   * @param isFixed by facet and scalar
   */
  public ScalarFactors(Spaces spaces, int count, IntPredicate isFixed) {
    mesh = spaces.mesh();
    block = count * spaces.layout().normalModes();
    order =
        new Dissection(
            mesh.communicator(),
            new OnFacets(
                mesh, block, unknown -> isFixed.test(unknown / spaces.layout().normalModes())));
  }

  private record OnFacets(DistributedMesh mesh, int block, IntPredicate isFixed)
      implements CellPattern {
    @Override
    public int unknowns() {
      return mesh.facets().size() * block;
    }

    @Override
    public Graph graph() {
      return SaddlePattern.graph(mesh, new BitSet());
    }

    @Override
    public int[] rows(int cell) {
      return IntStream.range(0, (mesh.dimension() + 1) * block)
          .map(k -> mesh.cellFacet(cell, k / block) * block + k % block)
          .map(unknown -> isFixed.test(unknown) ? -1 : unknown)
          .toArray();
    }

    @Override
    public int occurrences(int unknown) {
      return mesh.isExterior(unknown / block) ? 1 : 2;
    }

    @Override
    public Role role(int unknown) {
      return Role.PLAIN;
    }

    @Override
    public long name(int unknown) {
      return mesh.facets().global(unknown / block) * block + unknown % block;
    }
  }

  /** What this rank needs for them. Not collective. */
  public double bytes() {
    return order.effort().bytes();
  }

  public void factor(Multifrontal.Entries entries) {
    factors = factors == null ? new Multifrontal(order) : factors;
    factors.factor(entries);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    Multifrontal filled = Objects.requireNonNull(factors);
    WorkVector vector = WorkVector.of(filled.vector());
    int owned = mesh.facets().ownedCount() * block;
    vector.copyFrom(b, owned);
    vector.clearFrom(owned);
    filled.solve();
    x.copyFrom(vector, owned);
  }
}
