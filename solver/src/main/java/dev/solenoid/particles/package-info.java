/** Tracers and beads, followed from cell to cell through a steady flow. */
@Internal
@NullMarked
package dev.solenoid.particles;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
