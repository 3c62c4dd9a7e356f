/** HTTP/1 messages on a connection, through Netty's codec. Bodies are framed afresh each way. */
@NullMarked
package dev.rouse.http1;

import org.jspecify.annotations.NullMarked;
