/** The problem, its boundary conditions, and its distributed linear system. */
@Internal
@NullMarked
package dev.solenoid.assembly;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
