/** Puts conditions, given by name or by position, on the exterior facets of a distributed mesh. */
@Internal
@NullMarked
package dev.solenoid.boundary;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
