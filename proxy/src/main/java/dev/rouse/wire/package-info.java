/**
 * Threads, timers, buffers and sockets. Nothing here blocks a loop, and an object lives on one loop
 * unless it says otherwise.
 */
@NullMarked
package dev.rouse.wire;

import org.jspecify.annotations.NullMarked;
