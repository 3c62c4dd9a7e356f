/**
 * Threads and sockets, on Netty. Nothing here blocks a loop, and an object lives on one loop unless
 * it says otherwise.
 */
@NullMarked
package dev.rouse.transport;

import org.jspecify.annotations.NullMarked;
