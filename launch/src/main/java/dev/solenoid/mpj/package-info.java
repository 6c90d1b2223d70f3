/** Messages over MPJ Express. No other package knows its classes. */
@Internal
@NullMarked
package dev.solenoid.mpj;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
