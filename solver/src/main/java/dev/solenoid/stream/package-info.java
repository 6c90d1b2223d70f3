/** The stream-function method: its spaces, its gauge, and the pressure that follows. */
@Internal
@NullMarked
package dev.solenoid.stream;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
