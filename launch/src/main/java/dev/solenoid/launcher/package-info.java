/** Starts a program on ranks, carries its exit status, and ends all ranks after a fault. */
@Internal
@NullMarked
package dev.solenoid.launcher;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
