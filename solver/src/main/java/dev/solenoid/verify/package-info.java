/** The papers' manufactured solution, and studies on it. */
@Internal
@NullMarked
package dev.solenoid.verify;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
