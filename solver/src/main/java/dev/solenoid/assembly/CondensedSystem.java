package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Element;
import dev.solenoid.element.Layout;
import dev.solenoid.fault.InputException;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.parallel.Halo;
import java.util.Arrays;

/**
 * The saddle point system {@code [A B'; B -C]} that is left when the bubbles are eliminated. A
 * vector has the owned facet blocks, then the cells' pressures.
 *
 * <p>Its basis makes the diagonal blocks of {@code A}, and the pressure mass over {@code nu}, the
 * identity. So no norm depends on the units, and single precision has the range for any of them.
 * Fixed unknowns stay, with the equation {@code x = 0}.
 */
public final class CondensedSystem implements LinearSystem {
  private final Discretisation discretisation;
  private final Layout layout;
  private final int velocityUnknowns;
  private final int modes;
  private final SymmetricMatrix velocity;
  private final BlockScaling scaling;

  /** {@code B'}, with a row for each local facet, ghosts too. */
  private final DoublePanels gradient;

  private final double[] pressureBlocks;
  private final double[] pressureScale;
  private final double[] rightSide;
  private final Halo facetHalo;
  private final double[] input;
  private final double[] output;
  private final double[] pressureInput;
  private final double[] pressureOutput;

  /** Assembles the system. Collective. */
  public CondensedSystem(Discretisation discretisation, CellObserver observer) {
    this.discretisation = discretisation;
    DistributedMesh mesh = discretisation.mesh();
    layout = discretisation.layout();
    modes = layout.pressureModes();
    int size = layout.blockSize();
    int[] facets = discretisation.freeFacets();
    SymmetricAssembler assembler =
        new SymmetricAssembler(mesh.facets(), size, facets, layout.facets());
    velocityUnknowns = mesh.facets().ownedCount() * size;
    gradient = DoublePanels.zeros(size, modes, discretisation.cellsOfFreeFacets());
    pressureBlocks = Storage.doubles((long) mesh.cellCount() * modes * modes);
    pressureScale = new double[mesh.cellCount()];
    rightSide = Storage.doubles(unknowns());
    facetHalo = new Halo(mesh.facets(), size);

    double[] facetLoad = Storage.doubles((long) mesh.facets().size() * size);
    Element element = discretisation.newElement();
    CondensedCell condensed = new CondensedCell(element);
    double[] load = Storage.doubles(layout.unknowns());
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      discretisation.visit(cell, element, load);
      condensed.update(load);
      addFacetLoads(cell, condensed, facetLoad);
      assembler.add(cell, condensed.velocityBlock());
      pressureScale[cell] = Math.sqrt(discretisation.nu(cell) / element.geometry().volume());
      storePressureRows(cell, condensed);
      observer.cell(cell, element.geometry(), condensed);
    }
    velocity = assembler.finish();
    scaling = velocity.normalize();
    requireDefiniteBlocks();
    scaling.scaleRows(gradient, cell -> pressureScale[cell]);
    facetHalo.addToOwners(facetLoad);
    scaling.scaleLoad(facetLoad);
    System.arraycopy(facetLoad, 0, rightSide, 0, velocityUnknowns);
    input = velocity.newVector();
    output = velocity.newVector();
    pressureInput = Storage.doubles(pressureUnknowns());
    pressureOutput = Storage.doubles(pressureUnknowns());
  }

  private void addFacetLoads(int cell, CondensedCell condensed, double[] facetLoad) {
    FacetConditions conditions = discretisation.conditions();
    int size = layout.blockSize();
    for (int f = 0; f < layout.facets(); f++) {
      int facet = discretisation.mesh().cellFacet(cell, f);
      for (int i = 0; i < size && conditions.isExterior(facet); i++) {
        if (conditions.isFixed(facet, i)) {
          condensed.fix(f * size + i, conditions.datum(facet, i));
        } else {
          facetLoad[facet * size + i] += conditions.datum(facet, i);
        }
      }
    }
    for (int f = 0; f < layout.facets(); f++) {
      int facet = discretisation.mesh().cellFacet(cell, f);
      for (int i = 0; i < size; i++) {
        facetLoad[facet * size + i] += condensed.facetLoad(f * size + i);
      }
    }
  }

  private void storePressureRows(int cell, CondensedCell condensed) {
    double scale = pressureScale[cell];
    discretisation.storeByFacet(cell, condensed.divergenceBlock(), gradient);
    Dense block = condensed.pressureBlock();
    for (int i = 0; i < modes; i++) {
      rightSide[velocityUnknowns + cell * modes + i] = scale * condensed.pressureLoad(i);
      for (int j = 0; j < modes; j++) {
        pressureBlocks[(cell * modes + i) * modes + j] = scale * scale * block.get(i, j);
      }
    }
  }

  private void requireDefiniteBlocks() {
    long fixed = 0;
    FacetConditions conditions = discretisation.conditions();
    for (int facet = 0; facet < discretisation.mesh().facets().ownedCount(); facet++) {
      for (int i = 0; i < layout.blockSize() && conditions.isExterior(facet); i++) {
        fixed += conditions.isFixed(facet, i) ? 1 : 0;
      }
    }
    if (scaling.undetermined() != fixed) {
      throw new InputException(
          "the viscous matrix is not positive definite. Either a cell is too flat to compute with"
              + " (remesh), or the scheme is \"hdg\" and method.alpha is too small (6 is enough).");
    }
  }

  @Override
  public void apply(double[] x, double[] y) {
    System.arraycopy(x, 0, input, 0, velocityUnknowns);
    velocity.multiply(input, output);
    Arrays.fill(output, velocityUnknowns, output.length, 0);
    System.arraycopy(x, velocityUnknowns, pressureInput, 0, pressureUnknowns());
    for (int cell = 0; cell < pressureScale.length; cell++) {
      applyPressureBlock(cell * modes);
    }
    gradient.addBothProducts(pressureInput, output, input, pressureOutput);
    facetHalo.addToOwners(output);
    System.arraycopy(output, 0, y, 0, velocityUnknowns);
    System.arraycopy(pressureOutput, 0, y, velocityUnknowns, pressureUnknowns());
  }

  private void applyPressureBlock(int at) {
    // No bubble changes a cell's mean divergence, so the first row and column of C are zero.
    pressureOutput[at] = 0;
    for (int i = 1; i < modes; i++) {
      double sum = 0;
      for (int j = 1; j < modes; j++) {
        sum += pressureBlocks[(at + i) * modes + j] * pressureInput[at + j];
      }
      pressureOutput[at + i] = sum;
    }
  }

  @Override
  public Unknowns unscale(double[] x) {
    int size = layout.blockSize();
    double[] facets = Storage.doubles((long) discretisation.mesh().facets().size() * size);
    System.arraycopy(x, 0, facets, 0, velocityUnknowns);
    scaling.unscaleSolution(facets);
    FacetConditions conditions = discretisation.conditions();
    for (int facet = 0; facet * size < velocityUnknowns; facet++) {
      for (int i = 0; i < size && conditions.isExterior(facet); i++) {
        if (conditions.isFixed(facet, i)) {
          facets[facet * size + i] = conditions.datum(facet, i);
        }
      }
    }
    facetHalo.update(facets);
    double[] pressures = new double[pressureUnknowns()];
    for (int k = 0; k < pressures.length; k++) {
      pressures[k] = pressureScale[k / modes] * x[velocityUnknowns + k];
    }
    return new Unknowns(facets, pressures);
  }

  public Discretisation discretisation() {
    return discretisation;
  }

  public int velocityUnknowns() {
    return velocityUnknowns;
  }

  public int pressureUnknowns() {
    return pressureScale.length * modes;
  }

  @Override
  public int unknowns() {
    return velocityUnknowns + pressureUnknowns();
  }

  @Override
  public double[] rightSide() {
    return rightSide;
  }

  public SymmetricMatrix velocity() {
    return velocity;
  }

  public BlockScaling velocityScaling() {
    return scaling;
  }

  public DoublePanels gradient() {
    return gradient;
  }

  /** The physical pressure for a unit of a cell's unknowns. */
  public double pressureScale(int cell) {
    return pressureScale[cell];
  }
}
