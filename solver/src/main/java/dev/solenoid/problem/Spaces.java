package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.KeptStrains;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.parallel.Reduction;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The unknowns of a method on a mesh, and which of them are fixed. They outlive any viscosity,
 * force and boundary value.
 */
public final class Spaces {
  private static final BoundaryCondition.Type[] TYPES = BoundaryCondition.Type.values();

  private final DistributedMesh mesh;
  private final Method method;
  private final ReferenceElement reference;
  private final Layout layout;
  private final Parts parts;
  private final Outlets outlets;
  private final KeptStrains keptStrains = new KeptStrains();

  /** By facet: its type's ordinal plus one, or zero inside the mesh. */
  private final byte[] types;

  private final boolean[] enclosed;

  /** Takes the conditions' types. Collective. */
  public Spaces(DistributedMesh mesh, Method method, List<Boundary> boundaries) {
    this.mesh = mesh;
    this.method = method;
    layout = Layout.of(mesh.dimension(), method);
    reference = ReferenceElement.of(layout);
    parts = new Parts(mesh);
    outlets = new Outlets(mesh, layout, boundaries);
    types = new byte[mesh.facets().size()];
    for (Boundary boundary : boundaries) {
      for (int facet : boundary.facets()) {
        types[facet] = (byte) (boundary.condition().type().ordinal() + 1);
      }
    }
    enclosed = componentsWithout(this::isOpen);
  }

  public DistributedMesh mesh() {
    return mesh;
  }

  public Method method() {
    return method;
  }

  public ReferenceElement reference() {
    return reference;
  }

  public Layout layout() {
    return layout;
  }

  public Parts parts() {
    return parts;
  }

  /** It has no room until a solver gives it some. */
  public KeptStrains keptStrains() {
    return keptStrains;
  }

  public Outlets outlets() {
    return outlets;
  }

  /** This rank's blocks of pressure unknowns: its cells, then its {@link Outlets}. */
  public int pressureBlocks() {
    return mesh.cellCount() + outlets.owned();
  }

  /** The connected part of such a block. */
  public int partOfPressure(int block) {
    return block < mesh.cellCount()
        ? mesh.component(block)
        : outlets.get(block - mesh.cellCount()).part();
  }

  /** The condition on a facet, or null on an interior one. */
  public BoundaryCondition.@Nullable Type type(int facet) {
    return types[facet] == 0 ? null : TYPES[types[facet] - 1];
  }

  /** Whether all of a facet's unknowns are fixed. */
  public boolean isFixed(int facet) {
    return type(facet) == BoundaryCondition.Type.VELOCITY;
  }

  public boolean isFixed(int facet, int unknown) {
    BoundaryCondition.Type type = type(facet);
    return type != null
        && (unknown < layout.normalModes() ? type.fixesNormal() : type.fixesTangential());
  }

  /** Whether this is an exterior facet through which the flow is free to pass. */
  public boolean isOpen(int facet) {
    return types[facet] != 0 && !isFixed(facet, 0);
  }

  /** Whether a component has no open boundary, so that its pressure has a free constant. */
  public boolean isEnclosed(int component) {
    return enclosed[component];
  }

  /** For each connected component, whether none of its facets passes a test. Collective. */
  public boolean[] componentsWithout(IntPredicate facetTest) {
    long[] found = new long[mesh.componentCount()];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      if (facetTest.test(facet)) {
        found[parts.ofFacet(facet)] = 1;
      }
    }
    mesh.communicator().allReduce(found, found.length, Reduction.MAX);
    boolean[] without = new boolean[found.length];
    for (int component = 0; component < found.length; component++) {
      without[component] = found[component] == 0;
    }
    return without;
  }

  /** Each cell's facets, with -1 for those whose unknowns are all fixed. */
  public int[] freeFacets() {
    int perCell = layout.facets();
    int[] facets = new int[mesh.cellCount() * perCell];
    for (int k = 0; k < facets.length; k++) {
      int facet = mesh.cellFacet(k / perCell, k % perCell);
      facets[k] = isFixed(facet) ? -1 : facet;
    }
    return facets;
  }

  /** A workspace for the points of the coefficients; null unless the method is pointwise. */
  public @Nullable CellQuadrature newPoints() {
    return method().pointwise()
        ? CellQuadrature.ofCoefficients(reference(), mesh().curvature().shape())
        : null;
  }
}
