/** Solves the equations of a flow, linear or not, and judges the result. */
@Internal
@NullMarked
package dev.solenoid.flow;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
