/** Moves one request's bytes between its client and its replica, as admission directs. */
@NullMarked
package dev.rouse.relay;

import org.jspecify.annotations.NullMarked;
