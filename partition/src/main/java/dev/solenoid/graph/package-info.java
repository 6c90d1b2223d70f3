/** Partitioning: which cell goes to which rank. */
@Internal
@NullMarked
package dev.solenoid.graph;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
