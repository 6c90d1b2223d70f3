/** Auxiliary spaces, the pressure block and the presets that combine them. */
@Internal
@NullMarked
package dev.solenoid.precondition;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
