/** Krylov methods, which see only operators. */
@Internal
@NullMarked
package dev.solenoid.krylov;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
