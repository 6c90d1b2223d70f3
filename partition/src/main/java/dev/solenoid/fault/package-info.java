/** Faults that a user can mend. */
@Internal
@NullMarked
package dev.solenoid.fault;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
