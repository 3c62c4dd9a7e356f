/** The start, log and stop of Rouse's process, with or without a container. */
@NullMarked
package dev.rouse.process;

import org.jspecify.annotations.NullMarked;
