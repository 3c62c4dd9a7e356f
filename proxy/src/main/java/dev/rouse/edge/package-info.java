/** The fast door: an Undertow listener for HTTP/1, HTTP/2 and TLS. */
@NullMarked
package dev.rouse.edge;

import org.jspecify.annotations.NullMarked;
