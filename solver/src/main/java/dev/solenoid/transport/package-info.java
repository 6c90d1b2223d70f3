/** The scalars that a flow carries: their equations on the facets, and their solves. */
@Internal
@NullMarked
package dev.solenoid.transport;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
