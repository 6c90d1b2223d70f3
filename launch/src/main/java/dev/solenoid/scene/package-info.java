/** What the view in space shows, as numbers: the boundary with its values, and lines. */
@Internal
@NullMarked
package dev.solenoid.scene;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
