/** Readers of mesh files. */
@Internal
@NullMarked
package dev.solenoid.mesh.io;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
