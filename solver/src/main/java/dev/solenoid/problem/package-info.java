/** A problem as numbers: its spaces, physics and load, and the checks that it can be solved. */
@Internal
@NullMarked
package dev.solenoid.problem;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
