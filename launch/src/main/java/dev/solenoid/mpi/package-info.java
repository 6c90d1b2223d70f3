/** The cluster's own MPI library, bound through JNA. No other package knows either. */
@Internal
@NullMarked
package dev.solenoid.mpi;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
