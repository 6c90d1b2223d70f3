/** Finds the cell that holds a point. */
@Internal
@NullMarked
package dev.solenoid.locate;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
