/** Ranks, the messages between them, and indices that are spread over them. */
@Internal
@NullMarked
package dev.solenoid.parallel;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
