/** Closing a surface of triangles, and remeshing it for a mesh of the volume that it holds. */
@Internal
@NullMarked
package dev.solenoid.surface;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
