/** HTTP/1 messages on a wire: strict in what is read, and framed afresh when written. */
@NullMarked
package dev.rouse.http1;

import org.jspecify.annotations.NullMarked;
