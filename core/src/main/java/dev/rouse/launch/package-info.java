/** What {@code rouse run} and {@code rouse proxy} check before they start anything. */
@NullMarked
package dev.rouse.launch;

import org.jspecify.annotations.NullMarked;
