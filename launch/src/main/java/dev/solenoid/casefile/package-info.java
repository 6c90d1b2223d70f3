/** The case file: its keys, its expressions, and the Stokes problem that it states. */
@Internal
@NullMarked
package dev.solenoid.casefile;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
