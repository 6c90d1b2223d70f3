/** Files that are replaced in one step, and digests that tell whether one has changed. */
@Internal
@NullMarked
package dev.solenoid.files;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
