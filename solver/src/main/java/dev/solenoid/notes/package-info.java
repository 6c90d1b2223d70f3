/** Finds what a problem's author should know: input that can be solved, but not as it was meant. */
@Internal
@NullMarked
package dev.solenoid.notes;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
