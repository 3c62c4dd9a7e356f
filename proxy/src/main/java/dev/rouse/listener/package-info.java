/** The default listener: accepts clients, and turns their HTTP/1 and HTTP/2 into requests. */
@NullMarked
package dev.rouse.listener;

import org.jspecify.annotations.NullMarked;
