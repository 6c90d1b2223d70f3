/** The fields of a solution as VTK files, which appear whole or not at all. */
@Internal
@NullMarked
package dev.solenoid.output;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
