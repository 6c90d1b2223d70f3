/** Geometries, and running Gmsh to mesh them. */
@Internal
@NullMarked
package dev.solenoid.cad;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
