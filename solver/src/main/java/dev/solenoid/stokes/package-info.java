/** The solver as one rank sees it, and the solution with its figures. */
@Internal
@NullMarked
package dev.solenoid.stokes;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
