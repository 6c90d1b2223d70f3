/** A rank's simulation, and the studies that run on it. */
@Internal
@NullMarked
package dev.solenoid.study;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
