/** Steps in time: their formula, their lengths, and the statistics over them. */
@Internal
@NullMarked
package dev.solenoid.time;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
