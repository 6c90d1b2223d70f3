/** Marks on the project's own code. */
@Internal
@NullMarked
package dev.solenoid.annotation;

import org.jspecify.annotations.NullMarked;
