/** A sparse direct solver for sums of small dense matrices, on one rank. */
@Internal
@NullMarked
package dev.solenoid.direct;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
