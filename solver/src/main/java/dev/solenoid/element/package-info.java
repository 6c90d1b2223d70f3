/** Reference tables and cell matrices, which see one cell and no rank. */
@Internal
@NullMarked
package dev.solenoid.element;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
