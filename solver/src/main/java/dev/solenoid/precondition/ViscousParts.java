package dev.solenoid.precondition;

import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.multigrid.Patch;
import dev.solenoid.problem.Physics;
import java.util.List;

/** What the preconditioner with convection takes over from the one without. */
record ViscousParts(
    Physics physics,
    BlockScaling facetScaling,
    AuxiliarySpace.Correction correction,
    List<Patch> patches,
    DarcyBlock darcy) {}
