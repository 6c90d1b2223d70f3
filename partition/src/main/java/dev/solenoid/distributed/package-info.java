/** A mesh spread over ranks: distribution, parallel refinement and ownership. */
@Internal
@NullMarked
package dev.solenoid.distributed;

import dev.solenoid.annotation.Internal;
import org.jspecify.annotations.NullMarked;
