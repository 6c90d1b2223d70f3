/** Scaling experiments: their files, their runs or batch jobs, their tables and plots. */
@Internal
@NullMarked
package dev.solenoid.scaling;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
