/** The statement of a problem, which the case file and the API both make. */
@Internal
@NullMarked
package dev.solenoid.model;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
