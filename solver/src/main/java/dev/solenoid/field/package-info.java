/** A solution's fields on cells and boundary sides, straight or curved. */
@Internal
@NullMarked
package dev.solenoid.field;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
