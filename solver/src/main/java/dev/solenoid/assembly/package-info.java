/** The linear system, and the vectors that it works on. */
@Internal
@NullMarked
package dev.solenoid.assembly;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
