/** Meshes of triangles or tetrahedra on one rank: topology, groups, shape and refinement. */
@Internal
@NullMarked
package dev.solenoid.mesh;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
