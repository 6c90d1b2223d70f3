/** Operators, distributed block matrices and the kernels under them. */
@Internal
@NullMarked
package dev.solenoid.linalg;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
