/** What a run leaves behind: the summary, its table and the output folder. */
@Internal
@NullMarked
package dev.solenoid.results;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
