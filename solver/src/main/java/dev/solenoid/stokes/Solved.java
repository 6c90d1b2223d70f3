package dev.solenoid.stokes;

import dev.solenoid.assembly.State;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.Optional;

/**
 * What a solve leaves, before it is turned into fields.
 *
 * @param forces on the exterior facets that have one, without the hydrostatic force
 * @param streamFunction that of the scheme that solves for one
 */
record Solved(
    State state,
    Int2ObjectMap<double[]> forces,
    Accuracy accuracy,
    Convergence convergence,
    Optional<CellField> streamFunction) {}
